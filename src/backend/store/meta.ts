import type { Actor } from '../../contracts/identity.ts';
import { SYSTEM } from './system.ts';
import type { Db } from './schema.ts';
import type { Store } from './store.ts';
import type { Transaction } from './transaction.ts';

/** Below the ports that systems hand out by themselves, so that one is still free next time. */
const PORTS = { first: 20_000, count: 10_000 };

export async function readMeta(db: Db, key: string): Promise<string | undefined> {
  const row = await db.selectFrom('meta').select('value').where('key', '=', key).executeTakeFirst();
  return row?.value;
}

/** A value that is made once for the store's life, by whichever process needs it first. */
export async function storedOnce(
  store: Store,
  actor: Actor,
  key: string,
  make: (tx: Transaction) => Promise<string>,
): Promise<string> {
  const stored = await readMeta(store.db, key);
  if (stored !== undefined) return stored;
  return store.write(actor, async (tx) => {
    const raced = await readMeta(tx.db, key);
    if (raced !== undefined) return raced;
    const value = await make(tx);
    await tx.db.insertInto('meta').values({ key, value }).execute();
    return value;
  });
}

export async function writeMeta({ db }: Transaction, key: string, value: string): Promise<void> {
  await db
    .insertInto('meta')
    .values({ key, value })
    .onConflict((conflict) => conflict.column('key').doUpdateSet({ value }))
    .execute();
}

/** A port that is picked once for the store's life. */
export async function savedPort(store: Store, key: string): Promise<number> {
  const pick = async (): Promise<string> =>
    String(PORTS.first + Math.floor(Math.random() * PORTS.count));
  return Number(await storedOnce(store, SYSTEM, key, pick));
}
