import * as z from 'zod';
import { plural } from '../../../base/plural.ts';
import { shorten } from '../../../base/text.ts';
import { defineTool, textResult } from '../built-in.ts';
import { splitLines } from './lines.ts';
import { locate } from '../../project/paths.ts';
import { requireTextFile } from './text-file.ts';

const DEFAULT_LINES = 2000;
const MAX_CHARACTERS = 100_000;

/** As many whole lines as fit, and the start of the first if none does. */
function fitting(lines: string[]): string[] {
  let size = 0;
  const count = lines.findIndex((line) => (size += line.length + 1) > MAX_CHARACTERS);
  if (count !== 0) return count < 0 ? lines : lines.slice(0, count);
  return [`${shorten(lines[0] ?? '', MAX_CHARACTERS)}\n[This line is cut. Use the shell for it.]`];
}

export const read = defineTool(
  z.object({
    path: z.string().min(1),
    line: z.int().min(1).optional().describe('The first line to read, from 1.'),
    limit: z.int().min(1).optional().describe(`How many lines. ${DEFAULT_LINES} by default.`),
  }),
  {
    name: 'read',
    title: 'Read a file',
    description: 'Reads a text file, or a range of its lines.',
    annotations: { readOnlyHint: true, openWorldHint: false },
    async run({ path, line = 1, limit = DEFAULT_LINES }, run) {
      const target = await locate(path, run);
      const lines = splitLines((await requireTextFile(target)).text);
      if (lines.length === 0) return textResult(`[${target.shown} is empty.]`);
      if (line > lines.length) {
        throw new Error(`${target.shown} has only ${plural(lines.length, 'line')}.`);
      }
      const shown = fitting(lines.slice(line - 1, line - 1 + limit));
      const last = line - 1 + shown.length;
      if (shown.length === lines.length) return textResult(shown.join('\n'));
      const next = last < lines.length ? ` Go on with line=${last + 1}.` : '';
      const note = `[Lines ${line} to ${last} of ${lines.length}.${next}]`;
      return textResult(`${shown.join('\n')}\n\n${note}`);
    },
  },
);
