import { resolve } from 'node:path';
import { resolvePaths } from '../../backend/config/paths.ts';
import { backUp } from '../../backend/store/backup/backup.ts';
import { restore as restoreStore } from '../../backend/store/backup/restore.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

// The config is not read, since a broken one is no reason to refuse either command.
const place = { env: process.env, paths: resolvePaths(process.env) };

export async function backup(file: string | undefined, options: OutputOptions): Promise<void> {
  refuseUnderAgent('backup');
  const path = await backUp(place, file && resolve(file));
  printResult(options, { path }, `Backed up to ${path}`);
}

export async function restore(file: string, options: OutputOptions): Promise<void> {
  refuseUnderAgent('restore');
  const restored = await restoreStore(place, resolve(file));
  const kept = restored.replaced ? `\nWhat it replaced is in ${restored.replaced}` : '';
  printResult(options, restored, `Restored ${restored.place}${kept}`);
}
