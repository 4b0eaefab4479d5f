import { isObject, type JsonObject } from '../../../json.ts';
import type { Call } from '../kit/call.ts';
import { type Child, h } from '../kit/dom.ts';
import { formatNumber, isQuantity, labelOf, magnitudeOf } from '../kit/format.ts';
import { bar, empty, header } from '../kit/parts.ts';
import { fieldsOf } from '../kit/record.ts';
import { columnsOf, table } from '../kit/table.ts';
import { recordOf } from './detail.ts';

type Figure = [key: string, value: unknown];

const LONG_FIGURE = 11;

function figuresOf(record: JsonObject): Figure[] {
  return Object.entries(record).filter(([key, value]) => isQuantity(value, key));
}

function tiles(figures: Figure[]): Child {
  const items = figures.map(([key, value]) => {
    const text = formatNumber(value);
    return h(
      'div',
      { class: text.length > LONG_FIGURE && 'long' },
      h('dt', {}, labelOf(key)),
      h('dd', {}, text),
    );
  });
  return items.length > 0 && h('dl', { class: 'tiles' }, items);
}

function breakdown(figures: Figure[]): Child {
  const largest = Math.max(...figures.map(([, value]) => magnitudeOf(value)));
  const items = figures.map(([key, value]) =>
    h(
      'li',
      {},
      h('span', {}, labelOf(key)),
      bar(magnitudeOf(value) / largest),
      h('b', {}, formatNumber(value)),
    ),
  );
  return h('ul', { class: 'bars' }, items);
}

function panel(key: string, value: unknown): Child {
  if (Array.isArray(value) && value.length > 0 && value.every(isObject)) {
    return table(value, { label: labelOf(key), columns: columnsOf(value) });
  }
  if (!isObject(value)) return undefined;
  const figures = figuresOf(value);
  if (figures.length === 0) return undefined;
  // Bars compare, so they are only for the parts of one whole.
  const isBreakdown = /\b(by|per|breakdown|counts)\b/i.test(labelOf(key));
  return [
    isBreakdown ? breakdown(figures) : tiles(figures),
    fieldsOf(
      value,
      figures.map(([name]) => name),
    ),
  ];
}

export function dashboard({ result, title }: Call): Child {
  const record = recordOf(result);
  if (Object.keys(record).length === 0)
    return [header(title), empty('Nothing to show. The API returned no figures.')];
  const figures = figuresOf(record);
  const panels = Object.entries(record)
    .map(([key, value]) => ({ key, content: panel(key, value) }))
    .filter(({ content }) => content);
  const sections = panels.map(({ key, content }) =>
    h('section', {}, h('h2', {}, labelOf(key)), content),
  );
  return [
    header(title),
    tiles(figures),
    sections.length > 0 && h('div', { class: 'panels' }, sections),
    fieldsOf(record, [...figures.map(([key]) => key), ...panels.map(({ key }) => key)]),
  ];
}
