import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { productNode } from '../../bin/bundled-node.mjs';
import { announce, ROOT, run } from './run.mjs';

const PACKAGE = join(ROOT, 'node_modules', 'electron');
const DOWNLOAD_TIMEOUT_MS = 600_000;

export function hasDisplay() {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

export function installedElectron() {
  if (process.env.GOOSEFACTORY_ELECTRON) return process.env.GOOSEFACTORY_ELECTRON;
  const pointer = join(PACKAGE, 'path.txt');
  const path = existsSync(pointer) && join(PACKAGE, 'dist', readFileSync(pointer, 'utf8'));
  return path && existsSync(path) ? path : undefined;
}

/** The `electron` package comes without its binary. Gives the path, or nothing if it is not had. */
export function downloadElectron() {
  if (process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) return undefined;
  announce('Downloading Electron');
  try {
    const options = { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS };
    run(productNode(), [join(PACKAGE, 'install.js')], options);
  } catch {
    announce('Electron could not be downloaded. To see why, run: npx install-electron');
  }
  return installedElectron();
}
