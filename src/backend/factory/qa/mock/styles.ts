// Reads a value back from the wire, by the style that its description gives.
import { isDeepStrictEqual } from 'node:util';
import { isFlat } from './calls.ts';
import { isData, isJsonType, isScalar, parsedJson } from './data.ts';
import type { Parameter } from './endpoints.ts';

export type Pairs = [name: string, text: string][];
type Written = Pick<Parameter, 'name' | 'style' | 'explode' | 'mediaType'>;

const SEPARATORS = new Map([
  ['spaceDelimited', ' '],
  ['pipeDelimited', '|'],
  ['tabDelimited', '\t'],
]);

function says(text: string | undefined, value: unknown, { mediaType }: Written): boolean {
  if (text === undefined) return false;
  if (mediaType && (isJsonType(mediaType) || !isScalar(value)))
    return isDeepStrictEqual(parsedJson(text), value);
  return text === String(value);
}

function holdsParts(text: string, separator: string, value: unknown, explode: boolean): boolean {
  const parts = isData(value)
    ? Object.entries(value).flatMap((pair) => (explode ? [pair.join('=')] : pair))
    : [value].flat();
  return isDeepStrictEqual(text.split(separator), parts.join(separator).split(separator));
}

/** For a place in a path, or a header. */
export function textHolds(text: string | undefined, written: Written, value: unknown): boolean {
  const { name, style, explode, mediaType } = written;
  if (text === undefined || mediaType) return says(text, value, written);
  if (!isFlat(value)) return true;
  const matrix = explode && isData(value) ? ';' : `;${name}=`;
  const prefix = { label: '.', matrix }[style] ?? '';
  const separator = explode && prefix ? prefix : (SEPARATORS.get(style) ?? ',');
  return (
    text.startsWith(prefix) && holdsParts(text.slice(prefix.length), separator, value, explode)
  );
}

/** For a query, cookies or a form. */
export function pairsHold(pairs: Pairs, written: Written, value: unknown): boolean {
  const { name, style, explode, mediaType } = written;
  const all = (key: string): string[] =>
    pairs.filter(([each]) => each === key).map(([, text]) => text);
  if (mediaType || isScalar(value)) return all(name).some((text) => says(text, value, written));
  if (!isFlat(value)) return true;
  const isDeep = style === 'deepObject';
  if (isData(value) && (isDeep || explode)) {
    return Object.entries(value).every(([key, each]) =>
      all(isDeep ? `${name}[${key}]` : key).includes(String(each)),
    );
  }
  const items = [value].flat().map(String);
  if (isDeep) {
    const indexed = pairs.filter(([key]) => key.startsWith(`${name}[`)).map(([, text]) => text);
    return isDeepStrictEqual(indexed, items);
  }
  if (explode) return isDeepStrictEqual(all(name), items);
  const separator = SEPARATORS.get(style) ?? ',';
  return items.length === 0 || all(name).some((text) => holdsParts(text, separator, value, false));
}
