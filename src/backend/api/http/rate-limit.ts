import type { RateLimit } from '../../../contracts/common.ts';
import { AppError } from '../../base/errors.ts';

const WINDOW_MS = 60_000;

/** Counts each caller's requests in this process, a minute at a time, so that any burst is fine. */
export class RateLimiter {
  readonly #windows = new Map<string, { used: number; endsAt: number }>();

  /** Throws RATE_LIMITED, with the limit in `details`, once the minute's requests are used up. */
  take(caller: string, limit: number): RateLimit {
    const now = Date.now();
    // They are in the order of their ends.
    for (const [key, { endsAt }] of this.#windows) {
      if (endsAt > now) break;
      this.#windows.delete(key);
    }
    const window = this.#windows.get(caller) ?? { used: 0, endsAt: now + WINDOW_MS };
    this.#windows.set(caller, window);
    const resetAt = new Date(window.endsAt).toISOString();
    if (++window.used <= limit) return { limit, remaining: limit - window.used, resetAt };
    const retryAfterSeconds = Math.ceil((window.endsAt - now) / 1000);
    throw new AppError(
      'RATE_LIMITED',
      `That is more than ${limit} requests in a minute. Try again in ${retryAfterSeconds} s.`,
      {
        details: { limit, remaining: 0, resetAt, retryAfterSeconds },
      },
    );
  }
}
