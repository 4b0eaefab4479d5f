import { stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { walk } from '../../project/listing.ts';
import { locate } from '../../project/paths.ts';
import type { Target } from '../../project/paths.ts';
import type { Run } from '../built-in.ts';

const MAX_ENTRIES = 50_000;

export interface FoundFiles {
  files: Target[];
  isFolder: boolean;
  /** What the model must know of those that were left out. */
  notes: string[];
}

/** The file at the path, or those in the folder that the tools may see, by name. */
export async function filesUnder(path: string, run: Run, maxDepth?: number): Promise<FoundFiles> {
  const start = await locate(path, run);
  const stats = await stat(start.real).catch(() => undefined);
  if (stats?.isFile()) return { files: [start], isFolder: false, notes: [] };
  if (!stats?.isDirectory()) throw new Error(`There is no file or folder ${start.shown}.`);
  const { entries, isCut } = await walk(start.real, run, {
    maxEntries: MAX_ENTRIES,
    maxDepth,
    signal: run.signal,
    enters: ({ name }) => name !== 'node_modules',
  });
  const files = entries
    .filter(({ kind }) => kind === 'file')
    .map(({ path: real }) => ({ real, shown: join(start.shown, relative(start.real, real)) }))
    .sort((one, other) => (one.shown < other.shown ? -1 : 1));
  const notes = isCut ? [`[Only ${MAX_ENTRIES} entries were looked at. Name a subfolder.]`] : [];
  return { files, isFolder: true, notes };
}
