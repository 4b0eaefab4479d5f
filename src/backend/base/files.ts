import { randomUUID } from 'node:crypto';
import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { hasCode } from './errors.ts';

function targetOf(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return path;
    throw error;
  }
}

/**
 * Replaces a file in one step, so that a crash leaves the old content or the new. A symbolic link
 * is followed. Without `mode`, a file keeps its own, and a new one is private.
 */
export function writeFileAtomically(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): void {
  const target = targetOf(path);
  mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
  const temporary = `${target}.${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, content, {
      mode: mode ?? statSync(target, { throwIfNoEntry: false })?.mode ?? 0o600,
      flush: true,
    });
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Whether `path` is `folder` or lies below it, by their names alone. */
export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}
