import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  closeSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { AppError, messageOf } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import type { Paths } from '../../config/paths.ts';
import { copyStore } from '../copy.ts';
import { readMeta } from '../meta.ts';
import { checkFormat } from '../migrate.ts';
import { resultCodeOf, SQLITE } from '../sqlite-faults.ts';
import { databasePath } from '../sqlite.ts';
import { Store } from '../store.ts';
import { SYSTEM } from '../system.ts';
import { putFilesBack, unpackFiles } from './files.ts';
import type { KeptFile } from './files.ts';
import { timedPath } from './snapshot.ts';

type Place = Pick<Config, 'env' | 'paths'>;

export interface Restored {
  place: string;
  /** The folder that has what was there before. */
  replaced: string | null;
}

/** Checks our own copy of the backup, and makes a plain store of it. */
function unpack(copy: string, paths: Paths): { files: KeptFile[]; isTeams: boolean } {
  using database = new DatabaseSync(copy);
  const verdict = database.prepare('pragma integrity_check(1)').get()?.integrity_check;
  if (verdict !== 'ok') throw new Error('it is damaged');
  const meta = database.prepare('select value from meta where key = ?');
  checkFormat(Number(meta.get('formatVersion')?.value));
  database.exec('delete from leases');
  return { files: unpackFiles(database, paths), isTeams: meta.get('keyProof') !== undefined };
}

function refuseIfInUse(place: string): void {
  try {
    // Each open connection holds a shared lock for as long as it lives.
    using database = new DatabaseSync(place);
    database.exec('pragma locking_mode = exclusive; begin exclusive; commit');
  } catch (error) {
    // A store too damaged to lock is just what a restore is for.
    if (resultCodeOf(error) !== SQLITE.busy) return;
    throw new AppError('CONFLICT', 'GooseFactory is running. Quit it first, and then restore.');
  }
}

function replaceOwnStore(copy: string, files: KeptFile[], paths: Paths): Restored {
  const place = databasePath(paths.data);
  if (existsSync(place)) refuseIfInUse(place);
  const written = openSync(copy, 'r+');
  fsyncSync(written);
  closeSync(written);
  const aside = timedPath(paths.data, 'replaced');
  putFilesBack(files, paths, aside);
  for (const path of [place, `${place}-wal`, `${place}-shm`].filter(existsSync)) {
    mkdirSync(aside, { recursive: true, mode: 0o700 });
    renameSync(path, join(aside, basename(path)));
  }
  renameSync(copy, place);
  return { place, replaced: existsSync(aside) ? aside : null };
}

async function fillTeamStore(folder: string, config: Place): Promise<Restored> {
  await using source = await Store.open({ env: {}, paths: { ...config.paths, data: folder } });
  await using target = await Store.open(config);
  if ((await readMeta(source.db, 'keyProof')) !== (await readMeta(target.db, 'keyProof'))) {
    throw new AppError(
      'CONFLICT',
      'The backup was made with another GOOSEFACTORY_SECRET_KEY. Use that one, and a new database.',
    );
  }
  await source.write(SYSTEM, (from) => target.write(SYSTEM, (to) => copyStore(from, to)));
  return { place: target.place, replaced: null };
}

export async function restore(config: Place, backup: string): Promise<Restored> {
  const { env, paths } = config;
  const refusal = (reason: string): AppError =>
    new AppError('BAD_REQUEST', `${backup} cannot be restored: ${reason}. Nothing has changed.`);
  if (!statSync(backup, { throwIfNoEntry: false })?.isFile())
    throw refusal('there is no such file');
  mkdirSync(paths.data, { recursive: true, mode: 0o700 });
  using held = new DisposableStack();
  const folder = mkdtempSync(join(paths.data, 'restoring-'));
  held.defer(() => rmSync(folder, { recursive: true, force: true }));
  const copy = databasePath(folder);
  copyFileSync(backup, copy);
  chmodSync(copy, 0o600);
  let found: ReturnType<typeof unpack>;
  try {
    found = unpack(copy, paths);
  } catch (error) {
    throw refusal(resultCodeOf(error) ? 'it is damaged, or is no backup' : messageOf(error));
  }
  if (found.isTeams === Boolean(env.DATABASE_URL)) {
    return found.isTeams
      ? await fillTeamStore(folder, config)
      : replaceOwnStore(copy, found.files, paths);
  }
  throw refusal(
    found.isTeams
      ? "it is a team's, so set DATABASE_URL to an empty database"
      : "it is a single user's, so restore it without DATABASE_URL, and then use `migrate`",
  );
}
