import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../backend/base/errors.ts';
import { isWithin } from '../../backend/base/files.ts';
import { asObject } from '../loose.ts';
import { refusal } from '../source/limits.ts';
import { jsonFile } from './literal.ts';

/** Lists what the last build wrote, with checksums. */
const RECORD = '.generated.json';
/** Written once, and the owner's from then on. */
export const OWNERS_FILES = ['overlay.yaml', 'hooks.mjs'];

const checksum = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 16);

function readRecord(folder: string): Map<string, unknown> {
  try {
    const entries = Object.entries(
      asObject(JSON.parse(readFileSync(join(folder, RECORD), 'utf8'))),
    );
    return new Map(entries.filter(([name]) => isWithin(folder, resolve(folder, name))));
  } catch {
    // With no record, nothing is removed and whatever differs is set aside.
    return new Map();
  }
}

function setAside(folder: string, name: string): string {
  let copy = `${name}.bak`;
  for (let count = 2; existsSync(join(folder, copy)); count++) copy = `${name}.${count}.bak`;
  renameSync(join(folder, name), join(folder, copy));
  return copy;
}

function update(folder: string, files: Map<string, string>): string[] {
  const before = readRecord(folder);
  const copies: string[] = [];
  for (const name of new Set([...files.keys(), ...before.keys()])) {
    const path = join(folder, name);
    const content = files.get(name);
    if (existsSync(path)) {
      if (OWNERS_FILES.includes(name)) continue;
      // Git may have changed the ends of lines, which is no edit.
      const present = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
      if (present === content) continue;
      const isOurs =
        checksum(present) === before.get(name) || (name.startsWith('dist/') && before.size > 0);
      if (isOurs) rmSync(path);
      else copies.push(setAside(folder, name));
      if (content === undefined && readdirSync(dirname(path)).length === 0)
        rmdirSync(dirname(path));
    }
    if (content === undefined) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: content.startsWith('#!') ? 0o777 : 0o666 });
  }
  const written = [...files].filter(([name]) => !OWNERS_FILES.includes(name));
  writeFileSync(
    join(folder, RECORD),
    jsonFile(Object.fromEntries(written.map(([name, content]) => [name, checksum(content)]))),
  );
  return copies;
}

/**
 * Brings a folder up to date. Only files that an earlier build wrote are removed. One that the
 * owner has changed is first renamed to end in `.bak`, and those new names are returned.
 */
export function writeProject(folder: string, files: Map<string, string>): string[] {
  try {
    return update(resolve(folder), files);
  } catch (error) {
    throw refusal(`${folder} could not be written: ${messageOf(error)}`, error);
  }
}
