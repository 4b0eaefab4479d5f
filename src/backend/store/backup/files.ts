// The files beside a single user's store, which travel in a table of the backup.
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { DatabaseSync } from 'node:sqlite';
import { AppError } from '../../base/errors.ts';
import { isWithin, writeFileAtomically } from '../../base/files.ts';
import type { Paths } from '../../config/paths.ts';

export interface KeptFile {
  root: 'config' | 'data';
  name: string;
  mode: number;
  content: Uint8Array;
}

const KEPT = [
  ['config', '.'],
  ['data', 'tls.pem'],
  ['data', 'published'],
] as const;
/** The desktop app's browser profile, which shares the config's folder on Linux. */
const BROWSER_PROFILE = 'desktop';

function filesAt(path: string): string[] {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found?.isFile() ? [path] : [];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.isSymbolicLink() || isFile(join(path, entry.name)))
    .flatMap(({ name }) => filesAt(join(path, name)));
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

export function packFiles(backup: DatabaseSync, paths: Paths): void {
  backup.exec('begin; create table "backupFiles" (root, name, mode, content)');
  const insert = backup.prepare('insert into "backupFiles" values (?, ?, ?, ?)');
  for (const [root, start] of KEPT) {
    for (const path of filesAt(join(paths[root], start))) {
      if (isWithin(join(paths.config, BROWSER_PROFILE), path) || /\.(backup|partial)/.test(path))
        continue;
      const name = relative(paths[root], path).replaceAll('\\', '/');
      insert.run(root, name, statSync(path).mode & 0o777, readFileSync(path));
    }
  }
  backup.exec('commit');
}

/** Takes them out of this copy of a backup, which leaves a plain store. */
export function unpackFiles(copy: DatabaseSync, paths: Paths): KeptFile[] {
  copy.exec('create table if not exists "backupFiles" (root, name, mode, content)');
  const files = copy.prepare('select * from "backupFiles"').all() as unknown as KeptFile[];
  copy.exec('drop table "backupFiles"');
  const isOurs = ({ root, name }: KeptFile): boolean =>
    KEPT.some(
      ([kept, start]) =>
        kept === root && isWithin(join(paths[root], start), join(paths[root], name)),
    );
  const stray = files.find((file) => !isOurs(file));
  if (!stray) return files;
  throw new AppError('BAD_REQUEST', `The backup holds ${stray.name}, which is no file of ours.`);
}

export function putFilesBack(files: KeptFile[], paths: Paths, aside: string): void {
  for (const { root, name, mode, content } of files) {
    const path = join(paths[root], name);
    if (existsSync(path)) {
      if (readFileSync(path).equals(content)) continue;
      cpSync(path, join(aside, root, name), { dereference: true });
    }
    writeFileAtomically(path, content, mode);
  }
}
