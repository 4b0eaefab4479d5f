import { readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { hasCode } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { expandHome } from '../../config/paths.ts';
import type { BarOptions } from './bars.ts';
import type { Place } from './place.ts';

const MAX_LINKS = 40;
/** People keep these in a dotfiles folder and link to them. */
const LINKED_FILES = ['config.yaml', 'permission.yaml', 'secrets.yaml'];

export interface Target {
  /** With every link followed. */
  real: string;
  /** As a person would name it. */
  shown: string;
}

/** Where a path leads, also when its end, or the target of a link on its way, does not exist yet. */
async function follow(path: string, links = 0): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (!hasCode(error, 'ENOENT') && !hasCode(error, 'ENOTDIR')) throw error;
    if (dirname(path) === path || links > MAX_LINKS) throw error;
  }
  const folder = await follow(dirname(path), links);
  const here = join(folder, basename(path));
  const target = await readlink(here).catch(() => undefined);
  return target === undefined ? here : follow(resolve(folder, target), links + 1);
}

/** Tells whether a real path holds our keys, rules or database. */
export async function privatePaths({ paths }: Place): Promise<(real: string) => boolean> {
  const files = LINKED_FILES.map((name) => join(paths.config, name));
  const roots = await Promise.all([paths.data, paths.config, ...files].map((path) => follow(path)));
  // /proc shows our environment and memory, and with them the keys.
  const isProcess = (real: string): boolean => /^\/proc\/\d+\/(?:.*\/)?(?:environ|mem)$/.test(real);
  return (real) => isProcess(real) || roots.some((root) => isWithin(root, real));
}

export class ClosedPath extends Error {
  override name = 'ClosedPath';
}

export function shownPath(cwd: string, absolute: string): string {
  return isWithin(cwd, absolute) ? relative(cwd, absolute) || '.' : absolute;
}

export type Locate = (path: string, options?: BarOptions) => Promise<Target>;

/** For many paths: it reads the rules once. */
export async function locator(place: Place): Promise<Locate> {
  const { Bars } = await import('./bars.ts');
  const [bars, isPrivate] = await Promise.all([Bars.open(place), privatePaths(place)]);
  return async (path, options) => {
    const absolute = resolve(place.cwd, expandHome(path, place.paths.home));
    const real = await follow(absolute);
    const shown = shownPath(place.cwd, absolute);
    if (isPrivate(real)) {
      throw new ClosedPath(
        `${shown} is part of GooseFactory's own settings and data, which are closed.`,
      );
    }
    const isFolder = (await stat(real).catch(() => undefined))?.isDirectory() ?? false;
    // A link is closed by its own name, and by where it leads.
    for (const name of new Set([absolute, real])) {
      const cause = await bars.cause(name, isFolder, options);
      if (cause) throw new ClosedPath(`${shown} is barred by ${cause}.`);
    }
    return { real, shown };
  };
}

/** Every tool that takes a path finds it here. Throws if it is closed to them. */
export async function locate(path: string, place: Place, options?: BarOptions): Promise<Target> {
  return (await locator(place))(path, options);
}

/** For a path that is read on nobody's request, where a closed one is passed over. */
export function unlessClosed(located: Promise<Target>): Promise<Target | undefined> {
  return located.catch((error: unknown) => {
    const isUnreachable = ['ELOOP', 'EACCES', 'ENAMETOOLONG'].some((code) => hasCode(error, code));
    if (error instanceof ClosedPath || isUnreachable) return undefined;
    throw error;
  });
}
