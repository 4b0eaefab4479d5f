import * as Radix from '@radix-ui/react-tooltip';
import type { ReactNode } from 'react';
import { Keys } from './keys.tsx';

export function Tooltip(props: { label: string; keys?: string; children: ReactNode }): ReactNode {
  return (
    <Radix.Root disableHoverableContent>
      {/* Focus that a closing menu or dialog hands back should not raise a tooltip. */}
      <Radix.Trigger
        asChild
        onFocus={(event) => {
          if (!event.relatedTarget) event.preventDefault();
        }}
      >
        {props.children}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          sideOffset={6}
          collisionPadding={8}
          className="z-50 flex max-w-80 items-center gap-2 rounded-md border bg-raised px-2 py-1 text-xs shadow-float"
        >
          {props.label}
          {props.keys && <Keys keys={props.keys} />}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
