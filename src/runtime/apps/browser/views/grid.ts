import type { JsonObject } from '../../../json.ts';
import type { Call } from '../kit/call.ts';
import { button, type Child, h, icon } from '../kit/dom.ts';
import { Feed } from '../kit/feed.ts';
import { compare, countOf, isBlank, labelOf, plainText } from '../kit/format.ts';
import { empty, header } from '../kit/parts.ts';
import { columnsOf, type Sort, table } from '../kit/table.ts';

function matches(row: JsonObject, filter: string): boolean {
  const texts = Object.entries(row).map(
    ([key, value]) => `${plainText(value, key)} ${typeof value === 'object' ? '' : value}`,
  );
  const text = texts.join(' ').toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** Empty cells come last in both directions. */
function sorted(rows: JsonObject[], { key, descending }: Sort): JsonObject[] {
  return rows.toSorted(
    ({ [key]: a }, { [key]: b }) =>
      Number(isBlank(a)) - Number(isBlank(b)) || compare(a, b, key) * (descending ? -1 : 1),
  );
}

/** The arguments with which the API sorts by itself, if it can. */
function sortArguments(call: Call, { key, descending }: Sort): JsonObject | undefined {
  const argument = call.option('sort');
  const values = call.options('sortValues');
  const value = [key, key.replace(/_at$|At$/, '')].find((each) => values.includes(each));
  if (argument === undefined || value === undefined) return undefined;
  const [order, up, down] = call.options('order');
  if (order) return { [argument]: value, [order]: descending ? down : up };
  return values.includes(`-${value}`)
    ? { [argument]: descending ? `-${value}` : value }
    : undefined;
}

export function grid(call: Call): Child {
  const feed = new Feed(call);
  const query = call.option('query');
  let columns: string[] = [];
  let sort: Sort | undefined;
  let isSortedByApi = false;
  let shown = 0;

  const label = query ? 'Search' : 'Filter';
  const box = h('input', { type: 'search', 'aria-label': label, placeholder: label });
  const searched = (): string => (query ? String(feed.args[query] ?? '') : '');
  /** The API may match on more than it returns, so its answer is not filtered again. */
  const filter = (): string => (box.value === searched() ? '' : box.value.trim());
  box.value = searched();
  box.addEventListener('input', () => feed.refresh());
  box.addEventListener('keydown', ({ key, isComposing }) => {
    if (key === 'Enter' && query && !isComposing)
      void feed.restart({ [query]: box.value || undefined });
  });

  async function sortBy(key: string): Promise<void> {
    const wanted = { key, descending: sort?.key === key && !sort.descending };
    const changes = feed.more && sortArguments(call, wanted);
    if (changes && !(await feed.restart(changes))) return;
    sort = wanted;
    isSortedByApi = Boolean(changes);
    feed.refresh();
  }

  function heading(key: string): Child {
    const arrow = sort?.key === key && icon(sort.descending ? 'down' : 'up');
    return button({ 'data-key': key }, () => void sortBy(key), labelOf(key), arrow);
  }

  function draw(): Child {
    if (columns.length === 0) columns = columnsOf(feed.rows);
    const rows = filter() ? feed.rows.filter((row) => matches(row, filter())) : feed.rows;
    shown = rows.length;
    if (shown === 0) return empty(`No loaded item matches “${filter()}”.`);
    return table(sort && !isSortedByApi ? sorted(rows, sort) : rows, {
      label: call.title,
      columns,
      sort,
      heading,
    });
  }

  function summary(): string | undefined {
    const loaded = countOf(feed.rows.length, 'item');
    const hint = query && box.value !== searched() ? '. Enter searches them all.' : '';
    if (feed.rows.length === 0) return undefined;
    if (filter() || hint) return `${shown} of ${loaded}${feed.more ? ' so far' : ''}${hint}`;
    return sort && !isSortedByApi && feed.more ? `Sorted among ${loaded} so far` : undefined;
  }

  return [header(call.title, (feed.rows.length > 0 || query) && box), feed.show(draw, summary)];
}
