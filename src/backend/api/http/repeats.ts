import type { Actor } from '../../../contracts/identity.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { hashSecret } from '../../identity/credentials.ts';
import type { Store } from '../../store/store.ts';

const KEEP_MS = 24 * 60 * 60 * 1000;
const MAX_KEY_LENGTH = 255;

export interface Repeatable {
  actor: Actor;
  idempotencyKey: string;
  /** All that makes it this request and no other. */
  identity: string;
  /** The result holds a secret, and is not kept. */
  isSecret: boolean;
}

/** Runs a request with an `Idempotency-Key` at most once, and gives repeats the first result. */
export class Repeats {
  readonly #store: Store;
  readonly #running = new Map<string, Promise<unknown>>();

  constructor(store: Store) {
    this.#store = store;
  }

  async once(request: Repeatable, work: () => Promise<unknown>): Promise<unknown> {
    const { actor, idempotencyKey } = request;
    if (idempotencyKey.length > MAX_KEY_LENGTH)
      throw invalid(
        'Idempotency-Key',
        `An Idempotency-Key has at most ${MAX_KEY_LENGTH} characters.`,
      );
    // With the scopes, so that a narrow key cannot read what a wider one of its user's was told.
    const key = hashSecret(JSON.stringify([actor.id, actor.scopes, idempotencyKey]));
    const result = Promise.allSettled([this.#running.get(key)]).then(() =>
      this.#run(key, request, work),
    );
    this.#running.set(key, result);
    try {
      return await result;
    } finally {
      if (this.#running.get(key) === result) this.#running.delete(key);
    }
  }

  async #run(
    key: string,
    { actor, identity, isSecret }: Repeatable,
    work: () => Promise<unknown>,
  ): Promise<unknown> {
    const store = this.#store;
    const requestHash = hashSecret(identity);
    const earlier = await store.write(actor, async ({ db, now }) => {
      await db
        .deleteFrom('repeatedRequests')
        .where('createdAt', '<', new Date(Date.now() - KEEP_MS).toISOString())
        .execute();
      const found = await db
        .selectFrom('repeatedRequests')
        .selectAll()
        .where('key', '=', key)
        .executeTakeFirst();
      if (!found)
        await db
          .insertInto('repeatedRequests')
          .values({ key, requestHash, createdAt: now })
          .execute();
      return found;
    });
    if (earlier) {
      if (earlier.requestHash !== requestHash)
        throw new AppError('CONFLICT', 'That Idempotency-Key was used for another request.');
      if (earlier.result !== null) return (JSON.parse(earlier.result) as { value?: unknown }).value;
      const state = isSecret
        ? 'gave a secret, which is not shown again'
        : 'is still running, or was cut off';
      throw new AppError('CONFLICT', `The request with that Idempotency-Key ${state}.`);
    }
    const value = await work().catch(async (error: unknown) => {
      // A refusal has changed nothing, so the key can be used again.
      await store.write(actor, ({ db }) =>
        db.deleteFrom('repeatedRequests').where('key', '=', key).execute(),
      );
      throw error;
    });
    const result = isSecret ? null : JSON.stringify({ value });
    await store.write(actor, ({ db }) =>
      db.updateTable('repeatedRequests').set({ result }).where('key', '=', key).execute(),
    );
    return value;
  }
}
