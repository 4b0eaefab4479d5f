// The little that is asked of git. What changed is found by reading the files themselves.
import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { AppError } from '../../base/errors.ts';
import type { Workplace } from '../../extensions/builtins/built-in.ts';

export type Site = Workplace & { signal: AbortSignal };

export interface Repository {
  root: string;
  /** Null before the first commit. */
  head: string | null;
  tracked: string[];
  /** Ignore rules that no `.gitignore` holds. */
  excludeFiles: string[];
}

/** Gives nothing when git says no, or is not installed. */
async function git(site: Site, cwd: string, ...args: string[]): Promise<Buffer | undefined> {
  const { children, signal } = site;
  if (!(await children.searchPath.find('git', cwd))) return undefined;
  const guarded = ['--no-replace-objects', '-c', 'core.fsmonitor=false', ...args];
  const child = await children.start({ cmd: 'git', args: guarded, cwd, variables: {} }, signal);
  const { stdin, stdout, stderr } = child.process;
  stdin.end();
  stderr.resume();
  const [chunks, { code }] = await Promise.all([stdout.toArray(), child.exited]);
  return code === 0 ? Buffer.concat(chunks as Buffer[]) : undefined;
}

async function gitLine(site: Site, cwd: string, ...args: string[]): Promise<string | undefined> {
  return (await git(site, cwd, ...args))?.toString().replace(/\n$/, '');
}

export async function headOf(site: Site, root: string): Promise<string | null> {
  return (await gitLine(site, root, 'rev-parse', '--verify', '--quiet', 'HEAD')) ?? null;
}

/** A folder that its repository ignores is no part of it. */
export async function findRepository(site: Site): Promise<Repository | undefined> {
  const { cwd, paths } = site;
  const top = await gitLine(site, cwd, 'rev-parse', '--show-toplevel');
  if (!top) return undefined;
  const root = realpathSync(top);
  if (root !== cwd && (await git(site, cwd, 'check-ignore', '--quiet', '.'))) return undefined;
  const [head, files, exclude, global] = await Promise.all([
    headOf(site, root),
    git(site, root, 'ls-files', '-z'),
    gitLine(site, root, 'rev-parse', '--git-path', 'info/exclude'),
    gitLine(site, root, 'config', '--path', 'core.excludesFile'),
  ]);
  if (!files) throw new AppError('CONFLICT', `git cannot list the files of ${root}.`);
  return {
    root,
    head,
    tracked: files.toString().split('\0').filter(Boolean),
    excludeFiles: [global ?? join(paths.home, '.config/git/ignore'), resolve(root, exclude ?? '')],
  };
}

/** The object id of each file of a commit, by its path. */
export async function filesAt(
  site: Site,
  root: string,
  commit: string | null,
): Promise<Map<string, string>> {
  const listing = commit && (await git(site, root, 'ls-tree', '-r', '-z', commit));
  const entries = (listing ?? '').toString().matchAll(/\d+ blob (\w+)\t([^\0]+)\0/g);
  return new Map(Array.from(entries, ([, id = '', path = '']) => [path, id]));
}

export function readObject(site: Site, root: string, id: string): Promise<Buffer | undefined> {
  return git(site, root, 'cat-file', 'blob', id);
}
