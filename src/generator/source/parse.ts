import { messageOf } from '../../backend/base/errors.ts';
import { MAX_DEPTH, placeIn, refusal, tooDeep } from './limits.ts';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_LONG_INTEGER = new RegExp(
  String.raw`${STRING}|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])`,
  'g',
);
const STRING_OR_EXTRA = new RegExp(String.raw`${STRING}|//.*|/\*[^]*?\*/|,(?=\s*[\]}])`, 'g');

/** An integer that a double would round is read as its digits, which is how an int64 is given. */
function quoteLongIntegers(text: string): string {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return text;
  return text.replace(STRING_OR_LONG_INTEGER, (token) =>
    token.startsWith('"') || Number.isSafeInteger(Number(token)) ? token : `"${token}"`,
  );
}

/** The keys down to a value that lies too deep. */
function pathTooDeep(value: unknown, depth: number): string[] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (depth > MAX_DEPTH) return [];
  for (const key in value) {
    const below = pathTooDeep((value as Record<string, unknown>)[key], depth + 1);
    if (below) return [key, ...below];
  }
  return undefined;
}

/** Comments and trailing commas have one meaning, so they are passed over. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(quoteLongIntegers(text));
  } catch {
    const blank = (token: string): string =>
      token.startsWith('"') ? token : token.replace(/./g, ' ');
    const bare = text.replace(STRING_OR_EXTRA, blank);
    // Parsed as it stands first, so that an error's position is true.
    JSON.parse(bare);
    return JSON.parse(quoteLongIntegers(bare));
  }
}

/** Reads JSON or YAML. An error names its place. */
export async function parseData(name: string, text: string): Promise<unknown> {
  const parseYaml = async (): Promise<unknown> => (await import('./yaml.ts')).parseYaml(name, text);
  if (!/^\s*([[{]|\/[/*])/.test(text)) return parseYaml();
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (cause) {
    // YAML in its flow style starts like JSON, but does not quote its first key.
    if (/^\s*\{\s*[\w']/.test(text)) return parseYaml();
    const [, reason, offset] =
      /^(.*?)(?: in JSON)?(?: at position (\d+).*)?$/s.exec(messageOf(cause)) ?? [];
    const place =
      offset === undefined ? (await import('./yaml.ts')).firstFault(text) : Number(offset);
    throw refusal(
      `${name} is not valid JSON, at ${placeIn(text, place)}: ${reason?.replace(/, (\.\.\.)?".*/s, '')}`,
      cause,
    );
  }
  const path = pathTooDeep(value, 0);
  if (path) throw tooDeep(name, `${path.slice(0, 12).join('/')}/…`);
  return value;
}
