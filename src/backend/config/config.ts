import { unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import type { Document } from 'yaml';
import { Emitter } from '../base/emitter.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import { invalid } from '../base/errors.ts';
import { resolvePaths } from './paths.ts';
import type { Environment, Paths } from './paths.ts';
import { YamlFile } from './yaml-file.ts';
import type { YamlMap } from './yaml-file.ts';

const WATCH_INTERVAL_MS = 1000;

/** The environment and `config.yaml`, in Goose's format. The environment wins. */
export class Config {
  readonly env: Environment;
  readonly paths: Paths;
  readonly #file: YamlFile;
  readonly #changed = new Emitter();
  readonly #announce = (): void => this.#changed.emit();

  constructor(env: Environment) {
    this.env = env;
    this.paths = resolvePaths(env);
    this.#file = new YamlFile(join(this.paths.config, 'config.yaml'));
  }

  get filePath(): string {
    return this.#file.path;
  }

  /** The file's content: the same object until it changes. Throws if the file is broken. */
  read(): YamlMap {
    return this.#file.read();
  }

  /** A variable such as `OPENAI_HOST`, from the environment or a top-level key of the file. */
  get(name: string): string | undefined {
    const value = this.env[name] || this.read()[name];
    if (value === undefined || value === null) return undefined;
    return (typeof value === 'object' ? JSON.stringify(value) : String(value)).trim() || undefined;
  }

  getFlag(name: string): boolean {
    return /^(1|true|yes|on)$/i.test(this.get(name) ?? '');
  }

  getNumber(name: string): number | undefined {
    const text = this.get(name);
    if (text === undefined) return undefined;
    const value = Number(text);
    if (Number.isFinite(value) && value >= 0) return value;
    throw invalid(name, `${name} must be a number of zero or more, and is "${text}".`);
  }

  edit(change: (document: Document) => void): void {
    this.#file.edit(change);
    this.#announce();
  }

  /** Tells of our own edits at once, and of outside ones within a second. */
  onChange(listener: () => void): Unsubscribe {
    if (this.#changed.size === 0) {
      // Polling also sees a file that does not exist yet, and one that an editor replaces.
      watchFile(this.filePath, { interval: WATCH_INTERVAL_MS, persistent: false }, this.#announce);
    }
    const stop = this.#changed.on(listener);
    return () => {
      stop();
      if (this.#changed.size === 0) unwatchFile(this.filePath, this.#announce);
    };
  }
}
