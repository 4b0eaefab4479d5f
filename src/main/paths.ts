import { join, resolve } from 'node:path';
import { app } from 'electron';
import type { Command } from './backend/child.ts';

/** The checkout, or `app.asar` in a package. This file runs from `dist/main`. */
const ROOT = resolve(import.meta.dirname, '..', '..');

export const RENDERER_FOLDER = join(ROOT, 'dist', 'renderer');
export const PRELOAD_SCRIPT = join(ROOT, 'dist', 'preload', 'preload.cjs');

export function assetPath(name: string): string {
  return join(ROOT, 'assets', name);
}

/** A folder of its own, since Chromium's `Cache` would be the backend's `cache` on Windows. */
export function userDataFolder(): string {
  const home = process.env.GOOSEFACTORY_HOME || join(app.getPath('appData'), 'goosefactory');
  return resolve(home, 'desktop');
}

/** Node cannot read an archive, so a package holds the backend beside it. */
export function backendRoot(): string {
  return app.isPackaged ? join(process.resourcesPath, 'backend') : ROOT;
}

export function backendCommand(): Command {
  const root = backendRoot();
  const node = app.isPackaged
    ? join(root, process.platform === 'win32' ? 'node.exe' : 'node')
    : process.env.GOOSEFACTORY_NODE || join(root, 'node_modules', '.bin', 'node');
  const program = join(root, 'dist', 'cli', 'main.js');
  return [node, program, 'serve', '--port', '0', '--json', '--desktop'];
}
