import { ExactNumber, isObject } from './json.ts';

const REDACTED = '[redacted]';
/** A shorter value occurs in ordinary text. */
const SHORTEST_SECRET = 4;
let secrets: string[] = [];

/** From now on the value is removed from results and logs, in the forms that an API may echo. */
export function keepSecret(value: string): void {
  if (value.length < SHORTEST_SECRET || secrets.includes(value)) return;
  const bytes = Buffer.from(value);
  const forms = [
    value,
    encodeURIComponent(bytes.toString()),
    new URLSearchParams({ '': value }).toString().slice(1),
    JSON.stringify(value).slice(1, -1),
    bytes.toString('base64'),
  ];
  secrets = [...new Set([...secrets, ...forms])].sort((a, b) => b.length - a.length);
}

export function redact(text: string): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text);
}

export function holdsSecret(content: string | Buffer): boolean {
  return secrets.some((secret) => content.includes(secret));
}

/** Works on parsed JSON, where no choice of escapes can hide a secret. */
export function redactValue(value: unknown): unknown {
  if (secrets.length === 0) return value;
  if (typeof value === 'string') return redact(value);
  if (typeof value === 'number' || value instanceof ExactNumber) {
    return secrets.includes(String(value)) ? REDACTED : value;
  }
  if (Array.isArray(value)) return value.map(redactValue);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [redact(key), redactValue(each)]),
  );
}
