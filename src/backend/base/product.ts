import { existsSync } from 'node:fs';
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
