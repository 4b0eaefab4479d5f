import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Actor } from '../../contracts/identity.ts';
import type { FolderListing } from '../../contracts/settings.ts';
import { invalid, messageOf } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import { expandHome } from '../config/paths.ts';
import { requireChatting } from '../identity/access.ts';
import { fixedFolderOf, folderHere, needsShell } from '../identity/confinement.ts';

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function absolutePath(config: Config, field: string, path: string): string {
  const expanded = expandHome(path, config.paths.home);
  if (isAbsolute(expanded)) return resolve(expanded);
  throw invalid(field, `The folder must be given by its full path, and "${path}" is not one.`);
}

export function existingFolder(config: Config, field: string, path: string): string {
  const folder = folderHere(config.paths, absolutePath(config, field, path));
  if (isFolder(folder)) return folder;
  throw invalid(field, `There is no folder ${folder}.`);
}

/** A user with no shell gets their own folder whatever they name, since editors always name one. */
export function workFolder(config: Config, actor: Actor, wanted: string): string {
  return fixedFolderOf(config.paths, actor) ?? existingFolder(config, 'cwd', wanted);
}

export async function listFolders(
  config: Config,
  actor: Actor,
  wanted: string,
): Promise<FolderListing> {
  requireChatting(actor);
  if (actor.hasShell === false) throw needsShell("Choosing one of the server's folders");
  const path = existingFolder(config, 'path', wanted);
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    throw invalid('path', `${path} cannot be read: ${messageOf(error)}`);
  });
  const folders = entries
    .filter(({ name }) => !name.startsWith('.'))
    .filter((entry) => entry.isDirectory() || isFolder(join(path, entry.name)))
    .map(({ name }) => ({ name, path: join(path, name) }))
    .sort((first, second) => first.name.localeCompare(second.name));
  return { path, parent: dirname(path) === path ? null : dirname(path), folders };
}

export async function findPaths(
  config: Config,
  actor: Actor,
  { cwd, search }: { cwd: string; search: string },
): Promise<string[]> {
  requireChatting(actor);
  if (actor.hasShell === false) return [];
  const place = { cwd: existingFolder(config, 'cwd', cwd), paths: config.paths };
  return (await import('../extensions/project/mentions.ts')).matchingPaths(place, search);
}
