import type { Run } from './built-in.ts';

/** What a built-in holds in memory for each chat, and for the one client of `goosefactory mcp`. */
export class PerChat<State> {
  readonly #states = new Map<string | undefined, State>();
  readonly #create: () => State;
  readonly #release: ((state: State) => void) | undefined;

  constructor(create: () => State, release?: (state: State) => void) {
    this.#create = create;
    this.#release = release;
  }

  of({ chat }: Run): State {
    const known = this.#states.get(chat?.chatId);
    if (known) return known;
    const state = this.#create();
    this.#states.set(chat?.chatId, state);
    const stop = chat?.whenEnded(() => {
      stop?.();
      this.#states.delete(chat.chatId);
      this.#release?.(state);
    });
    return state;
  }
}
