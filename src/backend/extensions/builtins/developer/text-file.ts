import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hasCode } from '../../../base/errors.ts';
import { encodingOf } from '../../../base/text.ts';
import type { Target } from '../../project/paths.ts';

const MAX_TEXT_MB = 32;
const BOM = '\uFEFF';

/** A file's text, and what it takes to write it back as it was. */
export interface TextFile {
  text: string;
  /** `latin1` stands for any one-byte code page: it keeps each byte as it is. */
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';
  bom: boolean;
}

export const NEW_FILE: TextFile = { text: '', encoding: 'utf-8', bom: false };

export class NotText extends Error {
  override name = 'NotText';
}

/** Undefined if there is no such file. */
export async function readBytes(target: Target, maxMb: number): Promise<Buffer | undefined> {
  const stats = await fs.stat(target.real).catch((error: unknown) => {
    if (!hasCode(error, 'ENOENT')) throw error;
  });
  if (!stats) return undefined;
  if (stats.isDirectory()) throw new Error(`${target.shown} is a folder. List it with tree.`);
  // A pipe or a device would never end.
  if (!stats.isFile()) throw new Error(`${target.shown} is not a regular file.`);
  if (stats.size > maxMb * 1024 * 1024) {
    throw new NotText(`${target.shown} is larger than ${maxMb} MB. Use the shell for it.`);
  }
  return fs.readFile(target.real);
}

export async function readTextFile(target: Target): Promise<TextFile | undefined> {
  const bytes = await readBytes(target, MAX_TEXT_MB);
  return bytes && decodeTextFile(bytes, target);
}

export function decodeTextFile(bytes: Buffer, target: Target): TextFile {
  const marked = encodingOf(bytes);
  const encoding = marked === 'utf-8' && !isUtf8(bytes) ? 'latin1' : marked;
  const isWhole = !encoding.startsWith('utf-16') || bytes.length % 2 === 0;
  const text = isWhole ? decode(bytes, encoding) : '\0';
  if (/\0[^\0]|^\0/.test(text)) throw new NotText(`${target.shown} is not a text file.`);
  const bom = text.startsWith(BOM);
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

export async function requireTextFile(target: Target): Promise<TextFile> {
  const file = await readTextFile(target);
  if (file) return file;
  throw new Error(`${target.shown} does not exist.`);
}

function decode(bytes: Buffer, encoding: TextFile['encoding']): string {
  if (encoding === 'utf-16be') return Buffer.from(bytes).swap16().toString('utf-16le');
  return bytes.toString(encoding);
}

export function canHold({ encoding }: TextFile, text: string): boolean {
  return encoding !== 'latin1' || !/[\u0100-\uffff]/.test(text);
}

export function encode({ text, encoding, bom }: TextFile): Buffer {
  const marked = bom && !text.startsWith(BOM) ? BOM + text : text;
  if (encoding === 'utf-16be') return Buffer.from(marked, 'utf-16le').swap16();
  return Buffer.from(marked, encoding);
}

/** The line end that most lines of a text have, or undefined if it has but one line. */
export function lineEndOf(text: string): string | undefined {
  const counts = new Map<string, number>();
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].sort(([, one], [, other]) => other - one)[0]?.[0];
}

export function withLineEnds(text: string, lineEnd: string | undefined): string {
  return lineEnd === undefined ? text : text.replaceAll(/\r?\n/g, lineEnd);
}

/** In one step where it can be, so that a crash or a full disk leaves the old content. */
export async function saveBytes({ real }: Target, bytes: Buffer): Promise<void> {
  const stats = await fs.stat(real).catch(() => undefined);
  if (!stats) await fs.mkdir(dirname(real), { recursive: true });
  else await fs.access(real, constants.W_OK);
  const temporary = join(dirname(real), `.${randomUUID()}.tmp`);
  // Replacing a file would part it from its other hard links.
  if (stats && stats.nlink > 1) return fs.writeFile(real, bytes);
  try {
    await fs.writeFile(temporary, bytes, { flush: true, mode: stats?.mode });
    if (stats) {
      await fs.chown(temporary, stats.uid, stats.gid);
      await fs.chmod(temporary, stats.mode);
    }
    await fs.rename(temporary, real);
  } catch (error) {
    await fs.rm(temporary, { force: true });
    // A closed folder, another's file, or a file that is mounted by itself.
    if (!['EACCES', 'EPERM', 'EBUSY'].some((code) => hasCode(error, code))) throw error;
    await fs.writeFile(real, bytes);
  }
}
