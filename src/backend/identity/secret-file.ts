import { mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Document } from 'yaml';
import { hasCode } from '../base/errors.ts';
import { setInDocument, YamlFile } from '../config/yaml-file.ts';

/** An edit takes milliseconds, so an older lock was left by a crash. */
const STALE_LOCK_MS = 5000;
const LOCK_POLL_MS = 10;

/** A flat YAML map that only its owner can read, and that several processes edit. */
export class SecretFile {
  readonly path: string;
  readonly #file: YamlFile;

  constructor(path: string) {
    this.path = path;
    this.#file = new YamlFile(path, 0o600);
  }

  get(name: string): string | undefined {
    const entries = this.#file.read();
    const value = Object.hasOwn(entries, name) ? entries[name] : undefined;
    if (value === undefined || value === null) return undefined;
    return typeof value === 'object' ? JSON.stringify(value) : String(value);
  }

  names(): string[] {
    return Object.keys(this.#file.read());
  }

  set(name: string, value: string): Promise<void> {
    return this.#edit((document) => setInDocument(document, [name], value));
  }

  async delete(name: string): Promise<void> {
    if (this.get(name) !== undefined) await this.#edit((document) => document.delete(name));
  }

  async #edit(change: (document: Document) => void): Promise<void> {
    const lock = `${this.path}.lock`;
    mkdirSync(dirname(lock), { recursive: true, mode: 0o700 });
    while (!tryLock(lock)) await sleep(LOCK_POLL_MS);
    try {
      this.#file.edit(change);
    } finally {
      rmSync(lock, { recursive: true, force: true });
    }
  }
}

function tryLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) throw error;
    const held = statSync(lock, { throwIfNoEntry: false });
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) {
      rmSync(lock, { recursive: true, force: true });
    }
    return false;
  }
}
