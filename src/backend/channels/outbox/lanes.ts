// Every message that leaves is a row, and each destination has one job that works through its rows.
import type { Selectable, SelectQueryBuilder } from 'kysely';
import { newId } from '../../store/ids.ts';
import { flag } from '../../store/schema.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';

export const LANE_JOB = 'delivery.lane';

const PATIENCE_MS = 3 * 24 * 60 * 60 * 1000;
/** The database's clock may be a little ahead of ours. */
const SOON_MS = 1000;

export type DeliveryRow = Selectable<Database['deliveries']>;
export type Lane = Pick<DeliveryRow, 'channel' | 'target'>;

export interface Outgoing extends Lane {
  userId?: string | null;
  sourceId?: string | null;
  subject: string;
  payload: object;
  heldUntil?: string;
}

export function later(time: string, ms: number): string {
  return new Date(Date.parse(time) + ms).toISOString();
}

export function subjectOf({ channel, target }: Lane): string {
  return `lane:${channel}:${target}`;
}

export function laneOf(subject: string): Lane {
  const [, channel, target] = subject.split(':');
  return { channel, target } as Lane;
}

export function inLane(
  db: Db,
  { channel, target }: Lane,
): SelectQueryBuilder<Database, 'deliveries', object> {
  return db.selectFrom('deliveries').where((where) => where.and({ channel, target }));
}

export function nextInLane(db: Db, lane: Lane): Promise<DeliveryRow | undefined> {
  return inLane(db, lane)
    .selectAll()
    .where('status', '=', 'pending')
    .orderBy('blocksLane', 'desc')
    .orderBy('dueAt')
    .orderBy('id')
    .limit(1)
    .executeTakeFirst();
}

/** A job that is due may be running, and looks again before it ends. So a lane never has two. */
async function wake(tx: Transaction, lane: Lane, at: string): Promise<void> {
  const subject = subjectOf(lane);
  const jobs = await tx.jobs.list(tx.db, subject);
  if (jobs.some(({ runAt }) => runAt <= later(at, SOON_MS))) return;
  await tx.cancelJobs(subject);
  await tx.enqueue(LANE_JOB, subject, at);
}

export function newDelivery({ heldUntil, payload, ...facts }: Outgoing, now: string): DeliveryRow {
  const dueAt = heldUntil ?? now;
  return {
    userId: null,
    sourceId: null,
    ...facts,
    id: newId(),
    payload: JSON.stringify(payload),
    status: 'pending',
    isHeld: flag(heldUntil !== undefined),
    blocksLane: 0,
    attemptCount: 0,
    attempts: '[]',
    dueAt,
    givesUpAt: later(dueAt, PATIENCE_MS),
    createdAt: now,
  };
}

/** Gives the delivery's id. */
export async function post(tx: Transaction, outgoing: Outgoing): Promise<string> {
  const row = newDelivery(outgoing, tx.now);
  await tx.db.insertInto('deliveries').values(row).execute();
  await wake(tx, row, row.dueAt);
  return row.id;
}

/** Makes one delivery due now, or all of a lane's that match. */
export async function sendAgain(
  tx: Transaction,
  lane: Lane,
  which: Partial<Pick<DeliveryRow, 'id' | 'status' | 'blocksLane'>>,
): Promise<void> {
  const { channel, target } = lane;
  const { numUpdatedRows } = await tx.db
    .updateTable('deliveries')
    .set({ status: 'pending', isHeld: 0, dueAt: tx.now, givesUpAt: later(tx.now, PATIENCE_MS) })
    .where((where) => where.and({ channel, target, ...which }))
    .executeTakeFirstOrThrow();
  if (numUpdatedRows > 0) await wake(tx, lane, tx.now);
}

/** For a destination that is gone. Its job finds nothing left to do. */
export async function dropLane(tx: Transaction, { channel, target }: Lane): Promise<void> {
  await tx.db
    .deleteFrom('deliveries')
    .where((where) => where.and({ channel, target }))
    .execute();
}
