// OpenAPI's `style` and `explode`, which follow RFC 6570.
import { isJsonType, isObject, stringifyExact } from '../json.ts';
import type { Encoding, Style } from '../types.ts';

type Escape = (text: string) => string;

const DELIMITERS: Partial<Record<Style, string>> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
};

/** Escapes all but unreserved characters. The buffer mends lone surrogates, which would throw. */
export function percentEncode(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString()).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Keeps reserved characters and escapes, but for those that would end the value or change it. */
function encodeKeepingReserved(text: string): string {
  return text.replace(/%(?![\da-f]{2})|[^%:/?@!$'()*,;=]+/gi, percentEncode);
}

export function asText(value: unknown): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : stringifyExact(value);
}

function inMediaType(value: unknown, contentType: string): string {
  return isJsonType(contentType) ? stringifyExact(value) : asText(value);
}

function entriesOf(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined && value !== null);
}

/** A list's items, or an object's keys and values, in a row. */
function partsOf(value: unknown, explode: boolean, escape: Escape): string[] {
  if (Array.isArray(value)) return value.map((item) => escape(asText(item)));
  if (!isObject(value)) return [escape(asText(value))];
  const pairs = entriesOf(value).map(([key, each]) => [escape(key), escape(asText(each))]);
  return explode ? pairs.map((pair) => pair.join('=')) : pairs.flat();
}

function deepPairs(name: string, value: unknown): [string, string][] {
  if (!isObject(value) && !Array.isArray(value)) return [[name, asText(value)]];
  return Object.entries(value).flatMap(([key, each]) => deepPairs(`${name}[${key}]`, each));
}

/** The names and values for a query, a cookie or a form, escaped by `escape`. */
export function formPairs(
  name: string,
  value: unknown,
  encoding: Encoding,
  escape: Escape,
): [string, string][] {
  const { style = 'form', explode = style === 'form', contentType } = encoding;
  const escapeValue =
    encoding.allowReserved && escape === percentEncode ? encodeKeepingReserved : escape;
  const escaped = (pairs: [string, unknown][]): [string, string][] =>
    pairs.map(([key, each]) => [escape(key), escapeValue(asText(each))]);
  if (contentType) return escaped([[name, inMediaType(value, contentType)]]);
  if (style === 'deepObject') return escaped(deepPairs(name, value));
  if (explode && Array.isArray(value)) return escaped(value.map((item) => [name, item]));
  if (explode && isObject(value)) {
    return entriesOf(value).flatMap(([key, each]) =>
      escaped([each].flat().map((one) => [key, one])),
    );
  }
  const parts = partsOf(value, false, escapeValue);
  const delimiter = DELIMITERS[style];
  return parts.length > 0 ? [[escape(name), parts.join(delimiter ? escape(delimiter) : ',')]] : [];
}

/** The text for a place in a path, or for a header. */
export function expand(name: string, value: unknown, encoding: Encoding, escape: Escape): string {
  const { style = 'simple', explode = false, contentType } = encoding;
  if (contentType) return escape(inMediaType(value, contentType));
  const parts = partsOf(value, explode, escape);
  if (style === 'label') return `.${parts.join(explode ? '.' : ',')}`;
  if (style === 'matrix') {
    const named = (text: string): string => `;${escape(name)}${text && `=${text}`}`;
    if (!explode) return named(parts.join(','));
    return parts.map((part) => (isObject(value) ? `;${part}` : named(part))).join('');
  }
  const delimiter = DELIMITERS[style];
  return parts.join(delimiter ? escape(delimiter) : ',');
}
