// OpenAPI's dialects of schema as JSON Schema 2020-12, for a library to validate against.
import { validate } from '@cfworker/json-schema';
import type { Schema } from '@cfworker/json-schema';
import { type Data, dataOf, isData, isYes, listOf } from './data.ts';
import type { Documents } from './documents.ts';

export type { Schema };

const TYPES: Record<string, RegExp> = {
  string: /^(string|str|text|file|date|datetime|uuid)$/,
  integer: /^(integer|int|long|int32|int64)$/,
  number: /^(number|float|double|decimal)$/,
  boolean: /^bool(ean)?$/,
  array: /^(array|list)$/,
  object: /^object$/,
  null: /^null$/,
};
const NUMBERS = `minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength
  minItems maxItems minProperties maxProperties`.split(/\s+/);

function typesOf(raw: Data): string[] {
  const names = [raw.type ?? []].flat().map((name) => String(name).toLowerCase());
  const types = Object.keys(TYPES).filter((type) => names.some((name) => TYPES[type]?.test(name)));
  if (types.length > 0) return types;
  if (isData(raw.properties)) return ['object'];
  return raw.items ? ['array'] : [];
}

function isPattern(source: unknown): boolean {
  try {
    return typeof source === 'string' && Boolean(new RegExp(source, 'u'));
  } catch {
    return false;
  }
}

/** `enum: [1, 2]` on a string means "1" and "2", and the other way round. */
function inType(value: unknown, type: string | undefined): unknown {
  if (typeof value === 'object') return value;
  if (type === 'string') return String(value);
  if (type === 'boolean') return isYes(value);
  const isNumeric = /^(integer|number)$/.test(type ?? '') && Number.isFinite(Number(value));
  return isNumeric ? Number(value) : value;
}

function ownKeywords(raw: Data): Data {
  const types = typesOf(raw);
  const schema: Data = types.length > 0 ? { type: types } : {};
  for (const key of NUMBERS) {
    const number = /^(string|number)$/.test(typeof raw[key]) ? Number(raw[key]) : Number.NaN;
    if (Number.isFinite(number)) schema[key] = number;
  }
  if (raw.exclusiveMinimum === true) schema.exclusiveMinimum = schema.minimum;
  if (raw.exclusiveMaximum === true) schema.exclusiveMaximum = schema.maximum;
  if (!schema.multipleOf) delete schema.multipleOf;
  const values = 'const' in raw ? [raw.const] : listOf(raw.enum);
  const sole = types.length === 1 ? types[0] : undefined;
  if (values.length > 0) schema.enum = values.map((value) => inType(value, sole));
  if (typeof raw.format === 'string') schema.format = raw.format;
  const media = raw.contentEncoding ? undefined : raw.contentMediaType;
  const isRaw = typeof media === 'string' && !/json|^text/.test(media);
  if (isRaw || raw.type === 'file' || raw.format === 'file') schema.format = 'binary';
  // A pattern may be valid only without the `u` flag, which the validator always sets.
  if (typeof raw.pattern === 'string')
    schema[isPattern(raw.pattern) ? 'pattern' : 'loosePattern'] = raw.pattern;
  if (isYes(raw.uniqueItems)) schema.uniqueItems = true;
  if (isYes(raw.readOnly)) schema.readOnly = true;
  schema.examples = [raw.example, ...listOf(raw.examples), raw.default].filter(
    (each) => each != null,
  );
  return schema;
}

export class Schemas {
  readonly #documents: Documents;
  readonly #read = new Map<unknown, Schema>();
  /** Read when first asked for, since schemas refer to one another in circles. */
  readonly #lookup = new Proxy<Record<string, Schema>>(
    {},
    { get: (_target, ref) => this.at(String(ref)) },
  );

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  at(ref: string): Schema {
    return this.read(this.#documents.at(ref));
  }

  read(raw: unknown): Schema {
    if (!isData(raw)) return {};
    const known = this.#read.get(raw);
    if (known) return known;
    const schema: Data = ownKeywords(raw);
    this.#read.set(raw, schema);
    const all = (list: unknown): Schema[] => listOf(list).map((each) => this.read(each));
    if (typeof raw.$ref === 'string') schema.$ref = raw.$ref;
    if (isData(raw.items)) schema.items = this.read(raw.items);
    const tuple = all(raw.prefixItems ?? raw.items);
    if (tuple.length > 0) schema.prefixItems = tuple;
    if (raw.additionalProperties === false) schema.additionalProperties = false;
    if (isData(raw.additionalProperties))
      schema.additionalProperties = this.read(raw.additionalProperties);
    // Alternatives overlap so often that `oneOf` is read as `anyOf`.
    const choices = [all(raw.oneOf), all(raw.anyOf)].filter((list) => list.length > 0);
    const parts = [...all(raw.allOf), ...choices.map((anyOf) => ({ anyOf }))];
    if (parts.length > 0) schema.allOf = parts;
    const fields = Object.entries(dataOf(raw.properties));
    if (fields.length > 0)
      schema.properties = Object.fromEntries(fields.map(([name, each]) => [name, this.read(each)]));
    const flagged = fields.filter(([, each]) => isYes(dataOf(each).required)).map(([name]) => name);
    const required = [...listOf(raw.required).map(String), ...flagged].filter(
      (name) => !this.isReadOnly(this.read(dataOf(raw.properties)[name])),
    );
    if (required.length > 0) schema.required = required;
    return schema;
  }

  isReadOnly(given: Schema): boolean {
    const parts = new Set([given]);
    for (const { $ref, allOf = [], readOnly } of parts) {
      if (readOnly) return true;
      for (const part of $ref ? [...allOf, this.at($ref)] : allOf) parts.add(part as Schema);
    }
    return false;
  }

  /** The first thing wrong with `value`, if anything is. */
  problemWith(value: unknown, schema: Schema): string | undefined {
    if (value === undefined) return 'no value fits';
    const error = validate(value, schema, '2020-12', this.#lookup).errors.at(-1);
    return error && `${error.instanceLocation}: ${error.error}`;
  }
}
