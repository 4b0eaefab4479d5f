import * as z from 'zod';
import { defineTool, textResult } from '../built-in.ts';

const Analysis = z.object({
  path: z.string().min(1),
  focus: z.string().optional().describe('A name: where it is defined, its callers and its calls.'),
  max_depth: z.int().min(0).optional().describe('Of folders. 0 means all.'),
  follow_depth: z.int().min(0).optional().describe('Of calls. 2 by default.'),
});
export type Analysis = z.infer<typeof Analysis>;

export const analyze = defineTool(Analysis, {
  name: 'analyze',
  title: 'Outline code',
  description: "Outlines a file's imports, types and functions, or sums up a folder's code.",
  annotations: { readOnlyHint: true, openWorldHint: false },
  run: async (input, run) => textResult(await (await import('./outlines.ts')).outline(input, run)),
});
