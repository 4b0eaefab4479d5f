import { randomBytes } from 'node:crypto';
import { SYSTEM } from '../../../identity/access.ts';
import { hashSecret } from '../../../identity/credentials.ts';
import type { Store } from '../../../store/store.ts';
import { LIFETIME_MS, MAX_WAITING_PAGES } from './waiting-pages.ts';
import type { Page } from './waiting-pages.ts';

/** For all nodes together. */
const MAX_PAGES = 5 * MAX_WAITING_PAGES;

/** Waiting pages that any node can serve, once. */
export class StoredPages {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Gives the page's path. */
  async add(page: Page): Promise<string> {
    const path = `/${randomBytes(24).toString('base64url')}`;
    const row = {
      hash: hashSecret(page.host + path),
      page: JSON.stringify(page),
      expiresAt: new Date(Date.now() + LIFETIME_MS).toISOString(),
    };
    await this.#store.write(SYSTEM, async ({ db, now }) => {
      const newest = db
        .selectFrom('waitingPages')
        .select('hash')
        .where('expiresAt', '>', now)
        .orderBy('expiresAt', 'desc')
        .limit(MAX_PAGES - 1);
      await db.deleteFrom('waitingPages').where('hash', 'not in', newest).execute();
      await db.insertInto('waitingPages').values(row).execute();
    });
    return path;
  }

  async take(host: string | undefined, path: string): Promise<Page | undefined> {
    const hash = hashSecret(`${host}${path}`);
    // A stranger's guess must not take the write lock.
    const waiting = this.#store.db
      .selectFrom('waitingPages')
      .select('hash')
      .where('hash', '=', hash);
    if (!(await waiting.executeTakeFirst())) return undefined;
    const row = await this.#store.write(SYSTEM, ({ db }) =>
      db.deleteFrom('waitingPages').where('hash', '=', hash).returningAll().executeTakeFirst(),
    );
    return row && Date.parse(row.expiresAt) > Date.now()
      ? (JSON.parse(row.page) as Page)
      : undefined;
  }
}
