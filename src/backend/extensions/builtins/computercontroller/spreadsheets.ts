import * as z from 'zod';
import { plural } from '../../../base/plural.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { Sheet } from '../reader/jobs.ts';
import { readDocument, READS } from './documents.ts';

const MAX_CELLS = 20_000;
const MAX_FOUND = 200;
const RANGE = /^([A-Z]{0,3})(\d*)(?::([A-Z]{0,3})(\d*))?$/;

const Request = z.object({
  path: z.string().min(1),
  operation: z.enum(['list_worksheets', 'get_columns', 'get_range', 'find_text', 'get_cell']),
  worksheet: z.string().optional().describe('The first by default.'),
  range: z.string().optional().describe('Such as A1:C10. All by default.'),
  search_text: z.string().optional(),
  case_sensitive: z.boolean().optional(),
  row: z.int().min(1).optional().describe('From 1.'),
  col: z.int().min(1).optional().describe('From 1.'),
});
type Request = z.infer<typeof Request>;

/** Columns count from 1, which is A. */
function lettersOf(column: number): string {
  if (column === 0) return '';
  return lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

function columnOf(letters: string): number {
  return Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

function widthOf({ rows }: Sheet): number {
  return rows.reduce((most, row) => Math.max(most, row.length), 0);
}

function cellsIn(sheet: Sheet, range = ''): string {
  const parts = RANGE.exec(range.toUpperCase().replaceAll(/[$\s]/g, ''));
  if (!parts) throw new Error(`"${range}" is no range such as A1:C10.`);
  const [, left = '', top = '', right = left, bottom = top] = parts;
  const [firstColumn, firstRow] = [columnOf(left) || 1, Number(top) || 1];
  const width = Math.min(columnOf(right) || Infinity, widthOf(sheet)) - firstColumn + 1;
  const rows = sheet.rows.slice(firstRow - 1, Number(bottom) || undefined);
  if (width < 1 || rows.length === 0) return '[There are no cells.]';
  const columns = Array.from({ length: width }, (_, at) => firstColumn + at);
  const shown = rows.slice(0, Math.ceil(MAX_CELLS / width));
  const lines = shown.flatMap((row, at) => {
    const cells = columns.map((column) => row[column - 1] ?? '');
    const quoted = cells.map((text) => (/[\t\r\n]/.test(text) ? JSON.stringify(text) : text));
    return cells.some(Boolean) ? [firstRow + at, ...quoted].join('\t').trimEnd() : [];
  });
  if (shown.length < rows.length) lines.push(`[Go on from row ${firstRow + shown.length}.]`);
  return [['row', ...columns.map(lettersOf)].join('\t'), ...lines].join('\n');
}

/** A title may stand above the headings, so they are the first row that is as full as most. */
function headings({ rows }: Sheet): string {
  const counts = rows.slice(0, 20).map((row) => row.filter(Boolean).length);
  const index = counts.findIndex((count) => count > Math.max(...counts) / 2);
  const names = rows[index]?.flatMap((text, at) => (text ? `${lettersOf(at + 1)}: ${text}` : []));
  return names ? [`[Row ${index + 1}]`, ...names].join('\n') : '[There are no cells.]';
}

function cellsWith({ rows }: Sheet, { search_text, case_sensitive }: Request): string {
  if (!search_text) throw new Error('find_text needs search_text.');
  const fold = (text: string): string => (case_sensitive ? text : text.toLowerCase()).normalize();
  const wanted = fold(search_text);
  const found = rows.flatMap((row, index) =>
    row.flatMap((text, at) =>
      fold(text).includes(wanted) ? `${lettersOf(at + 1)}${index + 1}: ${text}` : [],
    ),
  );
  const more = found.length > MAX_FOUND ? [`[And ${found.length - MAX_FOUND} more.]`] : [];
  return [...found.slice(0, MAX_FOUND), ...more].join('\n') || '[No cell has it.]';
}

function answer(sheets: Sheet[], request: Request): string {
  const { operation, worksheet, row, col } = request;
  if (operation === 'list_worksheets') {
    const size = (sheet: Sheet): string =>
      `${plural(sheet.rows.length, 'row')}, ${plural(widthOf(sheet), 'column')}`;
    return sheets.map((sheet) => `${sheet.name}: ${size(sheet)}`).join('\n');
  }
  const wanted = worksheet?.trim().toLowerCase();
  const sheet = sheets.find(({ name }) => !wanted || name.trim().toLowerCase() === wanted);
  if (!sheet) throw new Error(`Its worksheets are: ${sheets.map(({ name }) => name).join(', ')}.`);
  if (operation === 'get_columns') return headings(sheet);
  if (operation === 'get_range') return cellsIn(sheet, request.range);
  if (operation === 'find_text') return cellsWith(sheet, request);
  if (!row || !col) throw new Error('get_cell needs row and col.');
  return sheet.rows[row - 1]?.[col - 1] || '[It is empty.]';
}

export const xlsxTool = defineTool(Request, {
  name: 'xlsx_tool',
  title: 'Read a spreadsheet',
  description: 'Reads the values in an XLSX file. A formula gives its saved result.',
  annotations: READS,
  run: async (request, run) =>
    textResult(answer(await readDocument('xlsx', request.path, run), request)),
});
