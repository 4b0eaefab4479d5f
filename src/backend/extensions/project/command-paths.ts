import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { expandHome } from '../../config/paths.ts';
import type { Place } from './place.ts';

const MAX_WORDS = 200;
const MAX_PATH_LENGTH = 1024;
const WORD = /"([^"]*)"|'([^']*)'|([^\s"'`;&|<>()=,]+)/g;

/** The existing paths that a command names outright. One that it computes is not found. */
export function pathsInCommand(command: string, { cwd, paths }: Place): string[] {
  const words = new Set<string>();
  for (const [, double, single, bare] of command.matchAll(WORD)) {
    if (words.size === MAX_WORDS) break;
    const word = double ?? single ?? bare;
    if (word && word.length <= MAX_PATH_LENGTH) words.add(word);
  }
  return [...words]
    .map((word) => resolve(cwd, expandHome(word, paths.home)))
    .filter((path) => existsSync(path));
}
