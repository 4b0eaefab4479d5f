import { readFileSync, statSync } from 'node:fs';
import { isMap, isScalar, parseDocument } from 'yaml';
import type { Document } from 'yaml';
import { AppError, hasCode, messageOf } from '../base/errors.ts';
import { writeFileAtomically } from '../base/files.ts';
import { decodeText } from '../base/text.ts';
import { readInexactNumbersAsText, writingNumbersAsTyped } from './yaml-numbers.ts';

const MAX_BYTES = 4 * 1024 * 1024;

export type YamlMap = Readonly<Record<string, unknown>>;

export function isYamlMap(value: unknown): value is YamlMap {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Sets a value, making the maps on its way, also where the file has `key:` with nothing after. */
export function setInDocument(document: Document, path: string[], value: unknown): void {
  for (let depth = 0; depth < path.length; depth++) {
    const parent = path.slice(0, depth);
    if (!isMap(document.getIn(parent, true))) document.setIn(parent, document.createNode({}));
  }
  const isCollection = typeof value === 'object' && value !== null;
  document.setIn(path, isCollection ? document.createNode(value) : value);
}

/** Some editors and crashes pad a file's end with NUL or Ctrl+Z. Old Macs end lines with CR. */
export function withoutPadding(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/[\0\x1a]+$/, '').replaceAll(/\r(?!\n)/g, '\n');
}

/** A YAML map that people also edit by hand. */
export class YamlFile {
  readonly path: string;
  readonly #mode: number | undefined;
  #cached: { stamp: string; value: YamlMap } | undefined;

  constructor(path: string, mode?: number) {
    this.path = path;
    this.#mode = mode;
  }

  /** The same object until the file changes. A missing file is empty; a broken one throws. */
  read(): YamlMap {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    const stamp = stats ? `${stats.ino}:${stats.mtimeMs}:${stats.size}` : 'missing';
    if (this.#cached?.stamp !== stamp) {
      const value = stats ? this.#toValue(this.#parse(this.#text())) : {};
      this.#cached = { stamp, value };
    }
    return this.#cached.value;
  }

  /** Changes the file as it is on disk now, so comments and outside edits stay. */
  edit(change: (document: Document) => void): void {
    const text = this.#text();
    const document = this.#parse(text);
    change(document);
    const written = document.toString({ lineWidth: 0, flowCollectionPadding: false });
    const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
    writeFileAtomically(this.path, written.replaceAll(/\r?\n/g, lineEnd), this.#mode);
    this.#cached = undefined;
  }

  #text(): string {
    let bytes: Buffer;
    try {
      if (statSync(this.path).size > MAX_BYTES) throw new Error('it is larger than 4 MB');
      bytes = readFileSync(this.path);
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return '';
      throw this.#unreadable(messageOf(error));
    }
    const text = decodeText(bytes);
    if (text === null) throw this.#unreadable('it is neither UTF-8 nor UTF-16; save it as UTF-8');
    return withoutPadding(text);
  }

  #parse(text: string): Document {
    const document: Document = parseDocument(text, {
      merge: true,
      customTags: writingNumbersAsTyped,
    });
    const [error] = document.errors;
    // Only the first line: the rest quotes the file, which may hold secrets.
    if (error) throw this.#unreadable(error.message.split('\n', 1).join('').replace(/:$/, ''));
    const { contents } = document;
    const isEmpty = contents === null || (isScalar(contents) && contents.value === null);
    if (!isEmpty && !isMap(contents)) throw this.#unreadable('it is not a map of keys to values');
    return document;
  }

  #toValue(document: Document): YamlMap {
    try {
      readInexactNumbersAsText(document);
      return (document.toJS() as YamlMap | null) ?? {};
    } catch (error) {
      throw this.#unreadable(messageOf(error));
    }
  }

  #unreadable(cause: string): AppError {
    return new AppError('CONFLICT', `${this.path} cannot be read: ${cause}.`);
  }
}
