// Rows that have a time, for the timeline and the calendar.
import { isObject, type JsonObject, valueAt } from '../../../json.ts';
import { type Child, h } from './dom.ts';
import { isCode, type Moment, momentOf, plainText, titleKeyOf } from './format.ts';
import { badge, isState } from './parts.ts';
import { opener } from './record.ts';

export function momentAt(row: JsonObject, path: string): Moment | undefined {
  const value = valueAt(row, path);
  // An event that takes a whole day often has `start.date` in place of `start.dateTime`.
  return momentOf(
    value ?? valueAt(row, path.replace(/\.date_?time$/i, '.date')),
    typeof value === 'number' ? 'time' : path,
  );
}

function telling(row: JsonObject): [string, unknown][] {
  return Object.entries(row).filter(([key, value]) => {
    const text = plainText(value, key);
    const isWords =
      typeof value === 'string' || (isObject(value) && titleKeyOf(value) !== undefined);
    return (
      isWords &&
      text &&
      !text.startsWith('http') &&
      !isCode(key) &&
      !momentOf(value, key) &&
      !/^(start|end)$/.test(key)
    );
  });
}

export function eventTitle(row: JsonObject): string {
  const key = titleKeyOf(row);
  const named =
    key !== undefined && !isCode(key)
      ? row[key]
      : (row.action ?? row.event ?? row.type ?? telling(row)[0]?.[1]);
  return plainText(named ?? row[key ?? '']) || 'Untitled';
}

export function eventState(row: JsonObject): string | undefined {
  return Object.entries(row).find(([key, value]) => isState(value, key))?.[1] as string | undefined;
}

/** Its name, which opens it, its state, and a line of what else is known. */
export function eventSummary(row: JsonObject): Child {
  const title = eventTitle(row);
  const state = eventState(row);
  const notes = telling(row)
    .map(([key, value]) => plainText(value, key))
    .filter((text) => text !== title && text !== state)
    .slice(0, 3);
  return h(
    'div',
    { class: 'event' },
    h('div', {}, opener(row, 'name', title), state && badge(state)),
    notes.length > 0 && h('p', { class: 'muted' }, notes.join(' · ')),
  );
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
