import type { Actor } from '../../contracts/identity.ts';
import { invalid } from '../base/errors.ts';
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

/** Where people and clients reach the server from other machines, with no slash at its end. */
export async function publicUrlOf(db: Db): Promise<string | undefined> {
  return (await readMeta(db, 'publicUrl')) || undefined;
}

/** Stored, so that a worker or a command that lacks the setting writes the same links. */
export async function savePublicUrl(store: Store, given: string | undefined): Promise<void> {
  const url = given?.replace(/\/+$/, '');
  if (url && !/^https?:\/\/[^/?#]+$/.test(url)) {
    throw invalid(
      'GOOSEFACTORY_PUBLIC_URL',
      'GOOSEFACTORY_PUBLIC_URL must be an origin, such as https://factory.example.com.',
    );
  }
  if (url === (await publicUrlOf(store.db)) || (!url && store.team)) return;
  await store.write(SYSTEM, (tx) => writeMeta(tx, 'publicUrl', url ?? ''));
}
