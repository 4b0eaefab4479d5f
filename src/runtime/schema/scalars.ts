// The limits on strings and numbers. Each check gives what the value must be, if it is not.
import { shorten } from '../text.ts';
import type { Schema } from '../types.ts';

const DATE = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;
/** Only formats that a model gets wrong and that mean the same to every API. */
const FORMATS = new Map<string, [RegExp, string]>([
  ['date', [new RegExp(`^${DATE}$`), 'a date such as 2026-01-31']],
  ['date-time', [new RegExp(`^${DATE}[Tt ]\\d\\d:\\d\\d`), 'a time such as 2026-01-31T09:30:00Z']],
  ['uuid', [/^(urn:uuid:)?[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i, 'a UUID']],
  // Google's APIs use the URL-safe alphabet.
  ['byte', [/^[\w+/\r\n-]*={0,2}\s*$/, 'base64']],
  ['email', [/^[^@]+@[^@]+$/, 'an email address']],
]);
const INTEGER_RANGES = new Map<string, [bigint, bigint]>([
  ['int32', [-(2n ** 31n), 2n ** 31n - 1n]],
  ['int64', [-(2n ** 63n), 2n ** 63n - 1n]],
  ['uint64', [0n, 2n ** 64n - 1n]],
]);

/** An app's form checks these too, and has no safe way to try a pattern: so `matches` is given. */
export function stringFault(
  text: string,
  schema: Schema,
  matches: (pattern: string, text: string) => boolean,
): string | undefined {
  const { minLength = 0, maxLength = Infinity, pattern, format = '' } = schema;
  const length = minLength > 0 || text.length > maxLength ? Array.from(text).length : text.length;
  if (length < minLength) return `at least ${minLength} characters long`;
  if (length > maxLength) return `at most ${maxLength} characters long`;
  if (pattern !== undefined) {
    return matches(pattern, text) ? undefined : `a match for /${shorten(pattern, 200)}/`;
  }
  const [shape, example] = FORMATS.get(format) ?? [];
  return shape && !shape.test(text) ? example : undefined;
}

export function numberFault(digits: string, schema: Schema): string | undefined {
  const value = Number(digits);
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, format = '' } = schema;
  if (minimum !== undefined && value < minimum) return `at least ${minimum}`;
  if (maximum !== undefined && value > maximum) return `at most ${maximum}`;
  if (exclusiveMinimum !== undefined && value <= exclusiveMinimum)
    return `above ${exclusiveMinimum}`;
  if (exclusiveMaximum !== undefined && value >= exclusiveMaximum)
    return `below ${exclusiveMaximum}`;
  if (multipleOf && Math.abs(value / multipleOf - Math.round(value / multipleOf)) > 1e-6) {
    return `a multiple of ${multipleOf}`;
  }
  const [least, most] = INTEGER_RANGES.get(format) ?? [];
  if (least === undefined || most === undefined || !/^-?\d+$/.test(digits)) return undefined;
  return BigInt(digits) < least || BigInt(digits) > most ? `from ${least} to ${most}` : undefined;
}
