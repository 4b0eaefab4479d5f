import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { productRoot } from '../backend/base/product.ts';

export function hasDisplay(): boolean {
  if (process.platform === 'darwin' || process.platform === 'win32') return true;
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Importing the `electron` package would start a download, so this only looks. */
function installedElectron(root: string): string | undefined {
  try {
    const folder = dirname(createRequire(join(root, 'package.json')).resolve('electron'));
    const path = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** In a desktop package the command lives in `resources/backend`. */
function packagedApp(root: string): string | undefined {
  const places = ['goosefactory-desktop', 'GooseFactory.exe', 'MacOS/GooseFactory'];
  return places.map((place) => join(root, '..', '..', place)).find((path) => existsSync(path));
}

/**
 * Runs the desktop app until it quits. Resolves with false, for the caller to open a browser, when
 * there is no display, no Electron, or an Electron that cannot start here.
 */
export async function openDesktop(links: string[] = []): Promise<boolean> {
  const root = productRoot();
  const packaged = packagedApp(root);
  const electron = packaged || process.env.GOOSEFACTORY_ELECTRON || installedElectron(root);
  if (!electron || !hasDisplay()) return false;

  // Chromium refuses to start as root with its process sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const child = spawn(electron, [...(packaged ? [] : [root]), ...flags, ...links], {
    // The app says over this channel that it is up, and quits when the channel closes.
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    // An editor's terminal may set ELECTRON_RUN_AS_NODE.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined, GOOSEFACTORY_NODE: process.execPath },
  });
  let started = false;
  child.once('message', () => (started = true));
  const failure = await new Promise<string | undefined>((resolve) => {
    child.once('error', (error) => resolve(error.message));
    child.once('exit', (code, signal) => {
      resolve(code === 0 ? undefined : `it ended with ${signal ?? `status ${code}`}`);
    });
  });
  if (!failure) return true;
  if (started) process.exitCode = 1;
  else console.error(`Electron could not start (${failure}), so GooseFactory opens in a browser.`);
  return started;
}
