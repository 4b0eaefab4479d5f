import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { hasCode } from '../../../base/errors.ts';
import { isWithin } from '../../../base/files.ts';
import { expandHome } from '../../../config/paths.ts';
import type { Workplace } from '../built-in.ts';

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
export async function privatePaths({ paths }: Workplace): Promise<(real: string) => boolean> {
  const files = LINKED_FILES.map((name) => join(paths.config, name));
  const roots = await Promise.all([paths.data, paths.config, ...files].map((path) => follow(path)));
  // /proc shows our environment and memory, and with them the keys.
  const isProcess = (real: string): boolean => /^\/proc\/\d+\/(?:.*\/)?(?:environ|mem)$/.test(real);
  return (real) => isProcess(real) || roots.some((root) => isWithin(root, real));
}

export async function locate(path: string, place: Workplace): Promise<Target> {
  const absolute = resolve(place.cwd, expandHome(path, place.paths.home));
  const [real, isPrivate] = await Promise.all([follow(absolute), privatePaths(place)]);
  const shown = isWithin(place.cwd, absolute) ? relative(place.cwd, absolute) || '.' : absolute;
  if (isPrivate(real)) {
    throw new Error(`${shown} is part of GooseFactory's own settings and data, which are closed.`);
  }
  return { real, shown };
}
