// Checks arguments and readies them for the wire in one walk: an int64 given as digits becomes a
// number and read-only fields go, also inside whichever alternative matches.
import { Refusal } from '../errors.ts';
import { ExactNumber, isObject, type JsonObject, own, stringifyExact } from '../json.ts';
import { shorten } from '../text.ts';
import type { Definitions, JsonType, Schema } from '../types.ts';
import { matches } from './patterns.ts';
import { isInt64, resolve, typesOf } from './resolve.ts';
import { numberFault, stringFault } from './scalars.ts';

const MAX_DEPTH = 200;
/** Alternatives within alternatives multiply the work. */
const MAX_STEPS = 1_000_000;
const FAULTS_SHOWN = 10;
const DIGITS = /^-?(0|[1-9]\d*)$/;

interface Place {
  path: string;
  depth: number;
  faults: string[];
  /** The named schemas that are being applied to this very value, which must not come round again. */
  applying: string[];
}

const quote = (value: unknown): string => shorten(stringifyExact(value), 80);
const listOf = (values: unknown[]): string => shorten(values.map(quote).join(', '), 600);

function hasType(value: unknown, type: JsonType): boolean {
  if (value instanceof ExactNumber) {
    return type === 'number' || (type === 'integer' && DIGITS.test(value.digits));
  }
  if (type === 'integer') return Number.isInteger(value);
  if (type === 'array') return Array.isArray(value);
  if (type === 'object') return isObject(value);
  return type === 'null' ? value === null : typeof value === type;
}

/** Changes a value's type only where no digit is lost and the meaning is plain. */
function adapt(value: unknown, schema: Schema): unknown {
  const types = typesOf(schema);
  if (types.length === 0 || types.some((type) => hasType(value, type))) return value;
  if (value instanceof ExactNumber && types.includes('string')) return value.digits;
  if (typeof value !== 'string' || !DIGITS.test(value) || !types.includes('integer')) return value;
  if (!Number.isSafeInteger(Number(value))) return new ExactNumber(value);
  return isInt64(schema) ? Number(value) : value;
}

function isAmong(value: unknown, values: unknown[]): boolean {
  if (value instanceof ExactNumber) return values.some((each) => String(each) === value.digits);
  if (typeof value !== 'object') return values.includes(value);
  return values.some((each) => JSON.stringify(each) === JSON.stringify(value));
}

function isFile(value: unknown): boolean {
  if (!isObject(value)) return typeof value === 'string';
  return typeof value.base64 === 'string' || typeof value.path === 'string';
}

function inside({ path, depth, faults }: Place, key: string | number): Place {
  const step = typeof key === 'number' ? `[${key}]` : `${path && '.'}${shorten(key, 80)}`;
  return { path: path + step, depth: depth + 1, faults, applying: [] };
}

class Walk {
  readonly #definitions: Definitions;
  #steps = 0;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  value(given: unknown, declared: Schema, at: Place): unknown {
    if (at.depth + at.applying.length > MAX_DEPTH || ++this.#steps > MAX_STEPS) {
      throw new Refusal(`The arguments are too large, or nested over ${MAX_DEPTH} levels deep.`);
    }
    const { ref } = declared;
    if (ref !== undefined && at.applying.includes(ref)) return given;
    const place = ref === undefined ? at : { ...at, applying: [...at.applying, ref] };
    const schema = resolve(declared, this.#definitions);
    if (given === null && schema.nullable) return null;

    let value = adapt(given, schema);
    const wanted = this.#fault(value, schema);
    if (wanted) {
      place.faults.push(`${place.path} must be ${wanted}, not ${quote(given)}.`);
      return value;
    }
    if (Array.isArray(value)) value = this.#list(value, schema, place);
    else if (isObject(value)) value = this.#object(value, schema, place);
    for (const part of schema.allOf ?? []) value = this.value(value, part, place);
    return schema.anyOf ? this.#choice(value, schema.anyOf, place) : value;
  }

