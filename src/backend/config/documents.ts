// Small files that people write by hand, read once and whatever they were saved as.
import { readFileSync, statSync } from 'node:fs';
import { AppError, hasCode, messageOf } from '../base/errors.ts';
import { decodeText } from '../base/text.ts';
import { withoutPadding } from './yaml-file.ts';

const MEGABYTE = 1024 * 1024;

export function unreadable(path: string, cause: string): AppError {
  return new AppError('VALIDATION_ERROR', `${path} cannot be read: ${cause}.`);
}

/** `what` names the source in an error. */
export function textIn(what: string, bytes: Uint8Array): string {
  const text = decodeText(bytes);
  if (text === null) throw unreadable(what, 'it is neither UTF-8 nor UTF-16; save it as UTF-8');
  return withoutPadding(text).replaceAll('\r\n', '\n');
}

export function readTextFile(path: string, maxMegabytes = 4): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > maxMegabytes * MEGABYTE) {
      throw new Error(`it is larger than ${maxMegabytes} MB`);
    }
    bytes = readFileSync(path);
  } catch (error) {
    if (hasCode(error, 'EISDIR')) throw unreadable(path, 'it is a folder');
    throw unreadable(path, hasCode(error, 'ENOENT') ? 'there is no such file' : messageOf(error));
  }
  return textIn(path, bytes);
}

/** Reads null as a value that is left out. */
export function withoutNulls<Value>(map: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(map).filter(([, value]) => value !== null));
}
