import { realpath, stat } from 'node:fs/promises';
import { pathsInCommand } from './command-paths.ts';
import { ClosedPath, shownPath } from './paths.ts';
import type { Place } from './place.ts';

/** Throws if the command names a barred file. Builds need what git ignores, so that is left open. */
export async function guardCommand(command: string, place: Place): Promise<void> {
  const named = pathsInCommand(command, place);
  if (named.length === 0) return;
  const bars = await (await import('./bars.ts')).Bars.open(place);
  for (const path of named) {
    const isFolder = (await stat(path)).isDirectory();
    // What /dev/stdout leads to has no path.
    for (const name of new Set([path, await realpath(path).catch(() => path)])) {
      const cause = await bars.cause(name, isFolder, { despiteGit: true });
      if (cause) throw new ClosedPath(`${shownPath(place.cwd, path)} is barred by ${cause}.`);
    }
  }
}
