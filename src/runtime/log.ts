import { redactValue } from './secrets.ts';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

let threshold: LogLevel = 'info';

export function setLogLevel(level: LogLevel): void {
  threshold = level;
}

/** Writes a line of JSON on stderr at any log level, for a supervisor that waits for it. */
export function announce(level: LogLevel, event: string, fields: object = {}): void {
  const line = redactValue({ time: new Date().toISOString(), level, event, ...fields });
  process.stderr.write(`${JSON.stringify(line)}\n`);
}

export function log(level: LogLevel, event: string, fields?: object): void {
  if (LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(threshold)) announce(level, event, fields);
}
