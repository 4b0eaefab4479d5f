import { getDraft, saveDraft } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Draft } from '../../contracts/chat.ts';
import { readLocal, writeLocal } from '../lib/preferences.ts';
import { createStore } from '../lib/store.ts';

export const NEW_CHAT_KEY = 'new';
const NOT_READ: Draft = { text: '', files: [] };

const SAVE_AFTER_MS = 400;

export function isBlank({ text, files }: Draft): boolean {
  return text.trim() === '' && files.length === 0;
}

function joined(first: Draft, second: Draft): Draft {
  return {
    text: [first.text, second.text].filter(Boolean).join('\n'),
    files: [...first.files, ...second.files],
  };
}

function isDraft(value: unknown): value is Draft {
  const { text, files } = (value ?? {}) as Partial<Draft>;
  return typeof text === 'string' && Array.isArray(files);
}

/**
 * An unsent message. The backend keeps it. Until it has, this browser does, so that neither a
 * reload nor a backend that is down loses a keystroke.
 */
export class DraftKeeper {
  readonly draft = createStore(NOT_READ);
  /** The names of files that are on their way. */
  readonly uploads = createStore<string[]>([]);
  readonly error = createStore<string | null>(null);
  readonly #key: string;
  #isUnsaved = false;
  #saving: Promise<unknown> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(key: string) {
    this.#key = key;
    const unsaved = readLocal(`draft.${key}`);
    if (isDraft(unsaved)) this.change(unsaved);
  }

  /** Catches up with what another window, or an earlier run, has saved. */
  async refresh(): Promise<void> {
    if (this.#isUnsaved) return this.#save();
    const before = this.draft.get();
    const saved = await dataOf(getDraft({ path: { key: this.#key } }));
    if (this.draft.get() === before) this.draft.set(saved);
    else if (before === NOT_READ && !isBlank(saved)) this.prepend(saved);
  }

  change(change: Partial<Draft>): void {
    this.draft.update((draft) => ({ ...draft, ...change }));
    this.#isUnsaved = true;
    writeLocal(`draft.${this.#key}`, this.draft.get());
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#save(), SAVE_AFTER_MS);
  }

  prepend(earlier: Draft): void {
    this.change(joined(earlier, this.draft.get()));
  }

  /** Empties the box at once, but keeps the stored copy until the next change. */
  take(): Draft {
    const draft = this.draft.get();
    clearTimeout(this.#timer);
    this.#isUnsaved = true;
    this.draft.set({ text: '', files: [] });
    return draft;
  }

  async #save(): Promise<void> {
    const draft = this.draft.get();
    const saving = this.#saving.then(() => saveDraft({ path: { key: this.#key }, body: draft }));
    // After a failure the copy in this browser stands, and the next refresh tries again.
    this.#saving = saving.then(() => {
      if (draft !== this.draft.get()) return;
      this.#isUnsaved = false;
      writeLocal(`draft.${this.#key}`, null);
    }, console.warn);
    await this.#saving;
  }
}

const keepers = new Map<string, DraftKeeper>();

export function draftOf(key: string): DraftKeeper {
  const keeper = keepers.get(key) ?? new DraftKeeper(key);
  keepers.set(key, keeper);
  return keeper;
}
