import { isObject, valueAt, withValueAt } from '../json.ts';
import { shorten } from '../text.ts';
import type { Paging } from '../types.ts';
import { listPathOf } from './paging.ts';

/** Keeps the dotted paths, passing through lists. Gives undefined if none is there. */
function pick(value: unknown, paths: string[]): unknown {
  if (Array.isArray(value)) {
    const picked = value.map((item) => pick(item, paths));
    const isMissed = value.length > 0 && picked.every((item) => item === undefined);
    return isMissed ? undefined : picked.map((item) => item ?? {});
  }
  if (!isObject(value)) return undefined;
  const kept = Object.entries(value).flatMap(([key, each]) => {
    if (paths.includes(key)) return [[key, each]];
    const below = paths
      .filter((path) => path.startsWith(`${key}.`))
      .map((path) => path.slice(key.length + 1));
    const picked = below.length > 0 ? pick(each, below) : undefined;
    return picked === undefined ? [] : [[key, picked]];
  });
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** Paths start at the result's top, or at the items of its main list. */
export function selectFields(
  value: unknown,
  fields: string[],
  paging?: Paging,
): { value: unknown; note?: string } {
  const paths = fields.map((field) =>
    field
      .trim()
      .replace(/\[\*?\]/g, '')
      .replace(/^\$?\./, ''),
  );
  const list = listPathOf(value, paging);
  const items = list === undefined ? undefined : valueAt(value, list);
  // An envelope has few fields of its own, but a record with a list inside must not lose its own.
  const ofItems = paths.filter((path) => paging || pick(value, [path]) === undefined);
  const fromTop = pick(value, paths);
  const inList = list && (list === 'edges' ? ['edges.', 'edges.node.'] : [`${list}.`]);
  const widened = inList ? inList.flatMap((start) => ofItems.map((path) => start + path)) : [];
  const picked = widened.length > 0 ? pick(value, [...paths, ...widened]) : fromTop;
  if (picked !== undefined) return { value: picked };
  if (list && Array.isArray(items) && items.length === 0)
    return { value: withValueAt({}, list, []) };
  const sample: unknown = Array.isArray(items) ? items[0] : undefined;
  const names = [value, sample].flatMap((each) => (isObject(each) ? Object.keys(each) : []));
  return {
    value,
    note: `None of _fields is in the result. It has: ${shorten(names.join(', '), 500)}.`,
  };
}
