// Guesses at a string or a number, the likeliest first. The validator picks among them.
import { sample, stringMatching } from 'fast-check';
import type { Schema } from './schemas.ts';

const MAX_TEXT = 10_000;
const WORDS = ['alpha', 'beta', 'gamma', 'delta'];
const FORMATS = new Map(
  Object.entries({
    'date-time': '2024-05-06T07:08:09Z',
    date: '2024-05-06',
    time: '07:08:09Z',
    duration: 'P1D',
    email: 'someone@example.com',
    hostname: 'example.com',
    ipv4: '192.0.2.1',
    ipv6: '2001:db8::1',
    uri: 'https://example.com/a',
    url: 'https://example.com/a',
    uuid: '3f2b8c1e-5a4d-4e6f-9b7a-1c2d3e4f5a6b',
    byte: 'YWxwaGE=',
    int32: '7',
    int64: '7',
    'json-pointer': '/a',
  }),
);

const matches = new Map<string, string[]>();

function generated(pattern: RegExp): string[] {
  try {
    const texts = sample(stringMatching(pattern, { size: 'small' }), { seed: 1, numRuns: 40 });
    // A header loses spaces at its ends, and a path cannot hold dots alone.
    return texts
      .flatMap((text) => [text, `${text}a`])
      .filter((text) => /^[ -~]+$/.test(text) && text === text.trim() && !/^\.+$/.test(text));
  } catch {
    // It has a lookahead, or the like, that values cannot be made from.
    return [];
  }
}

function matching(pattern: RegExp): string[] {
  const texts = matches.get(pattern.source) ?? generated(pattern);
  matches.set(pattern.source, texts);
  return texts;
}

export function looseRegExp(source: unknown): RegExp | undefined {
  try {
    return typeof source === 'string' ? new RegExp(source) : undefined;
  } catch {
    return undefined;
  }
}

/** `nth` makes the items of a list differ. */
export function* strings(schema: Schema, nth: number): Generator<unknown> {
  const { minLength = 0, maxLength = MAX_TEXT, format = '' } = schema;
  const fit = (text: string): string =>
    text.padEnd(Math.min(minLength, MAX_TEXT), text.at(-1)).slice(0, maxLength);
  if (FORMATS.has(format)) yield FORMATS.get(format);
  yield fit(WORDS[nth] ?? `item${nth}`);
  yield* schema.examples ?? [];
  yield* [String(nth + 1), 'A', 'a'].map(fit);
  const pattern = looseRegExp(schema.pattern ?? schema.loosePattern);
  yield* FORMATS.values();
  if (pattern) yield* matching(pattern);
}

export function numbers(schema: Schema, nth: number): number[] {
  const low = Number(schema.exclusiveMinimum ?? schema.minimum ?? 0);
  const high = Number(schema.exclusiveMaximum ?? schema.maximum ?? low + 2);
  const step = schema.multipleOf ?? 1;
  const first = Math.ceil(low / step) * step;
  const guesses = [2 + nth, first + step * (nth + 1), first, high, high - 1, (low + high) / 2];
  return guesses.filter((guess) => Math.abs(guess) <= Number.MAX_SAFE_INTEGER);
}
