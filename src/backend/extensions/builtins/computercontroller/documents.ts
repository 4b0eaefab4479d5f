import { stat } from 'node:fs/promises';
import * as z from 'zod';
import { messageOf } from '../../../base/errors.ts';
import { plural } from '../../../base/plural.ts';
import { locate } from '../../project/paths.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { Run } from '../built-in.ts';
import type { Readers } from '../reader/jobs.ts';
import { readApart } from '../reader/reader.ts';

const MAX_MB = 100;

export const READS = { readOnlyHint: true, openWorldHint: false };

const Extraction = z.object({
  path: z.string().min(1),
  operation: z.enum(['extract_text']).optional(),
});

export async function readDocument<Kind extends 'pdf' | 'docx' | 'xlsx'>(
  kind: Kind,
  path: string,
  run: Run,
): Promise<Awaited<ReturnType<Readers[Kind]>>> {
  const { real, shown } = await locate(path, run);
  const stats = await stat(real).catch(() => undefined);
  if (!stats?.isFile()) throw new Error(`There is no file ${shown}.`);
  if (stats.size > MAX_MB * 2 ** 20) throw new Error(`${shown} is larger than ${MAX_MB} MB.`);
  return readApart(kind, { path: real }, run).catch((cause: unknown) => {
    throw new Error(`${shown} cannot be read. ${messageOf(cause)}`, { cause });
  });
}

const Pages = z.string().regex(/^[1-9]\d*(-[1-9]\d*)?$/, 'it must be such as 3 or 3-7');

export const pdfTool = defineTool(
  Extraction.extend({ pages: Pages.optional().describe('Such as 3 or 3-7.') }),
  {
    name: 'pdf_tool',
    title: 'Read a PDF',
    description: 'Gives the text of a PDF, page by page.',
    annotations: READS,
    async run({ path, pages: range }, run) {
      const pages = await readDocument('pdf', path, run);
      const [from = 1, to = from] = range?.split('-').map(Number) ?? [1, pages.length];
      const sections = pages.slice(from - 1, to).map((text, at) => {
        const content = text.trim() || '[No text. It may be a scan.]';
        return `[Page ${from + at} of ${pages.length}]\n${content}`;
      });
      if (sections.length === 0) throw new Error(`It has ${plural(pages.length, 'page')}.`);
      return textResult(sections.join('\n\n'));
    },
  },
);

export const docxTool = defineTool(Extraction, {
  name: 'docx_tool',
  title: 'Read a Word document',
  description: 'Gives the text of a DOCX file, with its headings, lists and tables.',
  annotations: READS,
  run: async ({ path }, run) =>
    textResult((await readDocument('docx', path, run)) || '[It has no text.]'),
});
