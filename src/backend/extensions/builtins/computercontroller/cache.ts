// Files that were fetched or printed, in a folder for each person.
import { randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { hasCode } from '../../../base/errors.ts';
import { plural } from '../../../base/plural.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { Run } from '../built-in.ts';
import { decodeTextFile } from '../developer/text-file.ts';

const MAX_FILES = 200;
const MAX_MB = 500;

function folderOf({ paths, personId = 'local' }: Run): string {
  return join(paths.cache, 'computercontroller', personId);
}

/** The newest first. */
async function cachedFiles(run: Run): Promise<{ path: string; size: number }[]> {
  const names = await readdir(folderOf(run)).catch((error: unknown) => {
    if (hasCode(error, 'ENOENT')) return [];
    throw error;
  });
  const paths = names.toSorted().map((name) => join(folderOf(run), name));
  // Another call may remove one meanwhile.
  const all = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  return paths.flatMap((path, at) => (all[at] ? { path, size: all[at].size } : [])).reverse();
}

/** Gives its path. The oldest files make way. */
export async function keep(name: string, content: Uint8Array | string, run: Run): Promise<string> {
  const stamp = new Date().toISOString().replaceAll(/\D/g, '');
  const plain = name.replaceAll(/[^\w.-]+/g, '_').slice(-80);
  const path = join(folderOf(run), `${stamp}-${randomBytes(2).toString('hex')}-${plain}`);
  await mkdir(folderOf(run), { recursive: true, mode: 0o700 });
  await writeFile(path, content);
  let total = 0;
  for (const [index, file] of (await cachedFiles(run)).entries()) {
    total += file.size;
    if (index >= MAX_FILES || total > MAX_MB * 2 ** 20) await rm(file.path, { force: true });
  }
  return path;
}

export const cache = defineTool(
  z.object({
    command: z.enum(['list', 'view', 'delete', 'clear']),
    path: z.string().optional().describe('For view and delete.'),
  }),
  {
    name: 'cache',
    title: 'Use the file cache',
    description: 'Lists, shows or deletes the files that were fetched or saved.',
    annotations: { readOnlyHint: false, idempotentHint: true, openWorldHint: false },
    async run({ command, path = '' }, run) {
      const files = await cachedFiles(run);
      if (command === 'list') {
        const lines = files.map((file) => `${file.path} (${plural(file.size, 'byte')})`);
        return textResult(lines.join('\n') || '[The cache is empty.]');
      }
      if (command === 'clear') {
        await rm(folderOf(run), { recursive: true, force: true });
        return textResult(`Deleted ${plural(files.length, 'file')}.`);
      }
      const real = files.find((file) => [file.path, basename(file.path)].includes(path))?.path;
      if (!real) throw new Error(`The cache has no file "${path}". List it first.`);
      if (command === 'view') {
        return textResult(decodeTextFile(await readFile(real), { real, shown: path }).text);
      }
      await rm(real);
      return textResult(`Deleted ${real}.`);
    },
  },
);
