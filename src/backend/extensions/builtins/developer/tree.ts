import { stat } from 'node:fs/promises';
import * as z from 'zod';
import { messageOf } from '../../../base/errors.ts';
import type { Lister } from '../../project/listing.ts';
import { locate } from '../../project/paths.ts';
import { defineTool, textResult } from '../built-in.ts';

const DEFAULT_DEPTH = 2;
const MAX_ENTRIES = 2000;
const MAX_ENTRIES_PER_FOLDER = 200;

interface Drawing {
  lines: string[];
  depth: number;
  signal: AbortSignal;
  list: Lister;
}

async function draw(folder: string, level: number, drawing: Drawing): Promise<void> {
  const { lines, depth, signal, list } = drawing;
  signal.throwIfAborted();
  const indent = '  '.repeat(level);
  const entries = await list(folder).catch((error: unknown) => {
    lines.push(`${indent}[${messageOf(error)}]`);
    return [];
  });
  for (const [index, { name, path, kind }] of entries.entries()) {
    if (index >= MAX_ENTRIES_PER_FOLDER || lines.length >= MAX_ENTRIES) {
      lines.push(`${indent}[${entries.length - index} more]`);
      return;
    }
    lines.push(indent + name + (kind === 'folder' ? '/' : ''));
    if (kind === 'folder' && level + 1 < depth) await draw(path, level + 1, drawing);
  }
}

export const tree = defineTool(
  z.object({
    path: z.string().min(1),
    depth: z.int().min(0).optional().describe(`${DEFAULT_DEPTH} by default, and 0 for no limit.`),
  }),
  {
    name: 'tree',
    title: 'List a folder',
    description: 'Lists the files and folders below a folder, without those that git ignores.',
    annotations: { readOnlyHint: true, openWorldHint: false },
    async run({ path, depth = DEFAULT_DEPTH }, run) {
      const { real, shown } = await locate(path, run);
      const stats = await stat(real).catch(() => undefined);
      if (!stats?.isDirectory()) throw new Error(`There is no folder ${shown}.`);
      const list = await (await import('../../project/listing.ts')).lister(real, run);
      const lines: string[] = [];
      await draw(real, 0, { lines, depth: depth || Infinity, signal: run.signal, list });
      return textResult(lines.join('\n') || `[${shown} is empty.]`);
    },
  },
);
