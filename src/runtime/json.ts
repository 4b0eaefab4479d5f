// JSON that keeps every digit of a number, and objects that take any key.

export type JsonObject = Record<string, unknown>;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const MANY_DIGITS = /\d[\d.]{15}/;
/** Stands before a number that passes through `JSON` as a string. No text can foresee it. */
const MARK = `exact${Math.random().toString(36).slice(2)}:`;
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');

/** A number that a double would round. Plain `JSON.stringify` writes it as a string. */
export class ExactNumber {
  readonly digits: string;

  constructor(digits: string) {
    this.digits = digits;
  }

  toString(): string {
    return this.digits;
  }

  toJSON(): string {
    return this.digits;
  }
}

function wouldRound(token: string): boolean {
  if (token.startsWith('"') || token.length < 16) return false;
  if (/^-?\d+$/.test(token)) return !Number.isSafeInteger(Number(token));
  return String(Number(token)) !== token.replace(/\.?0+$/, '');
}

export function parseExact(text: string): unknown {
  if (!MANY_DIGITS.test(text)) return JSON.parse(text);
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    wouldRound(token) ? `"${MARK}${token}"` : token,
  );
  if (marked.length === text.length) return JSON.parse(text);
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK)
      ? new ExactNumber(value.slice(MARK.length))
      : value,
  );
}

export function stringifyExact(value: unknown): string {
  function mark(this: JsonObject, key: string, converted: unknown): unknown {
    const original = this[key];
    return original instanceof ExactNumber ? MARK + original.digits : converted;
  }
  return (JSON.stringify(value, mark) ?? 'null').replace(MARKED, '$1');
}

export function isObject(value: unknown): value is JsonObject {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !(value instanceof ExactNumber);
}

/** Reads a key that the object has itself, so that `constructor` is a name like any other. */
export function own<Value>(
  from: Record<string, Value> | undefined,
  key: string,
): Value | undefined {
  return from && Object.hasOwn(from, key) ? from[key] : undefined;
}

export function mapValues<From, To>(
  object: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, each]) => [key, change(each, key)]));
}

/** A key that has dots in it, such as `@odata.nextLink`, wins over a path. */
function firstStep(from: unknown, path: string): [key: string, rest: string] {
  const dot = path.indexOf('.');
  if (dot < 0 || (isObject(from) && Object.hasOwn(from, path))) return [path, ''];
  return [path.slice(0, dot), path.slice(dot + 1)];
}

export function valueAt(from: unknown, path: string): unknown {
  if (path === '') return from;
  if (!isObject(from) && !Array.isArray(from)) return undefined;
  const [key, rest] = firstStep(from, path);
  return valueAt(own(from as JsonObject, key), rest);
}

/** A copy with `value` at the dotted path. */
export function withValueAt(into: unknown, path: string, value: unknown): unknown {
  if (path === '') return value;
  const object = isObject(into) ? into : {};
  const [key, rest] = firstStep(object, path);
  return { ...object, [key]: withValueAt(own(object, key), rest, value) };
}

export function isJsonType(contentType: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(contentType);
}
