// A project's files as the tools may see them: without what git ignores or what is closed.
import type { Dirent } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isWithin } from '../../base/files.ts';
import { Bars } from './bars.ts';
import { excludedBy, IgnoreFiles } from './ignore-files.ts';
import { locator, privatePaths, unlessClosed } from './paths.ts';
import { projectRoot } from './place.ts';
import type { Place } from './place.ts';

export interface Entry {
  name: string;
  path: string;
  /** A link to a folder is `other`, so that no walk goes round in a circle. */
  kind: 'file' | 'folder' | 'other';
}

/** A folder's entries, folders first. */
export type Lister = (folder: string) => Promise<Entry[]>;

function foldersFirst(one: Entry, other: Entry): number {
  const kinds = Number(other.kind === 'folder') - Number(one.kind === 'folder');
  return kinds || (one.name.toLowerCase() < other.name.toLowerCase() ? -1 : 1);
}

/** `start` is a real path. If git ignores it, it was still asked for, and its content shows. */
export async function lister(start: string, place: Place): Promise<Lister> {
  const [bars, isPrivate, locate, cwd] = await Promise.all([
    Bars.open(place),
    privatePaths(place),
    locator(place),
    realpath(place.cwd),
  ]);
  let gitFiles = new IgnoreFiles('.gitignore', projectRoot(isWithin(cwd, start) ? cwd : start));
  if (await gitFiles.exclude(start, true)) gitFiles = new IgnoreFiles('.gitignore', start);

  async function kindOf(entry: Dirent, path: string): Promise<Entry['kind'] | undefined> {
    if (entry.isSymbolicLink()) {
      if (!(await unlessClosed(locate(path)))) return undefined;
      return (await stat(path).catch(() => undefined))?.isFile() ? 'file' : 'other';
    }
    if (isPrivate(path) || (await bars.cause(path, entry.isDirectory()))) return undefined;
    if (entry.isDirectory()) return 'folder';
    return entry.isFile() ? 'file' : 'other';
  }

  return async (folder) => {
    const all = await readdir(folder, { withFileTypes: true });
    const ignored = await gitFiles.in(folder);
    const entries: Entry[] = [];
    for (const entry of all) {
      const { name } = entry;
      const path = join(folder, name);
      if (name === '.git' || excludedBy(ignored, path, entry.isDirectory())) continue;
      const kind = await kindOf(entry, path);
      if (kind) entries.push({ name, path, kind });
    }
    return entries.sort(foldersFirst);
  };
}

export interface Walk {
  maxEntries: number;
  maxDepth?: number;
  signal?: AbortSignal;
  enters?(folder: Entry): boolean;
}

/** Level by level, so that a limit cuts off the deepest. A folder that cannot be read is passed over. */
export async function walk(
  start: string,
  place: Place,
  { maxEntries, maxDepth = Infinity, signal, enters = () => true }: Walk,
): Promise<{ entries: Entry[]; isCut: boolean }> {
  const list = await lister(start, place);
  const entries: Entry[] = [];
  const waiting = [{ folder: start, depth: 1 }];
  for (const { folder, depth } of waiting) {
    signal?.throwIfAborted();
    for (const entry of await (depth === 1 ? list(folder) : list(folder).catch(() => []))) {
      if (entries.length === maxEntries) return { entries, isCut: true };
      entries.push(entry);
      if (entry.kind === 'folder' && depth < maxDepth && enters(entry)) {
        waiting.push({ folder: entry.path, depth: depth + 1 });
      }
    }
  }
  return { entries, isCut: false };
}
