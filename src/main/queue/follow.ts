import { messageOf } from '../../client/errors.ts';
import type { EventStream } from '../../client/event-stream.ts';
import { isOpen } from '../../contracts/task.ts';
import type { Place } from '../places.ts';
import type { TaskNotifications } from './notifications.ts';
import type { WaitingCount } from './waiting-count.ts';

/** Keeps the count and the notifications in step with the queue, until the stream is closed. */
export function followQueue(
  place: Place,
  count: WaitingCount,
  notifications: TaskNotifications,
): EventStream {
  const { connection } = place;
  let isCounting = false;
  let isStale = false;

  /** One request at a time, so that a batch costs two and an old reply never lands last. */
  async function recount(): Promise<void> {
    isStale = true;
    if (isCounting) return;
    isCounting = true;
    while (isStale) {
      isStale = false;
      try {
        count.show(place, await connection.countWaiting());
      } catch (error) {
        // A backend that comes back makes the stream live again, and that counts anew.
        console.error(`The queue could not be counted: ${messageOf(error)}`);
      }
    }
    isCounting = false;
  }

  const events = connection.openEvents();
  events.subscribe('tasks:*', {
    onLive: () => void recount(),
    onEvent({ type, data }) {
      if (!('task' in data)) return;
      if (type === 'task.created') notifications.announce(data.task);
      else if (!isOpen(data.task)) notifications.withdraw(data.task.id);
      void recount();
    },
  });
  return events;
}
