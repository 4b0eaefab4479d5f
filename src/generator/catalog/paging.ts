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

/** What the finders below look through. */
interface Clues {
  argument: (shape: RegExp) => Named | undefined;
  /** A field of the response that holds a single value. */
  field: (shape: RegExp) => Named | undefined;
  fields: Named[];
  headers: string[];
}

const isText = (named: Named | undefined): boolean =>
  typesOf(named?.schema ?? {}).includes('string');

function byCursor({ argument, field, fields }: Clues): Paging | undefined {
  const page = argument(/^page$/);
  // A page that is text, beside a field for the next one, is a cursor by another name.
  const cursor =
    argument(ARGUMENTS.cursor) ?? (isText(page) && field(/^nextpage$/) ? page : undefined);
  if (!cursor) return undefined;
  const vague = field(FIELDS.next);
  const isUrl = /ur[il]|link/i.test(`${vague?.schema.format} ${vague?.schema.description}`);
  const next =
    field(FIELDS.cursor) ??
    (isUrl ? undefined : vague) ??
    fields.find(({ key }) => key === cursor.key);
  return (
    next && {
      style: 'cursor',
      argument: cursor.path,
      next: next.path,
      more: field(FIELDS.more)?.path,
    }
  );
}

function byAddress({ field, fields, headers }: Clues): Paging | undefined {
  const vague = field(FIELDS.next);
  const url =
    field(FIELDS.url) ??
    fields.find(({ key }) => key.endsWith('linksnext')) ??
    (isText(vague) ? vague : undefined);
  if (url)
    return { style: 'url', next: url.schema.properties?.href ? `${url.path}.href` : url.path };
  return headers.includes('link') ? { style: 'link' } : undefined;
}

function byKeyset({ argument, field }: Clues): Paging | undefined {
  const keyset = argument(ARGUMENTS.keyset);
  // `after` is as often a time or an opaque cursor, so it counts only where it is said to be an id.
  if (
    !keyset ||
    (keyset.key === 'after' && !/\b(id|identifier)\b/i.test(keyset.schema.description ?? ''))
  )
    return undefined;
  const [size, more] = [argument(ARGUMENTS.size)?.path, field(FIELDS.more)?.path];
  return { style: 'keyset', argument: keyset.path, size, next: 'id', more };
}

function byCount(style: 'offset' | 'page', { argument, field }: Clues): Paging | undefined {
  const [found, size] = [argument(ARGUMENTS[style]), argument(ARGUMENTS.size)?.path];
  if (!found) return undefined;
  const { key, path, schema } = found;
  // `start` and `from` are as often times, so they count only as numbers beside a size.
  if (/^(start|from|startat)$/.test(key) && (!size || isText(found))) return undefined;
  const first = [schema.default, schema.minimum].find((each) => each === 0 || each === 1);
  return {
    style,
    argument: path,
    size,
    first,
    more: field(FIELDS.more)?.path,
    total: field(FIELDS.total)?.path,
  };
}

export function detectPaging(
  operation: Operation,
  draft: Draft,
  resolve: Resolve,
): Paging | undefined {
  if (operation.access !== 'read') return undefined;
  const response = resolve(draft.response ?? {});
  const fields = fieldsOf(response, resolve).map((field) => ({ ...field, key: keyOf(field.path) }));
  const lists = fields.filter(({ schema }) => isList(schema));
  if (fields.length > 0 && lists.length === 0) return undefined;

  const args = argumentsOf(operation, resolve);
  const clues: Clues = {
    argument: (shape) => args.find(({ key }) => shape.test(key)),
    field: (shape) =>
      fields.find(({ key, schema }) => shape.test(key) && !schema.properties && !isList(schema)),
    fields,
    headers: draft.responseHeaders ?? [],
  };
  const paging =
    byCursor(clues) ??
    byAddress(clues) ??
    byKeyset(clues) ??
    byCount('offset', clues) ??
    byCount('page', clues);
  const list =
    lists.find(({ key }) => FIELDS.items.test(key)) ?? (lists.length === 1 ? lists[0] : undefined);
  return paging && compact({ ...paging, items: list?.path });
}
