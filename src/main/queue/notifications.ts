import { Notification } from 'electron';
import type { Task } from '../../contracts/task.ts';
import { assetPath } from '../paths.ts';
import type { Place } from '../places.ts';
import type { Windows } from '../windows/windows.ts';

const MOST_SHOWN = 5;
const LONGEST_BODY = 200;

function bodyOf({ context: { summary } }: Task): string {
  const body = summary.length > LONGEST_BODY ? `${summary.slice(0, LONGEST_BODY)}…` : summary;
  if (process.platform !== 'linux') return body;
  // A Linux desktop reads the body as markup, and this text comes from a model.
  return body.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export class TaskNotifications {
  readonly #windows: Windows;
  readonly #place: Place;
  /** By task, oldest first. One that nothing holds is collected, and its click is then lost. */
  readonly #shown = new Map<string, Notification>();

  constructor(windows: Windows, place: Place) {
    this.#place = place;
    this.#windows = windows;
  }

  announce(task: Task): void {
    // The queue is on every screen.
    if (this.#windows.hasFocus(this.#place)) return;
    const notification = new Notification({
      title: task.title,
      body: bodyOf(task),
      // macOS shows the app's icon by itself.
      ...(process.platform !== 'darwin' && { icon: assetPath('tray/0.png') }),
    });
    notification.on('click', () => {
      this.#windows.send({ type: 'open-task', taskId: task.id }, this.#place);
      this.withdraw(task.id);
    });
    this.#shown.set(task.id, notification);
    for (const taskId of [...this.#shown.keys()].slice(0, -MOST_SHOWN)) this.withdraw(taskId);
    notification.show();
  }

  withdraw(taskId: string): void {
    this.#shown.get(taskId)?.close();
    this.#shown.delete(taskId);
  }
}
