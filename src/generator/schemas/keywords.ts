// A schema's own keywords, from any dialect: Swagger 2, OpenAPI 3.0, or JSON Schema draft 3 and later.
import { isObject, type JsonObject } from '../../runtime/json.ts';
import type { JsonType, Schema } from '../../runtime/types.ts';
import { asFlag, asList, asProse, asText, asTexts } from '../loose.ts';

const TYPES = new Map<string, JsonType>([
  ...(['string', 'number', 'integer', 'boolean', 'object', 'array'] as const).map(
    (type) => [type, type] as const,
  ),
  ...['int', 'long', 'int32', 'int64'].map((name) => [name, 'integer'] as const),
  ...['float', 'double', 'decimal'].map((name) => [name, 'number'] as const),
  ...['file', 'str', 'text', 'date', 'datetime', 'uuid'].map((name) => [name, 'string'] as const),
  ['bool', 'boolean'],
  ['list', 'array'],
]);
const COUNTS = [
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
] as const;

function asNumber(value: unknown): number | undefined {
  const number = Number(asText(value));
  return Number.isFinite(number) ? number : undefined;
}

function typeOfValue(value: unknown): JsonType {
  if (Array.isArray(value)) return 'array';
  return value === null ? 'null' : (typeof value as JsonType);
}

/** YAML turns `enum: [1, 2]` into numbers whatever the type says, and people quote numbers. */
function inType(value: unknown, types: JsonType[]): unknown {
  const isNumeric = types.includes('integer') || types.includes('number');
  if (types.length === 0 || types.includes(typeOfValue(value))) return value;
  if (typeof value === 'number' && isNumeric) return value;
  if (typeof value === 'object') return undefined;
  if (types.includes('string')) return String(value);
  if (types.includes('boolean')) return asFlag(value);
  const number = isNumeric ? asNumber(value) : undefined;
  return number !== undefined && Math.abs(number) > Number.MAX_SAFE_INTEGER ? value : number;
}

function readTypes(raw: JsonObject, names: string[]): JsonType[] {
  const types = [...new Set(names.flatMap((name) => TYPES.get(name) ?? []))];
  if (types.length > 0 || raw.type !== undefined) return types;
  if (isObject(raw.properties)) return ['object'];
  return raw.items === undefined ? [] : ['array'];
}

function readBounds(raw: JsonObject, schema: Schema): void {
  for (const [bound, exclusive] of [
    ['minimum', 'exclusiveMinimum'],
    ['maximum', 'exclusiveMaximum'],
  ] as const) {
    const [closed, open] = [asNumber(raw[bound]), asNumber(raw[exclusive])];
    if (closed !== undefined) schema[raw[exclusive] === true ? exclusive : bound] = closed;
    if (open !== undefined) schema[exclusive] = open;
  }
  const step = asNumber(raw.multipleOf);
  if (step && step > 0) schema.multipleOf = step;
  for (const key of COUNTS) {
    const count = asNumber(raw[key]);
    if (count !== undefined && Number.isInteger(count) && count >= 0) schema[key] = count;
  }
}

/** A pattern in another engine's dialect would refuse good values, so it is left to the API. */
function readPattern(value: unknown): string | undefined {
  if (typeof value !== 'string' || /^\/.*\/[a-z]*$|\\[AZzhQ]|\[:\w+:\]|&&/.test(value))
    return undefined;
  try {
    new RegExp(value, /\\[pP]/.test(value) ? 'u' : '');
    return value;
  } catch {
    return undefined;
  }
}

export function readKeywords(raw: JsonObject): Schema {
  const schema: Schema = {};
  const names = asTexts(raw.type).map((name) => name.toLowerCase());
  const types = readTypes(raw, names);
  const values = 'const' in raw ? [raw.const] : asList(raw.enum);
  const saysNull = names.includes('null') || (Array.isArray(raw.type) && raw.type.includes(null));
  if (types.length > 0) schema.type = types.length > 1 ? types : types[0];
  else if (saysNull || (values.length === 1 && values[0] === null)) schema.type = 'null';
  const isNullable = saysNull || asFlag(raw.nullable ?? raw['x-nullable']) || values.includes(null);
  if (isNullable && schema.type !== 'null') schema.nullable = true;

  const description = asProse(raw.description);
  if (description) schema.description = description;
  const isRaw =
    raw.contentMediaType !== undefined &&
    raw.contentEncoding === undefined &&
    !/json|^text/.test(asText(raw.contentMediaType) ?? '');
  const format =
    names.includes('file') || raw.format === 'file' || isRaw ? 'binary' : asProse(raw.format, 40);
  if (format) schema.format = format;
  else if (names.includes('long') || names.includes('int64')) schema.format = 'int64';

  const allowed = values.filter((value) => value !== null).map((value) => inType(value, types));
  const distinct = [...new Set(allowed)].filter((value) => value !== undefined);
  const isOpen = isObject(raw['x-ms-enum']) && raw['x-ms-enum'].modelAsString === true;
  if (distinct.length > 0 && !isOpen) schema.enum = distinct;
  else if (distinct.length > 0)
    schema.description = asProse(`${description ?? ''} Such as ${asTexts(distinct).join(', ')}.`);
  const fallback =
    raw.default == null || format === 'password' ? undefined : inType(raw.default, types);
  if (fallback !== undefined) schema.default = fallback;
  if (asFlag(raw.readOnly)) schema.readOnly = true;
  if (asFlag(raw.uniqueItems)) schema.uniqueItems = true;
  const pattern = readPattern(raw.pattern);
  if (pattern) schema.pattern = pattern;
  readBounds(raw, schema);
  return schema;
}
