import { Validator } from '@cfworker/json-schema';
import type { OutputUnit } from '@cfworker/json-schema';
import type { JsonObject } from '../../../contracts/common.ts';
import { isObject, listOr, mapSubschemas, objectOr } from './json-schema.ts';

const MAX_PROBLEMS = 8;
/** These only say that something inside failed, which has an error of its own. */
const WRAPPERS = new Set(['properties', 'items', 'prefixItems', 'allOf', '$ref', 'false']);

const validators = new WeakMap<JsonObject, Validator>();

/** Servers differ on what a `format` allows, so that is left to them. */
function withoutFormats(schema: unknown): unknown {
  if (!isObject(schema)) return schema;
  const { format: _format, ...rest } = schema;
  return mapSubschemas(rest, withoutFormats);
}

function errorsIn(schema: JsonObject, input: JsonObject): OutputUnit[] {
  try {
    let validator = validators.get(schema);
    if (!validator) {
      validator = new Validator(withoutFormats(schema) as JsonObject, '2020-12', false);
      validators.set(schema, validator);
    }
    return validator.validate(input).errors;
  } catch {
    // The schema is broken, not the arguments. The server has the last word.
    return [];
  }
}

function describe(errors: OutputUnit[]): string {
  // A known property that fails is also reported as an unknown one.
  const failed = errors.filter(({ keyword }) => keyword === 'properties');
  const isEcho = ({ keyword, error }: OutputUnit): boolean =>
    keyword === 'additionalProperties' &&
    failed.some((other) => other.error.split('"')[1] === error.split('"')[1]);
  const causes = errors.filter((error) => !WRAPPERS.has(error.keyword) && !isEcho(error));
  const lines = (causes.length > 0 ? causes : errors).map(({ instanceLocation, error }) => {
    const place = instanceLocation.replace(/^#\/?/, '').replaceAll('/', '.');
    const cause = error.replace('does not match additional properties schema', 'is not known');
    return place ? `${place}: ${cause}` : cause;
  });
  return [...new Set(lines)].slice(0, MAX_PROBLEMS).join('\n');
}

function parsedOr(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Models often quote a number, or send null for what they mean to leave out. */
function mended(schema: JsonObject, input: JsonObject): JsonObject {
  const entries = Object.entries(input).flatMap(([name, value]) => {
    const { type } = objectOr(objectOr(schema.properties)[name]);
    const types = [type].flat();
    if (type === undefined) return [[name, value]];
    const isOptional = !listOr(schema.required).includes(name);
    if (value === null && isOptional && !types.includes('null')) return [];
    if (typeof value !== 'string' || types.includes('string')) return [[name, value]];
    const parsed = parsedOr(value);
    const isRounded = Number.isInteger(parsed) && !Number.isSafeInteger(parsed);
    return [[name, isRounded ? value : parsed]];
  });
  return Object.fromEntries(entries) as JsonObject;
}

/** `problem` says what is wrong, place by place, and is absent when the arguments fit. */
export function checkArguments(
  schema: JsonObject,
  given: JsonObject,
): { input: JsonObject; problem?: string } {
  if (errorsIn(schema, given).length === 0) return { input: given };
  const input = mended(schema, given);
  const errors = errorsIn(schema, input);
  return errors.length === 0 ? { input } : { input: given, problem: describe(errors) };
}
