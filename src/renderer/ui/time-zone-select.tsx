import type { ComponentProps, ReactNode } from 'react';
import { Select } from './fields.tsx';

export function TimeZoneSelect(props: ComponentProps<'select'> & { value: string }): ReactNode {
  const zones = new Set([props.value, 'UTC', ...Intl.supportedValuesOf('timeZone')]);
  return (
    <Select {...props}>
      {[...zones].map((zone) => (
        <option key={zone}>{zone}</option>
      ))}
    </Select>
  );
}
