import { Emitter } from '../../base/emitter.ts';
import type { Unsubscribe } from '../../base/emitter.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { readEntries } from './entries.ts';
import type { Entry } from './entries.ts';
import { specId } from './spec.ts';
import type { ServerSpec } from './spec.ts';

export interface RosterView {
  entries: readonly Entry[];
  /** Why the file cannot be read now. The entries are then those that it last had. */
  problem?: string;
}

/** The configured extensions, followed as the file changes. */
export class Roster {
  readonly #config: Config;
  readonly #changed = new Emitter();
  #view: RosterView = { entries: [] };
  #stopWatching: Unsubscribe | undefined;

  constructor(config: Config) {
    this.#config = config;
  }

  /** The same object until something changes. A half-saved file stops no running server. */
  view(): RosterView {
    this.#stopWatching ??= this.#config.onChange(() => this.#changed.emit());
    try {
      const entries = readEntries(this.#config);
      if (entries !== this.#view.entries || this.#view.problem) this.#view = { entries };
    } catch (error) {
      const problem = messageOf(error);
      if (problem !== this.#view.problem) this.#view = { entries: this.#view.entries, problem };
    }
    return this.#view;
  }

  /** Throws if the file cannot be read. */
  entries(): readonly Entry[] {
    const { entries, problem } = this.view();
    if (problem) throw new AppError('CONFLICT', problem);
    return entries;
  }

  get(key: string): Entry {
    const entry = this.entries().find((candidate) => candidate.key === key);
    if (entry) return entry;
    throw new AppError('NOT_FOUND', `There is no extension with the key ${key}.`);
  }

  wants(spec: ServerSpec): boolean {
    const entry = this.view().entries.find(({ key }) => key === spec.key);
    return Boolean(entry?.enabled && entry.spec && specId(entry.spec) === specId(spec));
  }

  onChange(listener: () => void): Unsubscribe {
    return this.#changed.on(listener);
  }

  close(): void {
    this.#stopWatching?.();
  }
}
