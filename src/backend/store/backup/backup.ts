import { existsSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { AppError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { databasePath } from '../sqlite.ts';
import { packFiles } from './files.ts';
import { sqliteSnapshot, timedPath, writeWhole } from './snapshot.ts';

/** It leaves the store in the format that it has, and gives the backup's path. */
export async function backUp(
  { env, paths }: Pick<Config, 'env' | 'paths'>,
  path: string = timedPath(paths.data, 'goosefactory.backup'),
): Promise<string> {
  if (env.DATABASE_URL) {
    const { postgresSnapshot } = await import('../postgres/snapshot.ts');
    // A team's config and secrets are in its database, sealed.
    await writeWhole(path, postgresSnapshot(env.DATABASE_URL));
    return path;
  }
  const place = databasePath(paths.data);
  if (!existsSync(place)) throw new AppError('NOT_FOUND', `There is no store at ${place} yet.`);
  await writeWhole(path, async (partial) => {
    await sqliteSnapshot(place)(partial);
    using backup = new DatabaseSync(partial);
    packFiles(backup, paths);
  });
  return path;
}
