import { redact } from './redaction.ts';

type Fields = Record<string, unknown>;

function withStacks(_key: string, value: unknown): unknown {
  return value instanceof Error ? (value.stack ?? value.message) : value;
}

/** One JSON line on stderr, since stdout carries protocols. */
function write(level: string, message: string, fields?: Fields): void {
  const entry = { time: new Date().toISOString(), level, message, ...fields };
  process.stderr.write(`${redact(JSON.stringify(entry, withStacks))}\n`);
}

export const log = {
  info: (message: string, fields?: Fields): void => write('info', message, fields),
  warn: (message: string, fields?: Fields): void => write('warn', message, fields),
  error: (message: string, fields?: Fields): void => write('error', message, fields),
};

/** For work that nobody awaits: a failure is logged, and does not end the process. */
export function inBackground(what: string, work: Promise<unknown>): void {
  work.catch((error: unknown) => log.error(`${what} failed`, { error }));
}
