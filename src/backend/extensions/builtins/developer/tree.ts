import type { Dirent } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import ignore from 'ignore';
import type { Ignore } from 'ignore';
import * as z from 'zod';
import { messageOf } from '../../../base/errors.ts';
import { decodeText } from '../../../base/text.ts';
import { defineTool, textResult } from '../built-in.ts';
import { locate, privatePaths } from './paths.ts';

const DEFAULT_DEPTH = 2;
const MAX_ENTRIES = 2000;
const MAX_ENTRIES_PER_FOLDER = 200;

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

interface Walk {
  lines: string[];
  depth: number;
  signal: AbortSignal;
  isPrivate(real: string): boolean;
}

async function withIgnoreFile(folder: string, outer: IgnoreFile[]): Promise<IgnoreFile[]> {
  const bytes = await readFile(join(folder, '.gitignore')).catch(() => undefined);
  const text = bytes && decodeText(bytes);
  return text ? [...outer, { folder, rules: ignore().add(text) }] : outer;
}

/** As in git, the innermost file that has a say decides. */
function isIgnored(path: string, entry: Dirent, files: IgnoreFile[]): boolean {
  for (const { folder, rules } of files.toReversed()) {
    const name = relative(folder, path).replaceAll(sep, '/') + (entry.isDirectory() ? '/' : '');
    if (!ignore.isPathValid(name)) continue;
    const { ignored, unignored } = rules.test(name);
    if (ignored || unignored) return ignored;
  }
  return entry.name === '.git';
}

function foldersFirst(one: Dirent, other: Dirent): number {
  const kinds = Number(other.isDirectory()) - Number(one.isDirectory());
  return kinds || (one.name.toLowerCase() < other.name.toLowerCase() ? -1 : 1);
}

async function list(folder: string, level: number, outer: IgnoreFile[], walk: Walk): Promise<void> {
  walk.signal.throwIfAborted();
  const indent = '  '.repeat(level);
  const files = await withIgnoreFile(folder, outer);
  const all = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    walk.lines.push(`${indent}[${messageOf(error)}]`);
    return [];
  });
  const entries = all
    .filter((entry) => !isIgnored(join(folder, entry.name), entry, files))
    .sort(foldersFirst);
  for (const [index, entry] of entries.entries()) {
    if (index >= MAX_ENTRIES_PER_FOLDER || walk.lines.length >= MAX_ENTRIES) {
      walk.lines.push(`${indent}[${entries.length - index} more]`);
      return;
    }
    const path = join(folder, entry.name);
    walk.lines.push(indent + entry.name + (entry.isDirectory() ? '/' : ''));
    const opens = entry.isDirectory() && level + 1 < walk.depth && !walk.isPrivate(path);
    if (opens) await list(path, level + 1, files, walk);
  }
}

export const tree = defineTool(
  z.object({
    path: z.string().min(1),
    depth: z.int().min(0).optional().describe(`${DEFAULT_DEPTH} by default, and 0 for no limit.`),
  }),
  {
    name: 'tree',
    title: 'List a folder',
    description: 'Lists the files and folders below a folder, without those that git ignores.',
    annotations: { readOnlyHint: true, openWorldHint: false },
    async run({ path, depth = DEFAULT_DEPTH }, run) {
      const { real, shown } = await locate(path, run);
      const stats = await stat(real).catch(() => undefined);
      if (!stats?.isDirectory()) throw new Error(`There is no folder ${shown}.`);
      const walk: Walk = {
        lines: [],
        depth: depth || Infinity,
        signal: run.signal,
        isPrivate: await privatePaths(run),
      };
      await list(real, 0, [], walk);
      return textResult(walk.lines.join('\n') || `[${shown} is empty.]`);
    },
  },
);
