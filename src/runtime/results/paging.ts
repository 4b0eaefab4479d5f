import type { IncomingHttpHeaders } from 'node:http';
import { isObject, type JsonObject, valueAt, withValueAt } from '../json.ts';
import { resolve, schemaAt, typesOf } from '../schema/resolve.ts';
import { inputOf } from '../tools/input.ts';
import type { Operation, Paging } from '../types.ts';
import type { Outcome, Page } from './decode.ts';

/** The dotted path of a result's main list: the declared one, or else the longest near the top. */
export function listPathOf(value: unknown, paging?: Paging, levels = 2): string | undefined {
  if (Array.isArray(value)) return '';
  if (!isObject(value) || levels === 0) return undefined;
  if (paging?.items && Array.isArray(valueAt(value, paging.items))) return paging.items;
  const lengthAt = (path: string): number =>
    (valueAt(value, path) as unknown[] | undefined)?.length ?? 0;
  return Object.entries(value)
    .flatMap(([key, each]) => {
      const below = listPathOf(each, undefined, levels - 1);
      return below === undefined ? [] : [below ? `${key}.${below}` : key];
    })
    .sort((a, b) => lengthAt(b) - lengthAt(a))[0];
}

/** RFC 8288. An address may hold commas, and `rel` several words. */
export function nextLink(header: string): string | undefined {
  for (const [, url, parameters = ''] of header.matchAll(/<([^>]*)>([^<]*)/g)) {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;,]+))/i.exec(parameters) ?? [];
    if ((quoted ?? bare ?? '').toLowerCase().split(/\s+/).includes('next')) return url;
  }
  return undefined;
}

function nextPosition(paging: Paging, args: JsonObject, value: unknown): unknown {
  const { style, argument = '', next = '', size, total, more } = paging;
  const hasMore = more === undefined ? undefined : valueAt(value, more);
  if (hasMore === false) return undefined;
  if (style === 'cursor') return valueAt(value, next) || undefined;

  const items = valueAt(value, listPathOf(value, paging) ?? '');
  if (!Array.isArray(items) || items.length === 0) return undefined;
  const asked = size === undefined ? NaN : Number(valueAt(args, size));
  const count = total === undefined ? NaN : Number(valueAt(value, total) ?? NaN);
  // An API may cap the size of a page, so a short one ends the list only if nothing else is known.
  if (hasMore !== true && Number.isNaN(count) && items.length < asked) return undefined;
  if (style === 'keyset') return valueAt(items.at(-1), next);

  const { first = style === 'page' ? 1 : 0 } = paging;
  const position = Number(valueAt(args, argument) ?? first);
  const before = (position - first) * (style === 'page' ? asked || items.length : 1);
  if (hasMore !== true && before + items.length >= count) return undefined;
  return position + (style === 'page' ? 1 : items.length);
}

/** A cursor may come as a number where its argument is text, or the other way round. */
function asArgument(operation: Operation, path: string, position: unknown): unknown {
  const types = typesOf(resolve(schemaAt(inputOf(operation), path, {}) ?? {}, {}));
  if (types.includes('string')) return String(position);
  const isNumeric = types.length > 0 && Number.isSafeInteger(Number(position));
  return isNumeric ? Number(position) : position;
}

/** A field called `next` may turn out to hold a cursor, which must not be taken for a path. */
function addressIn(value: unknown, paging: Paging | undefined): string | undefined {
  const given = paging?.style === 'url' && valueAt(value, paging.next ?? '');
  return typeof given === 'string' && /^(https?:)?\/|\?/.test(given) ? given : undefined;
}

/** Where the list goes on. A `Link` header is followed whether or not the description has it. */
export function nextPage(
  operation: Operation,
  page: Page,
  url: URL,
  headers: IncomingHttpHeaders,
  { value, notes = [] }: Outcome,
): Pick<Outcome, 'next' | 'notes'> {
  const { paging } = operation;
  const header = String(headers.link ?? '');
  const link = nextLink(header) ?? addressIn(value, paging);
  if (link && URL.canParse(link, url.href)) {
    const next = new URL(link, url);
    if (next.origin !== url.origin) {
      return { notes: [...notes, 'There is more, but on another origin, which is not followed.'] };
    }
    return next.href === url.href ? {} : { next: { args: page.args, url: next.href } };
  }
  const endsByLink = page.url !== undefined || /rel="?(prev|first)/.test(header);
  if (!paging?.argument || paging.style === 'link' || paging.style === 'url' || endsByLink)
    return {};
  const position = nextPosition(paging, page.args, value);
  if (position == null || String(position) === String(valueAt(page.args, paging.argument)))
    return {};
  const args = withValueAt(
    page.args,
    paging.argument,
    asArgument(operation, paging.argument, position),
  );
  return { next: { args: args as JsonObject } };
}
