// The files and folders that the message box offers after an `@`.
import { realpath } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import { fitsLoosely, foldPath } from '../../../contracts/path-search.ts';
import { walk } from './listing.ts';
import type { Place } from './place.ts';

const MAX_ENTRIES = 20_000;
const MAX_OFFERED = 30;
/** Long enough for the keystrokes of one name. */
const KEPT_MS = 5000;

const recent = new Map<string, Promise<string[]>>();

async function listPaths(place: Place): Promise<string[]> {
  const root = await realpath(place.cwd);
  const { entries } = await walk(root, place, {
    maxEntries: MAX_ENTRIES,
    enters: ({ name }) => name !== 'node_modules',
  });
  return entries.map(
    ({ path, kind }) => relative(root, path).replaceAll(sep, '/') + (kind === 'folder' ? '/' : ''),
  );
}

function pathsOf(place: Place): Promise<string[]> {
  const known = recent.get(place.cwd);
  if (known) return known;
  const paths = listPaths(place);
  recent.set(place.cwd, paths);
  const forgetSoon = (): unknown => setTimeout(() => recent.delete(place.cwd), KEPT_MS).unref();
  paths.then(forgetSoon, forgetSoon);
  return paths;
}

/** Lower is better, and -1 is no match. */
function rankOf(path: string, wanted: string): number {
  const name = path.slice(path.lastIndexOf('/', path.length - 2) + 1);
  if (wanted === '') return Number(name.startsWith('.') || name !== path);
  return [
    name.startsWith(wanted) || path.startsWith(wanted),
    name.includes(wanted),
    path.includes(wanted),
    fitsLoosely(path, wanted),
  ].indexOf(true);
}

/** The best first, and among equals the least deep. A folder ends in a slash. */
export async function matchingPaths(place: Place, search: string): Promise<string[]> {
  const wanted = foldPath(search);
  return (await pathsOf(place))
    .map((path) => ({ path, rank: rankOf(foldPath(path), wanted) }))
    .filter(({ rank }) => rank >= 0)
    .sort((one, other) => one.rank - other.rank)
    .slice(0, MAX_OFFERED)
    .map(({ path }) => path);
}
