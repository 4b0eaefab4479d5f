import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Paths } from '../../config/paths.ts';

/** A working folder, and our own folders beside it. */
export interface Place {
  cwd: string;
  paths: Paths;
}

/** The git repository that holds the folder, or else the folder itself. */
export function projectRoot(cwd: string): string {
  for (let folder = cwd; ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
    if (dirname(folder) === folder) return cwd;
  }
}

/** From `root` down to `folder`, which lies in it. */
export function foldersDownTo(root: string, folder: string): string[] {
  if (folder === root || dirname(folder) === folder) return [folder];
  return [...foldersDownTo(root, dirname(folder)), folder];
}
