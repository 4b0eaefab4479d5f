// Reads what is in a folder. Nothing that git can be told to hide is hidden from it.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, fstatSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { lstat, readdir, readFile, readlink, realpath, stat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import ignore from 'ignore';
import type { Ignore } from 'ignore';
import pLimit from 'p-limit';
import { AppError, hasCode } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { decodeText } from '../../base/text.ts';
import type { PathTest } from '../globs.ts';

const MAX_FILES = 100_000;
/** A larger file is known by its stamp alone. */
const MAX_HASHED_BYTES = 64 * 1024 * 1024;
const SLASH = Buffer.from('/');
const HOOKS = '.git/hooks';

export interface FileState {
  /** `other` is a pipe, a device, or what cannot be read. */
  kind: 'file' | 'executable' | 'link' | 'other';
  /** A file's is the id that git gives its content. */
  id: string;
  size: number;
  /** It changes with every write, even one that puts the modified time back. */
  stamp: string;
}

/** By the path from the root, with `/`. */
export type Files = Map<string, FileState>;

export interface Scope {
  root: string;
  /** The text of the ignore rules, by the folder that they apply to. */
  ignoreRules: Map<string, string>;
  /** Whether `.gitignore` files are read, which is only when the run opens. */
  learnsRules: boolean;
  /** Watched though ignored. */
  tracked: ReadonlySet<string>;
  isForbidden: PathTest;
  isLeftOut: PathTest;
  /** A file with the same stamp is not read again. */
  known?: Files;
  signal: AbortSignal;
}

interface Found {
  path: string;
  /** Bytes, since a name need not be UTF-8. */
  location: Buffer;
}

type Ignores = { folder: string; rules: Ignore }[];

export async function readIgnoreRules(location: string | Buffer): Promise<string> {
  const isFile = (await stat(location).catch(() => undefined))?.isFile();
  return isFile ? (decodeText(await readFile(location)) ?? '') : '';
}

function isIgnored(ignores: Ignores, path: string): boolean {
  for (const { folder, rules } of ignores.toReversed()) {
    const { ignored, unignored } = rules.test(folder ? path.slice(folder.length + 1) : path);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function foldersOf(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let up = posix.dirname(path); up !== '.' && !folders.has(up); up = posix.dirname(up)) {
      folders.add(up);
    }
  }
  return folders;
}

async function listFiles(scope: Scope): Promise<Found[]> {
  const found: Found[] = [];
  const trackedFolders = foldersOf(scope.tracked);

  async function ignoresIn({ path, location }: Found, above: Ignores): Promise<Ignores> {
    if (scope.learnsRules) {
      const own = await readIgnoreRules(Buffer.concat([location, Buffer.from('/.gitignore')]));
      if (own) scope.ignoreRules.set(path, `${scope.ignoreRules.get(path) ?? ''}\n${own}`);
    }
    const text = scope.ignoreRules.get(path);
    if (!text) return above;
    const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    return [...above, { folder: path, rules }];
  }

  async function visit(folder: Found, above: Ignores): Promise<void> {
    scope.signal.throwIfAborted();
    const options = { encoding: 'buffer', withFileTypes: true } as const;
    const entries = await readdir(folder.location, options).catch(() => undefined);
    if (!entries) return void found.push(folder);
    const ignores = await ignoresIn(folder, above);
    for (const entry of entries) {
      const name = entry.name.toString();
      const path = folder.path ? `${folder.path}/${name}` : name;
      if (scope.isLeftOut(path) || (folder.path === HOOKS && name.endsWith('.sample'))) continue;
      const child = { path, location: Buffer.concat([folder.location, SLASH, entry.name]) };
      const isFolder = entry.isDirectory();
      if (name === '.git' && isFolder) continue;
      const isWatched =
        (isFolder ? trackedFolders : scope.tracked).has(path) ||
        !isIgnored(ignores, isFolder ? `${path}/` : path) ||
        scope.isForbidden(path);
      if (!isWatched) continue;
      if (isFolder) await visit(child, ignores);
      else found.push(child);
    }
    if (found.length <= MAX_FILES) return;
    throw new AppError(
      'VALIDATION_ERROR',
      `${scope.root} has more than ${MAX_FILES.toLocaleString('en')} files to watch. Work in the project's own folder, or list some under ignored_paths.`,
    );
  }

  await visit({ path: '', location: Buffer.from(scope.root) }, []);
  // A hook runs at the person's next commit.
  const hooks = join(scope.root, HOOKS);
  if (existsSync(hooks) && statSync(hooks).isDirectory()) {
    await visit({ path: HOOKS, location: Buffer.from(hooks) }, []);
  }
  return found;
}

function stampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino}:${size}:${mtimeNs}:${ctimeNs}`;
}

async function objectId(location: Buffer, size: number): Promise<string> {
  const hash = createHash('sha1').update(`blob ${size}\0`);
  for await (const chunk of createReadStream(location)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** A write through a link that leads out of the root would otherwise not be seen. */
async function linkId(root: string, location: Buffer): Promise<string> {
  const target = await readlink(location);
  const real = await realpath(location).catch(() => root);
  const stats = isWithin(root, real) ? undefined : await stat(real, { bigint: true });
  return stats?.isFile() ? `${target}\0${stampOf(stats)}` : target;
}

/** `run > log.txt` writes a file that is ours, not the agent's. */
function ourOutputs(): BigIntStats[] {
  return [1, 2].map((stream) => fstatSync(stream, { bigint: true })).filter((it) => it.isFile());
}

async function stateOf(scope: Scope, file: Found, ours: BigIntStats[]): Promise<FileState | null> {
  scope.signal.throwIfAborted();
  const { path, location } = file;
  const other = { kind: 'other', id: '', size: 0, stamp: '' } as const;
  try {
    const stats = await lstat(location, { bigint: true });
    if (ours.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)) return null;
    const [size, stamp] = [Number(stats.size), stampOf(stats)];
    if (stats.isSymbolicLink()) {
      return { kind: 'link', id: await linkId(scope.root, location), size, stamp };
    }
    if (!stats.isFile()) return other;
    const known = scope.known?.get(path);
    if (known?.stamp === stamp) return known;
    const kind = stats.mode & 0o100n ? 'executable' : 'file';
    const id = size > MAX_HASHED_BYTES ? stamp : await objectId(location, size);
    return { kind, id, size, stamp };
  } catch (error) {
    return hasCode(error, 'ENOENT') ? null : other;
  }
}

export async function scan(scope: Scope): Promise<Files> {
  const ours = ourOutputs();
  const states = await pLimit(16).map(await listFiles(scope), async (file) => {
    const state = await stateOf(scope, file, ours);
    return state ? [[file.path, state] as const] : [];
  });
  return new Map(states.flat());
}
