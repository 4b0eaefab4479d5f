import * as Radix from '@radix-ui/react-tabs';
import type { ReactNode } from 'react';
import type { Choice } from './menu.tsx';

export const Tabs = Radix.Root;
export const TabPanel = Radix.Content;

export function TabList(props: { label: string; tabs: readonly Choice<string>[] }): ReactNode {
  return (
    <Radix.List aria-label={props.label} className="flex gap-0.5">
      {props.tabs.map(({ value, label }) => (
        <Radix.Trigger
          key={value}
          value={value}
          className="h-7 rounded-md px-2.5 text-xs font-medium text-muted hover:text-ink aria-selected:bg-active aria-selected:text-ink"
        >
          {label}
        </Radix.Trigger>
      ))}
    </Radix.List>
  );
}
