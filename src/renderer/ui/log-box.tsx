import type { ReactNode } from 'react';

export function LogBox({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // Reversed, it is scrolled from its end, and stays there as lines come.
    <div
      role="log"
      aria-label={label}
      aria-live="off"
      tabIndex={0}
      className="flex max-h-96 flex-col-reverse overflow-y-auto rounded-lg border bg-sunken px-3 py-2 font-mono text-xs wrap-anywhere whitespace-pre-wrap"
    >
      <div>{children}</div>
    </div>
  );
}
