import { sep } from 'node:path';
import { createContext, Script } from 'node:vm';
import picomatch from 'picomatch';
import { plural } from '../../../base/plural.ts';
import type { Target } from '../../project/paths.ts';
import type { Run } from '../built-in.ts';
import { filesUnder } from './files-under.ts';
import { splitLines } from './lines.ts';
import type { Search } from './search.ts';
import { decodeTextFile, readBytes } from './text-file.ts';

const MAX_MATCHES = 200;
const MAX_FILE_MB = 4;
const FILES_AT_ONCE = 16;
const SHOWN_CHARACTERS = 300;
const PATTERN_TIMEOUT_MS = 1000;

/** A pattern can backtrack for years, and only `vm` can break one off. */
function withTimeLimit(): <Value>(work: () => Value) => Value {
  const [script, context] = [new Script('work()'), createContext()];
  return (work) => {
    context.work = work;
    try {
      return script.runInContext(context, { timeout: PATTERN_TIMEOUT_MS });
    } catch (cause) {
      throw new Error('The pattern is too slow. Use a simpler one.', { cause });
    }
  };
}

function excerpt(line: string, at: number): string {
  const from = line.length > SHOWN_CHARACTERS ? Math.max(0, at - SHOWN_CHARACTERS / 3) : 0;
  const to = from + SHOWN_CHARACTERS;
  const text = line.slice(from, to).trim().toWellFormed();
  return `${from > 0 ? '…' : ''}${text}${to < line.length ? '…' : ''}`;
}

function matchesIn({ shown }: Target, text: string, pattern: RegExp): string[] {
  const matches: string[] = [];
  for (const [index, line] of splitLines(text).entries()) {
    const at = line.search(pattern);
    if (at >= 0 && matches.push(`${shown}:${index + 1}: ${excerpt(line, at)}`) > MAX_MATCHES) break;
  }
  return matches;
}

export async function find(search: Search, run: Run): Promise<string> {
  const { path, glob } = search;
  const pattern = new RegExp(search.pattern.normalize(), search.ignore_case ? 'i' : '');
  const { files: all, notes } = await filesUnder(path || '.', run);
  const isWanted = picomatch(`**/${glob?.replace(/^\.\//, '') || '*'}`, { dot: true });
  const files = all.filter(({ real }) => isWanted(real.replaceAll(sep, '/')));

  let unread = 0;
  async function textOf(file: Target): Promise<string> {
    const bytes = await readBytes(file, MAX_FILE_MB).catch(() => void unread++);
    try {
      return bytes ? decodeTextFile(bytes, file).text.normalize() : '';
    } catch {
      // It is not text.
      return '';
    }
  }

  const limited = withTimeLimit();
  const matches: string[] = [];
  for (let at = 0; at < files.length && matches.length <= MAX_MATCHES; at += FILES_AT_ONCE) {
    run.signal.throwIfAborted();
    const batch = files.slice(at, at + FILES_AT_ONCE);
    const texts = await Promise.all(batch.map(textOf));
    for (const [index, file] of batch.entries()) {
      matches.push(...limited(() => matchesIn(file, texts[index] ?? '', pattern)));
    }
  }
  if (matches.length === 0) notes.push(`[No match in ${plural(files.length, 'file')}.]`);
  if (matches.length > MAX_MATCHES) notes.push(`[These are the first ${MAX_MATCHES} matches.]`);
  if (unread > 0) notes.push(`[Passed over ${unread} unreadable or over ${MAX_FILE_MB} MB.]`);
  return [...matches.slice(0, MAX_MATCHES), ...notes].join('\n');
}
