// Tells how an operation pages from the names of its arguments and of its response's fields.
import { typesOf } from '../../runtime/schema/resolve.ts';
import { argumentName } from '../../runtime/tools/input.ts';
import type { Operation, Paging } from '../../runtime/types.ts';
import type { Draft } from '../description.ts';
import { compact } from '../loose.ts';
import { type Field, fieldsOf, isList, type Resolve } from './shapes.ts';

/** Each is matched against a name in lower case with only its letters. */
const ARGUMENTS = {
  cursor:
    /^(page|next|start|pagination|continuation)?(cursor|token|marker)$|^(after|next|nextpagetoken|continuation|scrollid|pageafter|continue)$/,
  keyset: /^(startingafter|startafter|sinceid|afterid|after|lastid|fromid)$/,
  offset: /^(page)?(offset|skip|start|startat|startindex|from)$/,
  page: /^(current)?page(number|num|no|index)?$/,
  size: /^(page)?(limit|size|count|top|take|first)$|^(items|results)?perpage$|^max(results|items|records)$/,
};
const FIELDS = {
  cursor:
    /(next(page)?|end|continuation|pagination)(cursor|token|marker)$|(cursors?|paging|page|meta|pagination)(after|next)$|^(meta|pagination)?(cursor|after|marker|scrollid|continuation)$|metadatacontinue$/,
  url: /next(page)?(url|uri|link|href)$|linksnext$/,
  next: /^(paging|pagination|meta|pages|page)?next(page)?$/,
  more: /has(more|next)(page|pages|items|results)?$|^more$|istruncated$/,
  total: /^(meta|pagination|paging|page)?total(count|items|results|records|elements|entries)?$/,
  items: /^(data|items|results|values?|records|entries|nodes|edges|content|elements|hits)$/,
};

interface Named extends Field {
  key: string;
}

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

function argumentsOf({ parameters = [], body }: Operation, resolve: Resolve): Named[] {
  const given = parameters.filter((each) => each.in !== 'path');
  const inBody = body ? fieldsOf(body.schema, resolve, 1) : [];
  return [
    ...given.map((each) => ({
      key: keyOf(each.name),
      path: argumentName(each),
      schema: resolve(each.schema),
    })),
    ...inBody.map(({ path, schema }) => ({ key: keyOf(path), path: `body.${path}`, schema })),
  ];
}

export function detectPaging(
  operation: Operation,
  draft: Draft,
  resolve: Resolve,
): Paging | undefined {
  if (operation.access !== 'read') return undefined;
  const response = resolve(draft.response ?? {});
  const args = argumentsOf(operation, resolve);
  const fields = fieldsOf(response, resolve).map((field) => ({ ...field, key: keyOf(field.path) }));
  const argument = (shape: RegExp): Named | undefined => args.find(({ key }) => shape.test(key));
  const field = (shape: RegExp): Named | undefined =>
    fields.find(({ key, schema }) => shape.test(key) && !schema.properties && !isList(schema));
  const lists = fields.filter(({ schema }) => isList(schema));
  const isKnown = fields.length > 0 || isList(response);
  if (isKnown && !isList(response) && lists.length === 0) return undefined;

  const list =
    lists.find(({ key }) => FIELDS.items.test(key)) ?? (lists.length === 1 ? lists[0] : undefined);
  const size = argument(ARGUMENTS.size)?.path;
  const paging = (style: Paging['style'], rest: Partial<Paging>): Paging =>
    compact({ style, items: list?.path, ...rest });
  const more = field(FIELDS.more)?.path;
  const [cursor, vague] = [argument(ARGUMENTS.cursor), field(FIELDS.next)];
  const isVagueUrl =
    vague && (!cursor || /ur[il]|link/i.test(`${vague.schema.format} ${vague.schema.description}`));
  const nextCursor =
    field(FIELDS.cursor) ??
    (isVagueUrl ? undefined : vague) ??
    fields.find(({ key }) => key === cursor?.key);
  if (cursor && nextCursor)
    return paging('cursor', { argument: cursor.path, next: nextCursor.path, more });
  const url =
    field(FIELDS.url) ??
    fields.find(({ key }) => key.endsWith('linksnext')) ??
    (isVagueUrl && typesOf(vague.schema).includes('string') ? vague : undefined);
  if (url)
    return paging('url', { next: url.schema.properties?.href ? `${url.path}.href` : url.path });
  if (draft.responseHeaders?.includes('link')) return paging('link', {});

  const keyset = argument(ARGUMENTS.keyset);
  // `after` is as often a time or an opaque cursor, so it counts only where it is said to be an id.
  const isById =
    keyset?.key !== 'after' || /\b(id|identifier)\b/i.test(keyset.schema.description ?? '');
  if (keyset && isById) return paging('keyset', { argument: keyset.path, size, next: 'id', more });
  for (const style of ['offset', 'page'] as const) {
    const found = argument(ARGUMENTS[style]);
    const isCount =
      found &&
      (/integer|number/.test(typesOf(found.schema).join()) || /offset|skip|page/.test(found.key));
    // `start` and `from` are as often times, so they count only beside a size.
    if (!isCount || (/^(start|from)$/.test(found.key) && !size)) continue;
    const first = [found.schema.default, found.schema.minimum].find(
      (each) => each === 0 || each === 1,
    ) as number | undefined;
    return paging(style, {
      argument: found.path,
      size,
      first,
      more,
      total: field(FIELDS.total)?.path,
    });
  }
  return undefined;
}
