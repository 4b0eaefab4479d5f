import { flushSync } from 'react-dom';
import { panes, phonePane } from '../app/panes.ts';

export const QUEUE_ID = 'queue';

export function focusQueue(): void {
  if (phonePane.get() !== 'queue') flushSync(() => phonePane.set('queue'));
  if (!panes.queue.isOpen.get()) flushSync(() => panes.queue.isOpen.set(true));
  document.getElementById(QUEUE_ID)?.focus();
}
