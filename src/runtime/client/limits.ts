// What keeps the server from overloading the API.
import type { IncomingHttpHeaders } from 'node:http';
import { Refusal } from '../errors.ts';
import { log } from '../log.ts';

/** Lets a number of requests run at once, and the rest in the order they came. */
export class Slots {
  #free: number;
  readonly #waiting: (() => void)[] = [];

  constructor(count: number) {
    this.#free = count;
  }

  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    }
  }
}

/** After a run of failed calls, refuses calls for a pause, then lets one through to try. */
export class Breaker {
  readonly #limit: number;
  readonly #pauseMs: number;
  #failures = 0;
  #closedUntil = 0;

  constructor(limit: number, pauseMs: number) {
    this.#limit = limit || Infinity;
    this.#pauseMs = pauseMs;
  }

  admit(): void {
    if (this.#failures < this.#limit) return;
    const left = this.#closedUntil - Date.now();
    if (left > 0) {
      throw new Refusal(
        `The API failed ${this.#failures} times in a row, so nothing was sent. Try again in ${Math.ceil(left / 1000)} s.`,
      );
    }
    this.#closedUntil = Date.now() + this.#pauseMs;
  }

  record(isHealthy: boolean): void {
    this.#failures = isHealthy ? 0 : this.#failures + 1;
    if (this.#failures < this.#limit) return;
    this.#closedUntil = Date.now() + this.#pauseMs;
    log('warn', 'circuit_open', { failures: this.#failures, pauseMs: this.#pauseMs });
  }
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** Reads seconds, a Unix time in seconds or milliseconds, a date, or a span such as `1m30s`. */
function delayOf(text: string, now: number): number | undefined {
  if (/^\d+(\.\d+)?$/.test(text)) {
    const value = Number(text);
    if (value > 1e12) return value - now;
    return value > 1e9 ? value * 1000 - now : value * 1000;
  }
  if (/^([\d.]+(ms|s|m|h))+$/.test(text)) {
    const spans = [...text.matchAll(/([\d.]+)(ms|s|m|h)/g)];
    return spans.reduce(
      (sum, [, count, unit = '']) => sum + Number(count) * (UNIT_MS[unit] ?? 0),
      0,
    );
  }
  return Number.isNaN(Date.parse(text)) ? undefined : Date.parse(text) - now;
}

/** How long the API asks us to hold back: by `Retry-After`, or by a quota that is used up. */
export function requestedDelay(
  status: number,
  headers: IncomingHttpHeaders,
  now = Date.now(),
): number | undefined {
  const find = (name: RegExp): string | undefined =>
    Object.entries(headers)
      .find(([key]) => name.test(key))?.[1]
      ?.toString();
  const combined = (key: string): string | undefined =>
    new RegExp(`\\b(?:${key})=(\\d+)`).exec(find(/^ratelimit$/) ?? '')?.[1];
  const remaining = find(/^(x-)?rate-?limit-remaining(-requests)?$/) ?? combined('r|remaining');
  const reset =
    find(/^(x-)?rate-?limit-reset-after$/) ??
    find(/^(x-)?rate-?limit-reset(-requests)?$/) ??
    combined('t|reset');
  const isSpent = status === 429 || (remaining !== undefined && Number(remaining) === 0);
  const text =
    (status >= 400 ? headers['retry-after'] : undefined) ?? (isSpent ? reset : undefined);
  const delay = text === undefined ? undefined : delayOf(text.trim(), now);
  return delay === undefined ? undefined : Math.max(0, delay);
}
