import { hasCode } from '../backend/base/errors.ts';

/** What could move a terminal's cursor, or reorder or hide text. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cf}]/gu;

export const JSON_HELP = 'print one JSON value and nothing else';

export interface OutputOptions {
  json?: boolean;
}

/** A reader such as `head` may leave early. */
export function allowClosedOutput(): void {
  process.stdout.on('error', (error) => {
    if (!hasCode(error, 'EPIPE')) throw error;
  });
}

export function visible(text: string): string {
  return text.replaceAll(UNPRINTABLE, (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);
}

export function printText(text: string): void {
  process.stdout.write(`${visible(text)}\n`);
}

/** For the person, beside the result. */
export function printNote(text: string): void {
  process.stderr.write(`${visible(text)}\n`);
}

export function printResult({ json }: OutputOptions, value: unknown, text: string): void {
  if (json) process.stdout.write(`${JSON.stringify(value)}\n`);
  else printText(text);
}

/** Does not wait for idle connections and timers, only for a slow reader of our output. */
export async function exitWhenFlushed(): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((resolve) => stream.write('', resolve));
  }
  process.exit();
}
