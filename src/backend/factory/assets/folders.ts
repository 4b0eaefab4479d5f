import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Config } from '../../config/config.ts';
import type { Db } from '../../store/schema.ts';
import type { Build } from './builds.ts';
import { readBlob } from './records.ts';

export interface Scratch extends AsyncDisposable {
  path: string;
}

export async function scratchFolder({ paths }: Config): Promise<Scratch> {
  const parent = join(paths.cache, 'factory');
  await mkdir(parent, { recursive: true, mode: 0o700 });
  const path = await mkdtemp(join(parent, 'work-'));
  return {
    path,
    [Symbol.asyncDispose]: () => rm(path, { recursive: true, force: true, maxRetries: 3 }),
  };
}

/** A copy of a generated build that its user may change. */
export async function copyOfBuild(config: Config, db: Db, { manifest }: Build): Promise<Scratch> {
  const scratch = await scratchFolder(config);
  for (const [name, checksum] of Object.entries(manifest)) {
    const path = join(scratch.path, name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await readBlob(db, checksum));
  }
  return scratch;
}

/** The build to run, written from the store when the cache lacks it. Nothing may change it. */
export async function folderOfBuild(config: Config, db: Db, build: Build): Promise<string> {
  const folder = join(config.paths.cache, 'factory', build.checksum);
  if (existsSync(join(folder, 'dist', 'server.mjs'))) return folder;
  await using copy = await copyOfBuild(config, db, build);
  if (!existsSync(join(folder, 'dist', 'server.mjs')))
    await rm(folder, { recursive: true, force: true });
  // Another start may have put the same files there meanwhile.
  await rename(copy.path, folder).catch(
    (error: unknown) => existsSync(folder) || Promise.reject(error),
  );
  return folder;
}
