import type { ReactNode } from 'react';
import useSWR from 'swr';
import type { DesktopBridge } from '../../contracts/desktop.ts';
import { Switch } from '../ui/fields.tsx';
import { Row } from '../ui/page.tsx';
import { toastFailure } from '../ui/toast.tsx';

const TITLE = 'Open goose:// links';

export function GooseLinks({ bridge }: { bridge: DesktopBridge }): ReactNode {
  const { data, mutate } = useSWR(['goose-links'], () => bridge.opensGooseLinks());
  return (
    <Row
      title={TITLE}
      detail="Install buttons made for Goose then open here, and no longer in Goose."
    >
      <Switch
        aria-label={TITLE}
        checked={data ?? false}
        onCheckedChange={(wanted) => toastFailure(mutate(bridge.opensGooseLinks(wanted)))}
      />
    </Row>
  );
}
