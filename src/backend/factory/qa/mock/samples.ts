// Values that a schema accepts.
import { isDeepStrictEqual } from 'node:util';
import type { Data } from './data.ts';
import { looseRegExp, numbers, strings } from './scalars.ts';
import type { Schema, Schemas } from './schemas.ts';

const MAX_DEPTH = 12;
const MAX_BRANCHES = 4;
const MAX_ITEMS = 100;
const MAX_OPTIONAL_FIELDS = 40;
/** Bounds the work on schemas that branch at every level. */
const MAX_STEPS = 3000;

interface Wish {
  /** To how many levels optional fields are filled in. */
  optionalLevels: number;
  /** A response has the read-only fields, and need not be valid. */
  isResponse?: boolean;
  /** Tried first for a plain string. */
  text?: string;
}

interface Place extends Wish {
  depth: number;
  nth: number;
  work: { steps: number };
}

const both = (one: unknown, other: unknown): unknown =>
  one && other ? { allOf: [one, other] } : (one ?? other);

/** One schema with the keywords of all its parts, taking the `branch`th of any alternatives. */
export function flatten(schemas: Schemas, given: Schema, branch = 0): Schema {
  const flat: Schema = {};
  const properties = new Map<string, unknown>();
  const required: string[] = [];
  const parts = new Set([given]);
  for (const { $ref, allOf = [], anyOf, items, ...own } of parts) {
    if ($ref) parts.add(schemas.at($ref));
    for (const part of allOf) parts.add(part as Schema);
    if (anyOf) parts.add(anyOf[branch % anyOf.length] as Schema);
    for (const [name, field] of Object.entries(own.properties ?? {}))
      properties.set(name, both(properties.get(name), field));
    required.push(...(own.required ?? []));
    const examples = [...(flat.examples ?? []), ...(own.examples ?? [])];
    Object.assign(flat, { ...own, ...flat, examples, items: both(flat.items, items) });
    flat.branches = Math.max(flat.branches ?? 1, anyOf?.length ?? 1);
  }
  return { ...flat, required, properties: Object.fromEntries(properties) as Schema['properties'] };
}

export function typeOf({ type = [], properties = {}, required = [] }: Schema): string | undefined {
  const hasFields = Object.keys(properties).length + required.length > 0;
  return [type].flat().find((name) => name !== 'null') ?? (hasFields ? 'object' : undefined);
}

function objectFor(schemas: Schemas, flat: Schema, place: Place): Data {
  const { required = [], minProperties = 0, maxProperties = MAX_OPTIONAL_FIELDS } = flat;
  const fields = new Map(Object.entries(flat.properties ?? {}) as [string, Schema][]);
  const others = (flat.additionalProperties || {}) as Schema;
  const inner = { ...place, optionalLevels: place.optionalLevels - 1, depth: place.depth + 1 };
  const filled = new Map<string, unknown>();
  const fill = (name: string): void => {
    const field = fields.get(name) ?? others;
    if (filled.has(name) || (!place.isResponse && schemas.isReadOnly(field))) return;
    const value = sampleAt(schemas, field, inner);
    if (value !== undefined) filled.set(name, value);
  };
  required.forEach(fill);
  const wanted = place.optionalLevels > 0 ? maxProperties : minProperties;
  for (const name of fields.keys()) if (filled.size < wanted) fill(name);
  if (filled.size < minProperties) fill('key');
  return Object.fromEntries(filled);
}

function listFor(schemas: Schemas, flat: Schema, place: Place): unknown[] {
  const { minItems = 0, maxItems = MAX_ITEMS, prefixItems = [] } = flat;
  const usual = prefixItems.length || (place.depth < 2 ? 2 : 1);
  const length = Math.min(Math.max(minItems, usual), maxItems, MAX_ITEMS);
  const items = Array.from({ length }, (_, nth) => {
    const item = (prefixItems[nth] ?? flat.items ?? {}) as Schema;
    return sampleAt(schemas, item, { ...place, depth: place.depth + 1, nth });
  }).filter((item) => item !== undefined);
  const isFirst = (item: unknown, index: number): boolean =>
    items.findIndex((other) => isDeepStrictEqual(other, item)) === index;
  return flat.uniqueItems ? items.filter(isFirst) : items;
}

function* guesses(schemas: Schemas, flat: Schema, place: Place): Generator<unknown> {
  const type = typeOf(flat);
  if (flat.enum) {
    const values = flat.enum.filter((value) => value !== null && value !== '');
    yield* [...values.slice(place.nth), ...flat.enum];
  } else if (type === 'object') {
    yield objectFor(schemas, flat, place);
    if (place.optionalLevels > 0) yield objectFor(schemas, flat, { ...place, optionalLevels: 0 });
  } else if (type === 'array') yield listFor(schemas, flat, place);
  else if (type === 'boolean') yield place.nth === 0;
  else if (type === 'integer' || type === 'number') yield* numbers(flat, place.nth);
  else {
    const isPlain = !flat.format && !flat.pattern && !flat.loosePattern;
    if (place.text && place.depth === 0 && isPlain) yield place.text;
    const pattern = looseRegExp(flat.loosePattern);
    for (const text of strings(flat, place.nth))
      if (pattern?.test(String(text)) ?? true) yield text;
  }
}

function sampleAt(schemas: Schemas, schema: Schema, place: Place): unknown {
  if (place.depth > MAX_DEPTH || place.work.steps++ > MAX_STEPS) return undefined;
  for (let branch = 0, branches = 1; branch < Math.min(branches, MAX_BRANCHES); branch++) {
    const flat = flatten(schemas, schema, branch);
    branches = Math.max(branches, flat.branches);
    for (const guess of guesses(schemas, flat, place))
      if (place.isResponse || !schemas.problemWith(guess, schema)) return guess;
  }
  return undefined;
}

/** Gives `undefined` when it finds none. */
export function sampleOf(schemas: Schemas, schema: Schema, wish: Wish): unknown {
  const attempt = (optionalLevels: number): unknown =>
    sampleAt(schemas, schema, { ...wish, optionalLevels, depth: 0, nth: 0, work: { steps: 0 } });
  try {
    return attempt(wish.optionalLevels) ?? attempt(0);
  } catch (error) {
    // A schema that is one of its own parts sends the validator round for ever.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
