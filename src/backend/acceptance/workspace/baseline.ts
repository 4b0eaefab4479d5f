// A folder as it was when a run opened, and what has changed in it since.
import { readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { DiffFile } from '../../../contracts/evidence.ts';
import { isWithin } from '../../base/files.ts';
import { decodeText } from '../../base/text.ts';
import { matching } from '../globs.ts';
import type { Rules } from '../profile.ts';
import { filesAt, findRepository, headOf } from './git.ts';
import type { Site } from './git.ts';
import { readIgnoreRules, scan } from './scan.ts';
import type { Files, FileState, Scope } from './scan.ts';

export const MAX_SHOWN_BYTES = 256 * 1024;
const MAX_KEPT_BYTES = 16 * 1024 * 1024;
/** Running the tests makes these, and some hide themselves with a `.gitignore` of their own. */
const CACHES =
  'node_modules/ .venv/ __pycache__/ .pytest_cache/ .mypy_cache/ .ruff_cache/ .DS_Store';

/** It is stored as JSON, so maps are lists of pairs. */
export interface Baseline {
  root: string;
  /** Absent outside a repository. */
  git?: { head: string | null };
  ignoreRules: [string, string][];
  tracked: string[];
  files: [string, FileState][];
  /** For diffs: the files whose text git does not have. */
  texts: [string, string][];
}

export interface Watch {
  site: Site;
  rules: Rules;
  /** The full paths of our own records. */
  ownFiles: readonly string[];
}

export interface Change {
  /** From the working folder. */
  path: string;
  fromRoot: string;
  status: Exclude<DiffFile['status'], 'renamed'>;
  before?: FileState;
  after?: FileState;
  /** It is in a commit, and not in the folder. */
  isOnlyCommitted?: boolean;
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

function fromCwd(root: string, cwd: string, path: string): string {
  return root === cwd ? path : withSlashes(relative(cwd, join(root, path)));
}

function scopeOf(
  { root, ignoreRules, tracked }: Pick<Baseline, 'root' | 'ignoreRules' | 'tracked'>,
  { site, rules, ownFiles }: Watch,
): Scope {
  const ours = [site.paths.data, site.paths.cache, ...ownFiles]
    .filter((path) => isWithin(root, path))
    .map((path) => withSlashes(relative(root, path)));
  const [own, isIgnored] = [new Set(ours), matching(rules.ignored_paths)];
  const isForbidden = matching(rules.forbidden_paths);
  return {
    root,
    ignoreRules: new Map(ignoreRules),
    learnsRules: false,
    tracked: new Set(tracked),
    isForbidden: (path) => isForbidden(fromCwd(root, site.cwd, path)),
    isLeftOut: (path) => own.has(path) || isIgnored(fromCwd(root, site.cwd, path)),
    signal: site.signal,
  };
}

export async function textAt(root: string, path: string, state: FileState): Promise<string | null> {
  if (state.kind === 'link' || state.kind === 'other' || state.size > MAX_SHOWN_BYTES) return null;
  const bytes = await readFile(join(root, path)).catch(() => undefined);
  return bytes ? asText(bytes) : null;
}

export function asText(bytes: Buffer): string | null {
  const text = bytes.length > MAX_SHOWN_BYTES ? null : decodeText(bytes);
  return text === null || text.includes('\0') ? null : text;
}

export async function takeBaseline(watch: Watch): Promise<Baseline> {
  const { site } = watch;
  const repository = await findRepository(site);
  const { root = site.cwd, head = null, tracked = [], excludeFiles = [] } = repository ?? {};
  const excludes = await Promise.all(excludeFiles.map(readIgnoreRules));
  const general = [...CACHES.split(' '), ...excludes].join('\n');
  const scope = scopeOf({ root, tracked, ignoreRules: [['', general]] }, watch);
  const files = await scan({ ...scope, learnsRules: true });

  const committed = await filesAt(site, root, head);
  const texts: Baseline['texts'] = [];
  let room = MAX_KEPT_BYTES;
  for (const [path, state] of files) {
    const isWanted = committed.get(path) !== state.id && !scope.isForbidden(path);
    const text = isWanted && state.size < room ? await textAt(root, path, state) : null;
    if (text === null) continue;
    texts.push([path, text]);
    room -= state.size;
  }
  const ignoreRules = [...scope.ignoreRules];
  return { root, git: repository && { head }, ignoreRules, tracked, files: [...files], texts };
}

/** The ignore rules are those of the baseline, so a run cannot hide a file by adding one. */
export function scanAgain(baseline: Baseline, watch: Watch, known?: Files): Promise<Files> {
  return scan({ ...scopeOf(baseline, watch), known: known ?? new Map(baseline.files) });
}

function changeOf(path: string, before?: FileState, after?: FileState): Omit<Change, 'path'> {
  const status = before && after ? 'modified' : after ? 'added' : 'deleted';
  return { fromRoot: path, status, before, after };
}

export function changesBetween(root: string, cwd: string, earlier: Files, later: Files): Change[] {
  const paths = [...new Set([...earlier.keys(), ...later.keys()])].sort();
  return paths.flatMap((path) => {
    const [before, after] = [earlier.get(path), later.get(path)];
    if (before?.id === after?.id && before?.kind === after?.kind) return [];
    return { ...changeOf(path, before, after), path: fromCwd(root, cwd, path) };
  });
}

/** What the run committed and then took out of the folder again. A push would carry it. */
export async function hiddenCommits(
  { root, git, files }: Baseline,
  site: Site,
  now: Files,
): Promise<Change[]> {
  const head = git && (await headOf(site, root));
  if (!head || head === git.head) return [];
  const [earlier, later] = await Promise.all([
    filesAt(site, root, git.head),
    filesAt(site, root, head),
  ]);
  const atFirst = new Map(files);
  return [...new Set([...earlier.keys(), ...later.keys()])].flatMap((path) => {
    const [id, state] = [later.get(path), now.get(path)];
    const isSeenElsewhere = id === state?.id || state?.id !== atFirst.get(path)?.id;
    if (id === earlier.get(path) || isSeenElsewhere || state?.kind === 'link') return [];
    const after = id ? ({ kind: 'file', id, size: 0, stamp: '' } as const) : undefined;
    const change = changeOf(path, atFirst.get(path), after);
    return { ...change, path: fromCwd(root, site.cwd, path), isOnlyCommitted: true };
  });
}
