// What an operation is called with, and so what must arrive.
import type { CatalogEntry } from './contract.ts';
import { type Data, dataOf, isData, isJsonType, isScalar, Untestable } from './data.ts';
import type { Endpoint, Parameter } from './endpoints.ts';
import { flatten, sampleOf, typeOf } from './samples.ts';
import type { Schema, Schemas } from './schemas.ts';

export const FILE_TEXT = 'file content';
export const FILE = { filename: 'sample.bin', base64: btoa(FILE_TEXT) };
/** Text that arrives whole only if it is escaped. */
const AWKWARD: Record<string, string> = { query: 'a b&c=é+', path: 'a b?é' };

export interface Call {
  values: Map<Parameter, unknown>;
  body: unknown;
  /** As the tool takes them, without those that the overlay fixes. */
  args: Data;
}

/** OpenAPI's styles say nothing of values nested deeper than this. */
export function isFlat(value: unknown): boolean {
  return isScalar(value) || (value !== null && Object.values(value as object).every(isScalar));
}

function valueFor(schemas: Schemas, parameter: Parameter): unknown {
  const { name, place, isRequired, mediaType } = parameter;
  const schema = schemas.read(parameter.schema);
  const value = sampleOf(schemas, schema, { optionalLevels: 1, text: AWKWARD[place] });
  const isEmpty = value == null || value === '' || (!isScalar(value) && !Object.keys(value).length);
  if (!isRequired) return !isEmpty && (mediaType || isFlat(value)) ? value : undefined;
  if (isEmpty) throw new Untestable(`No valid value can be made for the parameter "${name}".`);
  return value;
}

function withFiles(schemas: Schemas, schema: Schema, value: unknown): unknown {
  const flat = flatten(schemas, schema);
  if (flat.format === 'binary') return FILE;
  if (Array.isArray(value))
    return value.map((item) =>
      flatten(schemas, dataOf(flat.items)).format === 'binary' ? FILE : item,
    );
  return value;
}

function multipartBody(schemas: Schemas, schema: Schema, sample: unknown): unknown {
  if (!isData(sample)) return FILE;
  const fields = dataOf(flatten(schemas, schema).properties);
  return Object.fromEntries(
    Object.entries(sample).map(([name, value]) => [
      name,
      withFiles(schemas, dataOf(fields[name]), value),
    ]),
  );
}

/** The ways in which a tool may take the body. `undefined` is none. */
function bodiesFor(schemas: Schemas, { content, isBodyRequired }: Endpoint): unknown[] {
  const types = Object.keys(content);
  const preferred = [/^application\/json\b/i, /[/+]json\b/i, /urlencoded/i, /^multipart/i, /./]
    .flatMap((shape) => types.filter((type) => shape.test(type)))
    .filter((type, index, all) => all.indexOf(type) === index);
  // JSON leaves nothing open, so the server has one try at it.
  const tried = isJsonType(preferred[0] ?? '') ? preferred.slice(0, 1) : preferred;
  const bodies = tried.flatMap((type) => {
    const schema = schemas.read(dataOf(content[type]).schema);
    const flat = flatten(schemas, schema);
    const isUntyped = !typeOf(flat) && !flat.enum && flat.branches === 1;
    const sample = isUntyped ? { key: 'value' } : sampleOf(schemas, schema, { optionalLevels: 2 });
    const holdsNothing =
      flat.additionalProperties === false && !Object.keys(dataOf(flat.properties)).length;
    if (sample === undefined || (holdsNothing && !isBodyRequired)) return [];
    if (isJsonType(type) || /urlencoded/i.test(type)) return [sample];
    if (/^multipart/i.test(type)) return [multipartBody(schemas, schema, sample)];
    return flat.format === 'binary' ? [FILE] : [sample, FILE, '<sample/>'];
  });
  if (bodies.length > 0) return bodies;
  if (isBodyRequired && types.length > 0)
    throw new Untestable('No valid value can be made for the body.');
  return [undefined];
}

/** Sets a dotted path, or with `undefined` removes it. */
function setAt(target: Data, path: string, value: unknown): void {
  const [key = '', ...rest] =
    path in target || (!path.startsWith('body.') && !isData(target[path.split('.')[0] ?? '']))
      ? [path]
      : path.split('.');
  if (rest.length > 0) {
    const inner = { ...dataOf(target[key]) };
    target[key] = inner;
    setAt(inner, rest.join('.'), value);
  } else if (value === undefined) delete target[key];
  else target[key] = value;
}

export function callsFor(
  schemas: Schemas,
  endpoint: Endpoint,
  { aliases = {} }: CatalogEntry,
  fixed: Data,
): Call[] {
  const nameOf = ({ place, name }: Parameter): string => aliases[`${place}:${name}`] ?? name;
  const given = endpoint.parameters.map((each) => [nameOf(each), valueFor(schemas, each)] as const);
  return bodiesFor(schemas, endpoint).map((body) => {
    const entries = [...given, ['body', body] as const].filter(([, value]) => value !== undefined);
    const [args, sent] = [Object.fromEntries(entries), Object.fromEntries(entries)];
    for (const [path, value] of Object.entries(fixed)) {
      setAt(sent, path, value);
      setAt(args, path, undefined);
    }
    const values = new Map(endpoint.parameters.map((each) => [each, sent[nameOf(each)]]));
    return { args, values, body: Object.keys(endpoint.content).length > 0 ? sent.body : undefined };
  });
}
