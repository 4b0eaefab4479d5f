import { Fragment, type ReactNode } from 'react';
import { createStore, useStore } from '../lib/store.ts';

const shown = createStore<{ key: number; dialog: ReactNode } | null>(null);
let lastKey = 0;

/** Opens a dialog from a menu, a key or another dialog, whose place it takes. */
export function showDialog(render: (close: () => void) => ReactNode): void {
  const key = ++lastKey;
  const close = (): void => shown.update((current) => (current?.key === key ? null : current));
  shown.set({ key, dialog: render(close) });
}

export function DialogHost(): ReactNode {
  const current = useStore(shown);
  return current && <Fragment key={current.key}>{current.dialog}</Fragment>;
}
