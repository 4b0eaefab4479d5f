// A backup is one SQLite file in the store's own format, whichever database it came from.
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { AppError } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { explainFault } from '../sqlite-faults.ts';

/** Fills an empty file with one moment of a store that others may be writing to. */
export type Snapshot = (path: string) => Promise<void>;

export function sqliteSnapshot(place: string): Snapshot {
  return async (path) => {
    try {
      using database = new DatabaseSync(place, { readOnly: true, timeout: 15_000 });
      database.prepare('vacuum into ?').run(path);
    } catch (error) {
      throw explainFault(`${place}, or its backup,`, error);
    }
  };
}

export function timedPath(dataFolder: string, label: string): string {
  const time = new Date().toISOString().replaceAll(/[-:]|\./g, '');
  return join(dataFolder, 'backups', `${time}-${label}`);
}

/** The file has its name only once it is whole and on the disk. */
export async function writeWhole(path: string, fill: Snapshot): Promise<void> {
  if (existsSync(path)) throw new AppError('CONFLICT', `${path} is there already.`);
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const partial = `${path}.${process.pid}.partial`;
  const file = openSync(partial, 'w', 0o600);
  try {
    try {
      await fill(partial);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } finally {
    for (const ending of ['', '-journal']) rmSync(partial + ending, { force: true });
  }
}

export async function backUpBeforeMigrating(
  dataFolder: string,
  format: number,
  snapshot: Snapshot,
): Promise<void> {
  const path = timedPath(dataFolder, `format-${format}.backup`);
  await writeWhole(path, snapshot);
  log.info('Backed up the store before changing its format', { path });
}
