import type { Actor } from '../../contracts/identity.ts';
import type { Db } from './schema.ts';
import type { Store } from './store.ts';
import type { Transaction } from './transaction.ts';

async function readMeta(db: Db, key: string): Promise<string | undefined> {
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
