// What the OAuth server keeps: clients, requests under way, codes and tokens. Any node can read it.
import type { Adapter, AdapterPayload } from 'oidc-provider';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { SYSTEM } from '../access.ts';
import { hashSecret } from '../credentials.ts';
import { emitSignedOut } from '../sign-ins.ts';

/** Anyone may register, so a client that nobody lets in is dropped. */
const UNAPPROVED_CLIENT_SECONDS = 24 * 3600;

export async function keepClient(db: Db, clientId: string): Promise<void> {
  await db
    .updateTable('oauthRecords')
    .set({ expiresAt: null })
    .where((where) => where.and({ model: 'Client', id: hashSecret(clientId) }))
    .execute();
}

/** An id is often the token itself, so only its hash is stored. */
export class OAuthRecords implements Adapter {
  readonly #store: Store;
  readonly #model: string;
  readonly #replayed: () => Error;

  constructor(store: Store, model: string, replayed = () => new Error('It has been used.')) {
    this.#store = store;
    this.#model = model;
    this.#replayed = replayed;
  }

  async upsert(
    id: string,
    { jti: _id, ...payload }: AdapterPayload,
    expiresIn?: number,
  ): Promise<void> {
    // Each request asks the person afresh, so no browser is remembered.
    if (this.#model === 'Session') return;
    const key = this.#keyOf(id);
    const text = JSON.stringify(payload);
    const values = {
      grantId: payload.grantId ?? null,
      payload: this.#store.team?.key.seal(`oauth/${key.id}`, text) ?? text,
      expiresAt: new Date(
        Date.now() + (expiresIn ?? UNAPPROVED_CLIENT_SECONDS) * 1000,
      ).toISOString(),
    };
    await this.#store.write(SYSTEM, async ({ db, now }) => {
      await db.deleteFrom('oauthRecords').where('expiresAt', '<', now).execute();
      await db
        .insertInto('oauthRecords')
        .values({ ...key, ...values })
        .onConflict((conflict) => conflict.columns(['model', 'id']).doUpdateSet(values))
        .execute();
    });
  }

  async find(id: string): Promise<AdapterPayload | undefined> {
    const { db, team } = this.#store;
    const row = await db
      .selectFrom('oauthRecords')
      .selectAll()
      .where((where) => where.and(this.#keyOf(id)))
      .executeTakeFirst();
    if (!row || (row.expiresAt && Date.parse(row.expiresAt) < Date.now())) return undefined;
    // What was moved over from a single user's store is not sealed.
    const isSealed = team && !row.payload.startsWith('{');
    const text = isSealed ? team.key.unseal(`oauth/${row.id}`, row.payload) : row.payload;
    return {
      ...(JSON.parse(text) as AdapterPayload),
      ...(this.#model !== 'Client' && { jti: id }),
      ...(row.consumedAt && { consumed: Math.floor(Date.parse(row.consumedAt) / 1000) }),
    };
  }

  /** Only sessions and devices are found these ways, and neither is kept. */
  async findByUid(): Promise<undefined> {}
  async findByUserCode(): Promise<undefined> {}

  /** Of two nodes that are given the same code at once, one gets it. */
  async consume(id: string): Promise<void> {
    const { numUpdatedRows } = await this.#store.write(SYSTEM, ({ db, now }) =>
      db
        .updateTable('oauthRecords')
        .set({ consumedAt: now })
        .where((where) => where.and(this.#keyOf(id)))
        .where('consumedAt', 'is', null)
        .executeTakeFirstOrThrow(),
    );
    if (numUpdatedRows === 0n) throw this.#replayed();
  }

  async destroy(id: string): Promise<void> {
    await this.#store.write(SYSTEM, ({ db }) =>
      db
        .deleteFrom('oauthRecords')
        .where((where) => where.and(this.#keyOf(id)))
        .execute(),
    );
  }

  /** A grant's id is that of its credential. */
  async revokeByGrantId(grantId: string): Promise<void> {
    await this.#store.write(SYSTEM, async (tx) => {
      await tx.db
        .deleteFrom('oauthRecords')
        .where((where) => where.and({ model: this.#model, grantId }))
        .execute();
      if (this.#model !== 'RefreshToken') return;
      const ended = await tx.db
        .deleteFrom('credentials')
        .where((where) => where.and({ id: grantId, kind: 'grant' }))
        .returning('userId')
        .executeTakeFirst();
      if (ended)
        await emitSignedOut(tx, ended.userId, "An MCP client's token was revoked or used twice.");
    });
  }

  #keyOf(id: string): { model: string; id: string } {
    return { model: this.#model, id: hashSecret(id) };
  }
}
