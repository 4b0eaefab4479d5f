import type { ReactNode } from 'react';
import { MODIFIER } from '../lib/keyboard.ts';

/** A shortcut such as `Mod+K`, where `Mod` is Ctrl, or Cmd on a Mac. */
export function Keys({ keys }: { keys: string }): ReactNode {
  return (
    <span className="inline-flex shrink-0 gap-0.5">
      {keys.split('+').map((key) => (
        <kbd
          key={key}
          className="h-4.5 min-w-4.5 rounded border bg-canvas px-1 text-center font-sans text-[11px] leading-4 font-normal text-muted"
        >
          {key === 'Mod' ? MODIFIER : key}
        </kbd>
      ))}
    </span>
  );
}
