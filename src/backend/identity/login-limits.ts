// Wrong passwords are counted in the store, so that spreading guesses over nodes gains nothing.
import { AppError } from '../base/errors.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { SYSTEM } from './access.ts';
import { hashSecret } from './credentials.ts';

const WINDOW_MS = 15 * 60_000;

/** The most that each key may be counted in a window. */
export type Limits = Map<string, number>;

/** The tight limit is on the pair, so that a stranger cannot easily lock a person out. */
export function passwordLimits(email: string, network: string): Limits {
  const account = hashSecret(email);
  return new Map([
    [`pair ${account} ${network}`, 10],
    [`account ${account}`, 100],
    [`network ${network}`, 100],
  ]);
}

async function requireRoom(db: Db, limits: Limits): Promise<void> {
  const rows = await db
    .selectFrom('loginAttempts')
    .selectAll()
    .where('key', 'in', [...limits.keys()])
    .where('endsAt', '>', new Date().toISOString())
    .orderBy('endsAt', 'desc')
    .execute();
  const full = rows.find(({ key, count }) => count >= (limits.get(key) ?? 0));
  if (!full) return;
  const retryAfterSeconds = Math.ceil((Date.parse(full.endsAt) - Date.now()) / 1000);
  const message = `Too many tries. Try again in ${Math.ceil(retryAfterSeconds / 60)} min.`;
  throw new AppError('RATE_LIMITED', message, { details: { retryAfterSeconds } });
}

/** Call it before the try, so that tries made side by side all count. */
export async function countAttempt(store: Store, limits: Limits): Promise<void> {
  // A flood is turned away without the write lock.
  await requireRoom(store.db, limits);
  await store.write(SYSTEM, async ({ db, now }) => {
    await db.deleteFrom('loginAttempts').where('endsAt', '<=', now).execute();
    await requireRoom(db, limits);
    const endsAt = new Date(Date.parse(now) + WINDOW_MS).toISOString();
    await db
      .insertInto('loginAttempts')
      .values(Array.from(limits.keys(), (key) => ({ key, count: 1, endsAt })))
      .onConflict((conflict) =>
        conflict.column('key').doUpdateSet((eb) => ({ count: eb('loginAttempts.count', '+', 1) })),
      )
      .execute();
  });
}

export async function refundAttempt(store: Store, limits: Limits): Promise<void> {
  await store.write(SYSTEM, ({ db }) =>
    db
      .updateTable('loginAttempts')
      .set((eb) => ({ count: eb('count', '-', 1) }))
      .where('key', 'in', [...limits.keys()])
      .execute(),
  );
}
