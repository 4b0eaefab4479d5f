import * as z from 'zod';
import { defineTool, textResult } from '../built-in.ts';

const Search = z.object({
  pattern: z.string().min(1).describe('A JavaScript regular expression, for one line.'),
  path: z.string().optional(),
  glob: z.string().optional().describe('Only such files, as in *.{ts,tsx}'),
  ignore_case: z.boolean().optional(),
});
export type Search = z.infer<typeof Search>;

export const search = defineTool(Search, {
  name: 'search',
  title: 'Search in files',
  description: 'Finds lines in the files of a folder, without what git ignores.',
  annotations: { readOnlyHint: true, openWorldHint: false },
  run: async (input, run) => textResult(await (await import('./searching.ts')).find(input, run)),
});
