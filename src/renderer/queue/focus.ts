import { flushSync } from 'react-dom';
import { panes } from '../app/panes.ts';

export const QUEUE_ID = 'queue';

export function focusQueue(): void {
  if (!panes.queue.isOpen.get()) flushSync(() => panes.queue.isOpen.set(true));
  document.getElementById(QUEUE_ID)?.focus();
}