  #fault(value: unknown, schema: Schema): string | undefined {
    if (schema.format === 'file') {
      return isFile(value) ? undefined : 'a file: {"filename", "base64"}, or a path';
    }
    const types = typesOf(schema);
    if (schema.enum && !isAmong(value, schema.enum)) return `one of ${listOf(schema.enum)}`;
    if (types.length > 0 && !types.some((type) => hasType(value, type))) {
      return `of type ${types.join(' or ')}`;
    }
    if (schema.enum) return undefined;
    if (typeof value === 'string') return stringFault(value, schema, matches);
    if (typeof value === 'number' && types.includes('integer') && Math.abs(value) >= 2 ** 53) {
      return 'a string of digits, since a number this large is rounded on its way';
    }
    const isNumber = typeof value === 'number' || value instanceof ExactNumber;
    return isNumber ? numberFault(String(value), schema) : undefined;
  }

  #list(items: unknown[], schema: Schema, place: Place): unknown[] {
    const { minItems = 0, maxItems = Infinity, uniqueItems } = schema;
    const { path, faults } = place;
    if (items.length < minItems) faults.push(`${path} needs at least ${minItems} items.`);
    if (items.length > maxItems) faults.push(`${path} takes at most ${maxItems} items.`);
    if (uniqueItems && new Set(items.map(stringifyExact)).size < items.length) {
      faults.push(`${path} must not repeat an item.`);
    }
    return items.map((item, at) =>
      this.value(item, schema.prefixItems?.[at] ?? schema.items ?? {}, inside(place, at)),
    );
  }

  #object(object: JsonObject, schema: Schema, place: Place): JsonObject {
    const { properties = {}, additionalProperties: other = {}, required = [] } = schema;
    const resolved = (key: string): Schema =>
      resolve(own(properties, key) ?? {}, this.#definitions);
    const kept: [string, unknown][] = [];
    for (const [key, value] of Object.entries(object)) {
      const field = own(properties, key) ?? other;
      // Models often write null for an argument that they mean to leave out.
      const isOmitted = value === null && place.depth === 0 && !resolved(key).nullable;
      if (value === undefined || isOmitted || resolved(key).readOnly) continue;
      if (field) {
        kept.push([key, this.value(value, field, inside(place, key))]);
      } else {
        const known = listOf(Object.keys(properties)) || 'none';
        place.faults.push(`${inside(place, key).path} is unknown. The names here are: ${known}.`);
      }
    }
    const result = Object.fromEntries(kept);
    for (const key of required) {
      const field = resolved(key);
      if (Object.hasOwn(result, key) || field.readOnly) continue;
      const kind = field.enum ? `one of ${listOf(field.enum)}` : typesOf(field).join(' or ');
      place.faults.push(`${inside(place, key).path} is required${kind && ` (${kind})`}.`);
    }
    const { minProperties = 0, maxProperties = Infinity } = schema;
    const { path, faults } = place;
    if (kept.length < minProperties) faults.push(`${path} needs at least ${minProperties} fields.`);
    if (kept.length > maxProperties) faults.push(`${path} takes at most ${maxProperties} fields.`);
    return result;
  }

  /** Of the alternatives that match, the one that names most of the value's fields is meant. */
  #choice(value: unknown, choices: Schema[], place: Place): unknown {
    const keys = isObject(value) ? Object.keys(value) : [];
    const fit = (choice: Schema): number => {
      const schema = resolve(choice, this.#definitions);
      const isOwnType = typesOf(schema).some((type) => hasType(value, type));
      return Number(isOwnType) + keys.filter((key) => own(schema.properties, key)).length;
    };
    const ranked = choices.map((each) => ({ each, fit: fit(each) })).sort((a, b) => b.fit - a.fit);
    const failures: string[] = [];
    for (const { each } of ranked) {
      const faults: string[] = [];
      const result = this.value(value, each, { ...place, faults });
      if (faults.length === 0) return result;
      failures.push(`(${shorten(faults.slice(0, 3).join(' '), 500)})`);
    }
    const closest = [...new Set(failures)].slice(0, 3).join(' or ');
    place.faults.push(`${place.path} fits none of its ${choices.length} forms. Fix ${closest}`);
    return value;
  }
}

/** Throws a refusal that lists what to fix. */
export function conformArguments(
  args: JsonObject,
  schema: Schema,
  definitions: Definitions,
): JsonObject {
  const faults: string[] = [];
  const result = new Walk(definitions).value(args, schema, {
    path: '',
    depth: 0,
    faults,
    applying: [],
  });
  if (faults.length === 0) return result as JsonObject;
  const lines = faults.slice(0, FAULTS_SHOWN).map((fault) => `- ${fault}`);
  if (faults.length > FAULTS_SHOWN) lines.push(`- And ${faults.length - FAULTS_SHOWN} more.`);
  throw new Refusal(`Nothing was sent. Fix the arguments and call again:\n${lines.join('\n')}`);
}
