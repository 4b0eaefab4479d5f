// On a team server, a user with no right to the shell works in one empty folder of their own.
// Whatever runs a command or opens a path asks whether its folder is such a one.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Actor } from '../../contracts/identity.ts';
import { AppError } from '../base/errors.ts';
import type { Paths } from '../config/paths.ts';
import { isAdmin } from './access.ts';

const MARK = 'goosefactory-confined';
/** By the name and not the whole path, since each node has a data folder of its own. */
const CONFINED = new RegExp(String.raw`[/\\]${MARK}[/\\]([\w-]+)`);

export function isConfined(folder: string): boolean {
  return CONFINED.test(folder);
}

export function confinedFolder({ data }: Paths, userId: string): string {
  const folder = join(data, MARK, userId);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

/** A stored folder, as it is on this node. */
export function folderHere(paths: Paths, folder: string): string {
  const userId = CONFINED.exec(folder)?.[1];
  return userId ? confinedFolder(paths, userId) : folder;
}

/** The only folder that the actor may work in. Nothing for one who may choose. */
export function fixedFolderOf(paths: Paths, actor: Actor): string | undefined {
  return actor.hasShell === false ? confinedFolder(paths, actor.id) : undefined;
}

/** `what` is such as "Running a command". */
export function needsShell(what: string): AppError {
  const message = `${what} needs the right to the server's shell, which an admin can grant.`;
  return new AppError('FORBIDDEN', message);
}

/** For what lasts beyond one chat: a shared extension, or a pipeline's paths and commands. */
export function isTrustedWithServer(actor: Actor): boolean {
  return isAdmin(actor) || actor.isGranted === true;
}

/** `what` ends the sentence "Only an owner or an admin may". */
export function requireTrustWithServer(actor: Actor, what: string): void {
  if (isTrustedWithServer(actor)) return;
  const message = `Only an owner or an admin may ${what}, unless one of them grants you the shell.`;
  throw new AppError('FORBIDDEN', message);
}
