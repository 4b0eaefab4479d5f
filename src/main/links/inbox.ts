import { setTimeout as pause } from 'node:timers/promises';
import { RequestError } from '../../client/errors.ts';
import type { DesktopCommand } from '../../contracts/desktop.ts';
import { GOOSE_SCHEME, isDeepLink, type LinkTarget } from '../../contracts/link.ts';

const MOST_WAITING = 20;
const RETRY_MS = 500;
const NOT_OPTED_IN =
  'goose:// links from other programs are turned off. Turn them on in Settings, or paste the link into this window.';

export interface LinkHandling {
  open(url: string): Promise<LinkTarget>;
  opensGooseLinks(): boolean;
  show(command: DesktopCommand): void;
}

/** Holds links until the backend has answered for them, so that a start or a restart loses none. */
export class LinkInbox {
  readonly #waiting = new Set<string>();
  #handling: LinkHandling | undefined;
  #isWorking = false;

  /** Takes the links among these words, such as a command line's. */
  receive(words: string[]): void {
    for (const url of words.filter(isDeepLink)) {
      if (this.#waiting.size < MOST_WAITING) this.#waiting.add(url);
    }
    void this.#work();
  }

  start(handling: LinkHandling): void {
    this.#handling = handling;
    void this.#work();
  }

  async #work(): Promise<void> {
    const handling = this.#handling;
    if (!handling || this.#isWorking) return;
    this.#isWorking = true;
    for (const url of this.#waiting) {
      handling.show(await commandFor(url, handling));
      this.#waiting.delete(url);
    }
    this.#isWorking = false;
  }
}

async function commandFor(url: string, handling: LinkHandling): Promise<DesktopCommand> {
  if (url.trim().toLowerCase().startsWith(`${GOOSE_SCHEME}:`) && !handling.opensGooseLinks()) {
    return { type: 'link-refused', cause: NOT_OPTED_IN };
  }
  for (;;) {
    try {
      return { type: 'link-opened', target: await handling.open(url) };
    } catch (error) {
      if (error instanceof RequestError) return { type: 'link-refused', cause: error.message };
      // No reply came. The window says why, and a link that is sent twice still gives one task.
      await pause(RETRY_MS);
    }
  }
}
