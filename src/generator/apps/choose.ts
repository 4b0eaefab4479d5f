import { argumentName } from '../../runtime/tools/input.ts';
import type { AppBinding, AppKind, Operation, Schema } from '../../runtime/types.ts';
import type { Resolve } from '../catalog/shapes.ts';
import { type Fit, LIST_VIEWS } from './lists.ts';
import { type Field, fieldsOf, isMeasure, named, phraseOf, plain, timesOf } from './roles.ts';

const FIGURES =
  /\b(stat|statistic|summary|overview|dashboard|metric|usage|analytic|report|total)s?\b/;
/** What may stand beside a list without making its envelope a record. */
const BESIDE_A_LIST =
  /\b(total|count|page|pages|pagination|paging|limit|offset|size|next|prev|previous|cursor|token|more|meta|metadata|links?|object|kind|url|ok|success|status|etag|incomplete|start|max)\b/;
const ENVELOPE_LEVELS = 2;

interface Rows {
  path: string;
  fields: Field[];
}

/** The list of records that a response is, or that it merely wraps. */
function rowsIn(
  given: Schema,
  resolve: Resolve,
  declared = '',
  levels = ENVELOPE_LEVELS,
): Rows | undefined {
  const schema = plain(given, resolve);
  if (schema.items) {
    const fields = fieldsOf(schema.items, resolve);
    return fields.length > 0 ? { path: '', fields } : undefined;
  }
  if (levels === 0 && !declared) return undefined;
  const fields = fieldsOf(schema, resolve);
  const [first, ...rest] = declared.split('.');
  const payload = declared
    ? fields.filter(({ key }) => key === first)
    : fields.filter(({ name, schema: { items } }) =>
        items ? name !== 'links' : !BESIDE_A_LIST.test(name),
      );
  // One label may say what the list is about, as a currency does beside prices.
  const isRecord = !declared && named(fields, /^(id|name|title)$/);
  if (payload.length > 2 || isRecord) return undefined;
  const found = payload.flatMap(({ key, schema: inner }) => {
    const rows = rowsIn(inner, resolve, rest.join('.'), Math.max(levels - 1, 0));
    return rows ? { ...rows, path: rows.path ? `${key}.${rows.path}` : key } : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

function subjectOf({ path, graphql }: Operation): string {
  const steps = path.split('/').filter((step) => step && !step.startsWith('{'));
  return phraseOf(graphql?.field ?? steps.at(-1) ?? '');
}

function recordKind(operation: Operation, response: Schema, resolve: Resolve): AppKind | undefined {
  const top = fieldsOf(response, resolve);
  const [only, ...others] = top.filter(({ name }) => name !== 'ok' && name !== 'success');
  const fields =
    only?.schema.properties && others.length === 0 ? fieldsOf(only.schema, resolve) : top;
  const own = fields.filter(isMeasure).length;
  const inner = fields.flatMap(({ schema }) => fieldsOf(schema, resolve)).filter(isMeasure).length;
  const isMostlyFigures =
    own >= 3 && own * 2 >= fields.length && !named(fields, /^(id|name|title)$/);
  if (isMostlyFigures || (own + inner >= 2 && FIGURES.test(subjectOf(operation))))
    return 'dashboard';
  // One or two values read better as a line of the reply.
  return fields.length >= 3 ? 'detail' : undefined;
}

/**
 * The app that suits an operation, if one does. `wanted` is its owner's choice, which holds unless
 * the described list has no field to draw that view from.
 */
export function chooseApp(
  operation: Operation,
  response: Schema | undefined,
  resolve: Resolve,
  wanted?: AppKind,
): AppBinding | undefined {
  const { access, body, paging, parameters = [] } = operation;
  function bind(kind: AppKind, given: Fit['options'] = {}): AppBinding {
    const known = Object.entries(given).flatMap(([key, value]) =>
      value?.length ? [[key, value] as const] : [],
    );
    return known.length > 0 ? { kind, options: Object.fromEntries(known) } : { kind };
  }

  // A list's view calls its tool again to page, which a write must never do.
  if (access !== 'read') {
    const hasFields = body
      ? fieldsOf(body.schema, resolve).some(({ schema }) => !schema.readOnly)
      : operation.graphql && parameters.length > 0;
    return wanted === 'form' || (access === 'write' && hasFields) ? bind('form') : undefined;
  }
  if (wanted === 'detail' || wanted === 'dashboard') return bind(wanted);

  const rows = response && (rowsIn(response, resolve, paging?.items) ?? rowsIn(response, resolve));
  const isList = rows !== undefined || paging?.items !== undefined || wanted === 'grid';
  if (!isList) {
    const kind = response && recordKind(operation, response, resolve);
    return kind && bind(kind);
  }
  const fields = rows?.fields ?? [];
  const list = {
    subject: subjectOf(operation),
    fields,
    times: timesOf(fields, resolve),
    parameters: parameters
      .filter((each) => each.in === 'query' || each.in === 'variable')
      .filter((each) => !Object.hasOwn(operation.fixed ?? {}, argumentName(each)))
      .map((each) => ({
        key: argumentName(each),
        name: phraseOf(each.name),
        schema: plain(each.schema, resolve),
      })),
  };
  const fits = LIST_VIEWS.map(([kind, fitOf]) => ({ kind, fit: fitOf(list) }));
  const best =
    fits.find(({ kind, fit }) => fit && kind === wanted) ?? fits.find(({ fit }) => fit?.isNatural);
  const position = best?.kind === 'grid' ? paging?.argument : undefined;
  return (
    best && bind(best.kind, { items: rows?.path ?? paging?.items, position, ...best.fit?.options })
  );
}
