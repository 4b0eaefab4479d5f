import { isObject, type JsonObject } from '../../../json.ts';
import { type Child, h } from './dom.ts';
import { isBlank, isCode, isQuantity, labelOf, momentOf, plainText, titleKeyOf } from './format.ts';
import { isState, valueNode } from './parts.ts';
import { opener } from './record.ts';

const MAX_COLUMNS = 6;
const SAMPLE = 50;

export interface Sort {
  key: string;
  descending: boolean;
}

/** Lower for a field that says more at a glance. */
function dullness(key: string, value: unknown): number {
  if (value === undefined || /^https?:/.test(plainText(value))) return 5;
  if (isState(value, key)) return 0;
  if (Array.isArray(value) || (isObject(value) && !titleKeyOf(value))) return 4;
  if (isCode(key)) return /^(id|number)$/i.test(key) ? 1 : 4;
  if (plainText(value).length > 60 || typeof value === 'boolean') return 3;
  return momentOf(value, key) || isQuantity(value, key) ? 1 : 2;
}

function sampleOf(rows: JsonObject[], key: string): unknown {
  return rows.slice(0, SAMPLE).find((row) => !isBlank(row[key]))?.[key];
}

/** The field that names a row, then the most telling others, in the API's order but for ids. */
export function columnsOf(rows: JsonObject[]): string[] {
  const keys = [...new Set(rows.slice(0, SAMPLE).flatMap(Object.keys))];
  const title = titleKeyOf(rows[0] ?? {}) ?? keys[0];
  if (title === undefined) return [];
  const others = keys.filter((key) => key !== title);
  const chosen = others
    .map((key) => ({ key, rank: dullness(key, sampleOf(rows, key)) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_COLUMNS - 1)
    .map(({ key }) => key);
  const shown = others.filter((key) => chosen.includes(key));
  return [title, ...shown.filter((key) => !isCode(key)), ...shown.filter(isCode)];
}

interface TableOptions {
  label: string;
  columns: string[];
  sort?: Sort;
  heading?: (key: string) => Child;
}

export function table(
  rows: JsonObject[],
  { label, columns, sort, heading = labelOf }: TableOptions,
): HTMLElement {
  const classes = columns.map(
    (key, at) => at > 0 && isQuantity(sampleOf(rows, key), key) && 'number',
  );
  const direction = sort?.descending ? 'descending' : 'ascending';
  const headings = columns.map((key, at) =>
    h(
      'th',
      { scope: 'col', class: classes[at], 'aria-sort': sort?.key === key ? direction : undefined },
      heading(key),
    ),
  );
  const cellsOf = (row: JsonObject): Child =>
    columns.map((key, at) =>
      at === 0
        ? h('th', { scope: 'row' }, opener(row, 'name', plainText(row[key], key) || 'Untitled'))
        : h('td', { class: classes[at] }, valueNode(row[key], key)),
    );
  const body = h(
    'tbody',
    {},
    rows.map((row) => h('tr', {}, cellsOf(row))),
  );
  return h(
    'div',
    { class: 'table', role: 'group', 'aria-label': label, tabindex: 0 },
    h('table', {}, h('thead', {}, h('tr', {}, headings)), body),
  );
}
