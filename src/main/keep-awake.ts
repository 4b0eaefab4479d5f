import { powerSaveBlocker } from 'electron';
import type { EventStream } from '../client/event-stream.ts';
import type { Connection } from './backend/connection.ts';

/** Work takes its lease just after the event that announces it. */
const LOOK_AFTER_MS = 1000;
/** A process that dies at its work sends no event. */
const LOOK_EVERY_MS = 30_000;

/** Holds off sleep while this computer's backend works. The screen may still go dark. */
export class KeepAwake {
  readonly #connection: Connection;
  #isAllowed = false;
  #isWorking = false;
  #blocker: number | undefined;
  #soon: ReturnType<typeof setTimeout> | undefined;

  constructor(connection: Connection, events: EventStream) {
    this.#connection = connection;
    const look = (): void => this.#lookSoon();
    for (const channel of ['chats:*', 'agents:*']) {
      events.subscribe(channel, { onEvent: look, onLive: look });
    }
    setInterval(look, LOOK_EVERY_MS);
  }

  allow(isAllowed: boolean): void {
    this.#isAllowed = isAllowed;
    this.#settle();
    this.#lookSoon();
  }

  #lookSoon(): void {
    if (!this.#isAllowed || this.#soon) return;
    this.#soon = setTimeout(() => void this.#look(), LOOK_AFTER_MS);
  }

  async #look(): Promise<void> {
    this.#soon = undefined;
    // A backend that gives no answer does no work, and the window says why.
    this.#isWorking = await this.#connection.isWorking().catch(() => false);
    this.#settle();
  }

  #settle(): void {
    if (this.#isAllowed && this.#isWorking) {
      this.#blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (this.#blocker !== undefined) {
      powerSaveBlocker.stop(this.#blocker);
      this.#blocker = undefined;
    }
  }
}
