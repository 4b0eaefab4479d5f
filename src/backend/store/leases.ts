import type { Selectable } from 'kysely';
import { prepared } from './prepared.ts';
import { isRunning, thisProcess } from './process-identity.ts';
import type { Database, Db } from './schema.ts';
import type { Transaction } from './transaction.ts';

/** Only a holder on another host is judged by the clock, so that sleep frees nothing here. */
const TIME_TO_LIVE_MS = 90_000;
export const RENEW_INTERVAL_MS = 30_000;

/** The right to do some running work. Each grant has a higher epoch than any before it. */
export interface Lease {
  key: string;
  epoch: number;
}

export class LeaseLostError extends Error {
  override name = 'LeaseLostError';

  constructor(lease: Lease) {
    super(`The lease on ${lease.key} (epoch ${lease.epoch}) has ended.`);
  }
}

function isLive(holder: Selectable<Database['leases']>): boolean {
  return isRunning(holder) ?? Date.parse(holder.expiresAt) > Date.now();
}

function nextExpiry(): string {
  return new Date(Date.now() + TIME_TO_LIVE_MS).toISOString();
}

export async function isHeld(db: Db, key: string): Promise<boolean> {
  const holder = await db
    .selectFrom('leases')
    .selectAll()
    .where('key', '=', key)
    .executeTakeFirst();
  return holder !== undefined && isLive(holder);
}

/** The keys that start with `prefix`, each with whether its holder lives. */
export async function listLeases(
  db: Db,
  prefix: string,
): Promise<{ key: string; live: boolean }[]> {
  const rows = await db
    .selectFrom('leases')
    .selectAll()
    .where('key', 'like', `${prefix}%`)
    .execute();
  // Asking the system about a process is slow, and one holds many leases.
  const byHolder = Map.groupBy(
    rows,
    ({ host, pid, processStart }) => `${host} ${pid} ${processStart}`,
  );
  return [...byHolder.values()].flatMap((held) => {
    const live = held
      .toSorted((a, b) => b.expiresAt.localeCompare(a.expiresAt))
      .slice(0, 1)
      .some(isLive);
    return held.map(({ key }) => ({ key, live }));
  });
}

/** Gives nothing while a live process holds the key, be it this one. */
export async function acquireLease(tx: Transaction, key: string): Promise<Lease | undefined> {
  if (await isHeld(tx.db, key)) return undefined;
  await revokeLease(tx, key);
  return tx.db
    .insertInto('leases')
    .values({ key, ...thisProcess(), expiresAt: nextExpiry() })
    .returning(['key', 'epoch'])
    .executeTakeFirstOrThrow();
}

const leasesOfEpoch = prepared((db, epoch: number) =>
  db.selectFrom('leases').select('key').where('epoch', '=', epoch),
);

export async function stillHolds(db: Db, { epoch }: Lease): Promise<boolean> {
  return (await leasesOfEpoch(db, epoch)).length > 0;
}

export async function assertLease(tx: Transaction, lease: Lease): Promise<void> {
  if (!(await stillHolds(tx.db, lease))) throw new LeaseLostError(lease);
}

export async function releaseLease(tx: Transaction, { epoch }: Lease): Promise<void> {
  await tx.db.deleteFrom('leases').where('epoch', '=', epoch).execute();
}

/** Ends the lease whoever holds it. The holder's next write then fails. */
export async function revokeLease(tx: Transaction, key: string): Promise<void> {
  await tx.db.deleteFrom('leases').where('key', '=', key).execute();
}

export async function renewOwnLeases(tx: Transaction): Promise<void> {
  await tx.db
    .updateTable('leases')
    .set({ expiresAt: nextExpiry() })
    .where((where) => where.and({ ...thisProcess() }))
    .execute();
}
