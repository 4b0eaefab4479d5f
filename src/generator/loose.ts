// Real descriptions hold the wrong type anywhere, so each value is read for what it can be.
import { isObject, type JsonObject } from '../runtime/json.ts';
import { shorten } from '../runtime/text.ts';

export const asObject = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** A single value stands for a list of one. */
export const asList = (value: unknown): unknown[] => (value == null ? [] : [value].flat());

export function asText(value: unknown): string | undefined {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  return text || undefined;
}

export const asTexts = (value: unknown): string[] =>
  asList(value).flatMap((each) => asText(each) ?? []);

export function asFlag(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  return typeof value === 'string' && /^(true|false)$/i.test(value) ? /^t/i.test(value) : undefined;
}

const TAGS =
  /<\/?(p|a|b|i|u|em|strong|code|pre|ul|ol|li|br|div|span|note|important|h[1-6]|table|t[rdh]|fullname)\b[^<>]*>/gi;

const ENTITIES: Record<string, string> = {
  nbsp: ' ',
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  '#39': "'",
};

/** Text for a model, on one line: without markup, links' addresses, or characters that hide. */
export function asProse(value: unknown, length = 1000): string | undefined {
  const text = asText(value)
    ?.slice(0, length * 4)
    .replace(TAGS, ' ')
    .replace(/&(nbsp|amp|lt|gt|quot|#39);/g, (_whole, name: string) => ENTITIES[name] ?? '')
    .replace(/\p{Cc}\[[\d;]*m/gu, '')
    .replace(/\[([^[\]]*)\]\([^()\s]*\)/g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}]/gu, '')
    .trim();
  return text ? shorten(text, length) : undefined;
}

/** Without the keys whose value is undefined. */
export function compact<Shape extends object>(object: Shape): Shape {
  return Object.fromEntries(
    Object.entries(object).filter(([, value]) => value !== undefined),
  ) as Shape;
}

/** A media type goes into a header, so one that could not is no media type. */
export const isMediaType = (type: string): boolean => /^[\w*.+-]+\/[ -~]+$/.test(type);

export function looksSecret(name: string): boolean {
  return /api.?key|secret|passw(or)?d|authorization|(access|auth|api|bearer|session|private).?(token|key)|^(x-)?(token|key)$/i.test(
    name,
  );
}

/** A server's address, without a credential that was written into it. */
export function asServerUrl(text: string | undefined, base?: string): string | undefined {
  if (!text || /[{}]/.test(text) || !URL.canParse(text, base)) return undefined;
  const url = new URL(text, base);
  if (!/^https?:$/.test(url.protocol)) return undefined;
  const query = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !looksSecret(pair.split('=')[0] ?? ''));
  return url.origin + url.pathname + (query.length > 0 ? `?${query.join('&')}` : '');
}
