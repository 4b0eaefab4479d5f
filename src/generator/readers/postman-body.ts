// A collection has examples where other formats have schemas. Only their shapes are kept.
import {
  ExactNumber,
  isJsonType,
  isObject,
  type JsonObject,
  mapValues,
  parseExact,
} from '../../runtime/json.ts';
import type { Body, Schema } from '../../runtime/types.ts';
import { asList, asObject, asProse, asText, compact } from '../loose.ts';

const DEEPEST = 12;
const STRING_OR_EXTRA = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\{[^{}]*\}\}|\/\/.*|\/\*[^]*?\*\//g;
/** Postman writes these in place of values when it imports OpenAPI. */
const PLACEHOLDERS = new Map<unknown, Schema>([
  ['<integer>', { type: 'integer' }],
  ['<long>', { type: 'integer', format: 'int64' }],
  ['<number>', { type: 'number' }],
  ['<double>', { type: 'number' }],
  ['<boolean>', { type: 'boolean' }],
]);
export const SCALAR: Schema = { type: ['string', 'number', 'boolean'] };

export function proseOf(description: unknown, length?: number): string | undefined {
  return asProse(isObject(description) ? description.content : description, length);
}

function shapeOf(example: unknown, depth = 0): Schema {
  if (example === null || depth > DEEPEST) return {};
  if (example instanceof ExactNumber)
    return example.digits.includes('.') ? { type: 'number' } : { type: 'integer', format: 'int64' };
  if (Array.isArray(example))
    return { type: 'array', items: shapeOf(example[0] ?? null, depth + 1) };
  if (isObject(example))
    return { type: 'object', properties: mapValues(example, (each) => shapeOf(each, depth + 1)) };
  // A variable in quotes may stand for text or for a number.
  if (typeof example === 'string' && /^\{\{.*\}\}$/.test(example)) return SCALAR;
  return PLACEHOLDERS.get(example) ?? { type: typeof example as 'string' | 'number' | 'boolean' };
}

/** Undefined if the text is not JSON, even without its comments and bare variables. */
export function shapeOfJson(text: unknown): Schema | undefined {
  const bare = asText(text)?.replace(STRING_OR_EXTRA, (token) =>
    token.startsWith('"') ? token : token.startsWith('{') ? 'null' : '',
  );
  try {
    return bare ? shapeOf(parseExact(bare)) : undefined;
  } catch {
    return undefined;
  }
}

function formOf(contentType: string, entries: unknown): Body | undefined {
  const fields = asList(entries)
    .map(asObject)
    .filter(({ key }) => asText(key));
  const schemaOf = ({ type, description }: JsonObject): Schema =>
    compact({
      ...(type === 'file' ? { format: 'file' } : SCALAR),
      description: proseOf(description),
    });
  const properties = Object.fromEntries(
    fields.map((field) => [String(field.key), schemaOf(field)]),
  );
  return fields.length > 0 ? { contentType, schema: { type: 'object', properties } } : undefined;
}

export function readBody(body: JsonObject, declared: string | undefined): Body | undefined {
  const json = declared && isJsonType(declared) ? declared : 'application/json';
  if (body.disabled) return undefined;
  if (body.mode === 'urlencoded')
    return formOf('application/x-www-form-urlencoded', body.urlencoded);
  if (body.mode === 'formdata') return formOf('multipart/form-data', body.formdata);
  if (body.mode === 'file')
    return { contentType: declared ?? '*/*', required: true, schema: { format: 'file' } };
  if (body.mode === 'graphql') {
    const variables = shapeOfJson(asObject(body.graphql).variables) ?? { type: 'object' };
    return {
      contentType: json,
      schema: { type: 'object', properties: { query: { type: 'string' }, variables } },
    };
  }
  if (body.mode !== 'raw' || !asText(body.raw)) return undefined;
  const language = asObject(asObject(body.options).raw).language;
  const shape = shapeOfJson(body.raw);
  const isJson = declared
    ? isJsonType(declared)
    : language === 'json' || Boolean(shape?.properties ?? shape?.items);
  if (isJson) return { contentType: json, schema: shape ?? {} };
  return {
    contentType: declared ?? (language === 'xml' ? 'application/xml' : 'text/plain'),
    schema: { type: 'string' },
  };
}
