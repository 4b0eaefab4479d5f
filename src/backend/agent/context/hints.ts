// What the person has written for agents in `.goosehints` and `AGENTS.md`, as system text.
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import type { JsonObject } from '../../../contracts/common.ts';
import { invalid } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import type { Config } from '../../config/config.ts';
import { expandHome } from '../../config/paths.ts';
import { pathsInCommand } from '../../extensions/project/command-paths.ts';
import { foldersDownTo, projectRoot } from '../../extensions/project/place.ts';
import { isConfined } from '../../identity/confinement.ts';

const DEFAULT_NAMES = ['.goosehints', 'AGENTS.md'];
const PATH_ARGUMENTS = ['path', 'source', 'file_path', 'working_dir'];

export interface HintFile {
  path: string;
  /** Its references stay within this folder. */
  boundary: string;
  isGlobal: boolean;
}

function fileNames(config: Config): string[] {
  const text = config.get('CONTEXT_FILE_NAMES');
  if (text === undefined) return DEFAULT_NAMES;
  try {
    return z.array(z.string().min(1)).parse(JSON.parse(text));
  } catch {
    const fault = `must be a JSON list such as ["AGENTS.md"], and is ${text}`;
    throw invalid('CONTEXT_FILE_NAMES', `CONTEXT_FILE_NAMES ${fault}.`);
  }
}

function filesIn(folder: string, names: string[]): string[] {
  return names.map((name) => join(folder, name)).filter((path) => existsSync(path));
}

/** The most general first. `entered` are the subfolders that tools have touched. */
function hintFiles(config: Config, cwd: string, entered: readonly string[]): HintFile[] {
  const names = fileNames(config);
  const shared = names.filter((name) => name === 'AGENTS.md');
  const global = [
    ...filesIn(config.paths.config, names),
    ...filesIn(join(config.paths.home, '.agents'), shared),
  ];
  const root = isConfined(cwd) ? cwd : projectRoot(cwd);
  const folders = [...foldersDownTo(root, cwd), ...entered.filter((each) => isWithin(cwd, each))];
  return [
    ...global.map((path) => ({ path, boundary: dirname(path), isGlobal: true })),
    ...folders
      .flatMap((folder) => filesIn(folder, names))
      .map((path) => ({ path, boundary: root, isGlobal: false })),
  ];
}

export async function readHints(
  config: Config,
  cwd: string,
  entered: readonly string[],
): Promise<string> {
  const files = hintFiles(config, cwd, entered);
  if (files.length === 0) return '';
  return (await import('./hint-text.ts')).hintText(files, { cwd, paths: config.paths });
}

function folderOf(path: string): string {
  return existsSync(path) && statSync(path).isDirectory() ? path : dirname(path);
}

/** The subfolders with hints that a call with these arguments touches. */
export function foldersEntered(config: Config, cwd: string, input: JsonObject): string[] {
  const named = PATH_ARGUMENTS.map((name) => input[name])
    .filter((value) => typeof value === 'string')
    .map((path) => resolve(cwd, expandHome(path, config.paths.home)));
  if (typeof input.command === 'string') {
    named.push(...pathsInCommand(input.command, { cwd, paths: config.paths }));
  }
  const folders = named
    .filter((path) => isWithin(cwd, path))
    .map(folderOf)
    .flatMap((folder) => (isWithin(cwd, folder) ? foldersDownTo(cwd, folder).slice(1) : []));
  return [...new Set(folders)].filter((folder) => filesIn(folder, fileNames(config)).length > 0);
}
