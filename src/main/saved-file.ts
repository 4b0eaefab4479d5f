import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import type * as z from 'zod';
import { messageOf } from '../client/errors.ts';
import { decodeText } from '../contracts/encoding.ts';

/** A small JSON file of the desktop's own, which only this user can read. */
export class SavedFile<Value> {
  readonly #path: string;
  #value: Value;

  constructor(name: string, schema: z.ZodType<Value>) {
    this.#path = join(app.getPath('userData'), name);
    try {
      this.#value = schema.parse(JSON.parse(decodeText(readFileSync(this.#path)) ?? ''));
    } catch (error) {
      const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!isMissing) console.error(`${this.#path} cannot be read: ${messageOf(error)}`);
      this.#value = schema.parse({});
    }
  }

  get value(): Value {
    return this.#value;
  }

  change(change: Partial<Value>): void {
    const value = { ...this.#value, ...change };
    writeFileSync(`${this.#path}.new`, JSON.stringify(value, null, 2), { mode: 0o600 });
    renameSync(`${this.#path}.new`, this.#path);
    this.#value = value;
  }
}
