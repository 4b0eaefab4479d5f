// Goose's files: `CATEGORY.txt`, whose memories are parted by blank lines, each under its `# tags`.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../../../base/files.ts';
import { locate } from '../../project/paths.ts';
import type { Place } from '../../project/place.ts';
import { MAX_PROSE_BYTES, readProse } from '../../project/prose.ts';

const NAME = /^(?!\.)[^\\/:*?"<>|\p{Cc}]{1,100}$/u;

export interface Shelf extends Place {
  isGlobal: boolean;
}

function folderOf({ isGlobal, paths, cwd }: Shelf): string {
  return isGlobal ? join(paths.config, 'memory') : join(cwd, '.goose', 'memory');
}

async function fileOf(shelf: Shelf, category: string): Promise<string> {
  if (!NAME.test(category)) throw new Error(`"${category}" cannot be a file's name.`);
  const path = join(folderOf(shelf), `${category}.txt`);
  // A repository could bring a link to a secret.
  return shelf.isGlobal ? path : (await locate(path, shelf, { despiteGit: true })).real;
}

/** `*` stands for all. */
export function categoriesFor(shelf: Shelf, wanted: string): string[] {
  if (wanted !== '*') return [wanted];
  const names = existsSync(folderOf(shelf)) ? readdirSync(folderOf(shelf)).sort() : [];
  return names.flatMap((name) =>
    name.endsWith('.txt') && NAME.test(name) ? name.slice(0, -4) : [],
  );
}

async function memoriesIn(file: string): Promise<string[]> {
  const text = (await readProse(file)) ?? '';
  return text.split(/\n\s*\n/).flatMap((memory) => memory.trim() || []);
}

export async function readMemories(shelf: Shelf, category: string): Promise<string[]> {
  return memoriesIn(await fileOf(shelf, category));
}

let last: Promise<unknown> = Promise.resolve();

/** One at a time, since a model often saves several memories at once. */
export function changeMemories(
  shelf: Shelf,
  category: string,
  change: (memories: string[]) => string[],
): Promise<void> {
  const apply = async (): Promise<void> => {
    const file = await fileOf(shelf, category);
    const memories = change(await memoriesIn(file));
    const text = memories.map((memory) => `${memory}\n\n`).join('');
    // Only that much was read, so writing a larger file back would cut it.
    const size = Math.max(
      statSync(file, { throwIfNoEntry: false })?.size ?? 0,
      Buffer.byteLength(text),
    );
    if (text === '') rmSync(file, { force: true });
    else if (size <= MAX_PROSE_BYTES) writeFileAtomically(file, text);
    else throw new Error(`A category may hold 1 MB, and ${category} is full.`);
  };
  const applied = last.then(apply, apply);
  last = applied;
  return applied;
}
