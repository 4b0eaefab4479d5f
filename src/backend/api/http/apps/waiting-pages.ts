import { randomBytes } from 'node:crypto';

export const LIFETIME_MS = 5 * 60_000;
export const MAX_WAITING_PAGES = 200;
const MAX_WAITING_CHARS = 64 * 2 ** 20;

export interface Page {
  /** The only host, with its port, at which it is served. */
  host: string;
  html: string;
  policy: string;
}

/** Pages that have an address and have not been loaded. Past the caps, the oldest make way. */
export class WaitingPages {
  readonly #pages = new Map<string, Page & { expiresAt: number }>();
  #chars = 0;

  /** Gives the page's path. */
  add(page: Page): string {
    const path = `/${randomBytes(24).toString('base64url')}`;
    this.#pages.set(path, { ...page, expiresAt: Date.now() + LIFETIME_MS });
    this.#chars += page.html.length;
    for (const oldest of this.#pages.keys()) {
      if (this.#pages.size <= MAX_WAITING_PAGES && this.#chars <= MAX_WAITING_CHARS) break;
      this.#remove(oldest);
    }
    setTimeout(() => this.#remove(path), LIFETIME_MS).unref();
    return path;
  }

  take(host: string | undefined, path: string): Page | undefined {
    const page = this.#pages.get(path);
    if (!page || page.host !== host) return undefined;
    this.#remove(path);
    // A timer stands still while the machine sleeps.
    return page.expiresAt > Date.now() ? page : undefined;
  }

  #remove(path: string): void {
    this.#chars -= this.#pages.get(path)?.html.length ?? 0;
    this.#pages.delete(path);
  }
}
