import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const OLDEST_MAJOR = 24;
const require = createRequire(import.meta.url);

export const isNodeRecent = Number.parseInt(process.versions.node) >= OLDEST_MAJOR;

function binaryOf(name) {
  try {
    const manifest = require.resolve(`${name}/package.json`);
    return join(dirname(manifest), require(manifest).bin.node);
  } catch {
    // Only this platform's package is installed.
    return undefined;
  }
}

/** The path of the Node that comes with the product, or of this one if it will do. */
export function productNode() {
  const { optionalDependencies } = require('../package.json');
  const bundled = Object.keys(optionalDependencies)
    .filter((name) => name.startsWith('node-'))
    .map(binaryOf)
    .find((path) => path && existsSync(path));
  if (bundled) return bundled;
  if (isNodeRecent) return process.execPath;
  throw new Error(
    `GooseFactory needs Node ${OLDEST_MAJOR}. This is Node ${process.versions.node}, and no ` +
      `bundled one is installed for ${process.platform} on ${process.arch}. ` +
      `Install with optional dependencies, or install Node ${OLDEST_MAJOR} or later.`,
  );
}
