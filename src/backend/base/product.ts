import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** The folder that holds `bin` and `dist`, whether this runs from the source or from a build. */
export function productRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'built-in-extensions.json'))) {
    if (dirname(folder) === folder) throw new Error('The installation is incomplete.');
    folder = dirname(folder);
  }
  return folder;
}

/** A file of a package that comes with the product. npm may have put it in a folder above ours. */
export function installedFile(...path: string[]): string | undefined {
  const folders = createRequire(join(productRoot(), 'package.json')).resolve.paths('any') ?? [];
  return folders.map((folder) => join(folder, ...path)).find((file) => existsSync(file));
}
