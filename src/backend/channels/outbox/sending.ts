// A lane's job: send what is due, record each try, and come back for the rest.
import type { DeliveryAttempt, OutboundChannel } from '../../../contracts/delivery.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { PrivateAddressError } from '../../base/network/guard.ts';
import { redact } from '../../base/redaction.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { SYSTEM } from '../../identity/access.ts';
import { flag } from '../../store/schema.ts';
import type { Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Channels } from '../channels.ts';
import { inLane, LANE_JOB, laneOf, later, newDelivery, nextInLane } from './lanes.ts';
import type { DeliveryRow, Outgoing } from './lanes.ts';
import { SendError } from './sender.ts';
import type { Sender, Verdict } from './sender.ts';

const TIMEOUT_SECONDS = 15;
/** The last one repeats. */
const PAUSES_SECONDS = [2, 10, 60, 300, 900, 3600];
const MAX_WAIT_MS = 6 * 60 * 60 * 1000;
const KEPT_MS = 27 * 24 * 60 * 60 * 1000;
const KEPT_ATTEMPTS = 10;
const MAX_BATCH = 500;
const MAX_ERROR_LENGTH = 400;
const TESTS_AN_HOUR = 30;

type Batch = Parameters<Sender>[1];

const SENDERS: Record<OutboundChannel, () => Promise<Sender>> = {
  webhook: async () => (await import('../webhooks/sending.ts')).sendWebhook,
  discord: async () => (await import('../senders/discord.ts')).sendDiscord,
  team_discord: async () => (await import('../senders/discord.ts')).sendDiscord,
  email: async () => (await import('../senders/email.ts')).sendEmail,
  sms: async () => (await import('../senders/sms.ts')).sendSms,
  push: async () => (await import('../senders/push.ts')).sendPush,
  signal: async () => (await import('../signal/sending.ts')).sendSignal,
};

interface Outcome extends Verdict {
  result: 'sent' | 'moot' | 'failed';
  attempt: DeliveryAttempt;
}

function causeOf(error: unknown): string {
  // A host with several addresses fails with one error for each.
  const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const text = oneLine(redact(messageOf(first)).replaceAll('\0', ''));
  return shorten(text, MAX_ERROR_LENGTH);
}

async function tryOnce(channels: Channels, batch: Batch, shutdown: AbortSignal): Promise<Outcome> {
  const send = await SENDERS[batch[0].channel]();
  const start = new Date();
  const timeout = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  const attempt = (error: string | null): DeliveryAttempt => ({
    at: start.toISOString(),
    durationMs: Date.now() - start.getTime(),
    error,
  });
  try {
    const result = await send(channels, batch, AbortSignal.any([shutdown, timeout]));
    return { result, attempt: attempt(null) };
  } catch (error) {
    shutdown.throwIfAborted();
    const cause = timeout.aborted ? `No answer in ${TIMEOUT_SECONDS} seconds.` : causeOf(error);
    const verdict =
      error instanceof SendError
        ? error.verdict
        : { isFinal: error instanceof PrivateAddressError };
    return { ...verdict, result: 'failed', attempt: attempt(cause) };
  }
}

function after(row: DeliveryRow, outcome: Outcome, now: string): Partial<DeliveryRow> {
  const { result, attempt, isFinal, waitMs } = outcome;
  if (result === 'moot') return { status: 'cancelled', blocksLane: 0 };
  const attempts = [...(JSON.parse(row.attempts) as DeliveryAttempt[]), attempt];
  const tried = {
    attemptCount: row.attemptCount + 1,
    attempts: JSON.stringify(attempts.slice(-KEPT_ATTEMPTS)),
  };
  if (result === 'sent') return { ...tried, status: 'delivered', blocksLane: 0 };
  if (isFinal || now > row.givesUpAt) return { ...tried, status: 'failed', blocksLane: 0 };
  const pauseMs = 1000 * (PAUSES_SECONDS[row.attemptCount] ?? Math.max(...PAUSES_SECONDS));
  // A receiver that keeps asking for a short wait is not asked that often for ever.
  const floorMs = waitMs && row.attemptCount < PAUSES_SECONDS.length ? 0 : pauseMs;
  return {
    ...tried,
    dueAt: later(now, Math.max(floorMs, Math.min(waitMs ?? 0, MAX_WAIT_MS))),
    // A conversation must keep its order.
    blocksLane: flag(waitMs !== undefined || row.channel === 'signal'),
  };
}

async function noteDelivered({ db }: Transaction, { sourceId, channel }: DeliveryRow) {
  const id = sourceId ?? '';
  const found = db.selectFrom('notifications').select('deliveredVia').where('id', '=', id);
  const row = await found.executeTakeFirst();
  if (!row) return;
  const via = new Set([...(JSON.parse(row.deliveredVia) as string[]), channel]);
  const deliveredVia = JSON.stringify([...via]);
  await db.updateTable('notifications').set({ deliveredVia }).where('id', '=', id).execute();
}

async function record(tx: Transaction, batch: Batch, outcome: Outcome): Promise<void> {
  for (const row of batch) {
    const change = after(row, outcome, tx.now);
    // A chat's words are in no log, and must go when the chat does.
    const isForgotten = row.channel === 'signal' && !row.userId && change.status !== undefined;
    await tx.db
      .updateTable('deliveries')
      .set({ ...change, ...(isForgotten && { payload: '{}' }) })
      .where('id', '=', row.id)
      .execute();
    if (outcome.result === 'sent' && row.userId && row.channel !== 'webhook')
      await noteDelivered(tx, row);
  }
}

async function batchOf(db: Db, first: DeliveryRow, now: string): Promise<Batch> {
  if (!first.isHeld) return [first];
  const others = await inLane(db, first)
    .selectAll()
    .where((where) => where.and({ status: 'pending', isHeld: 1 }))
    .where('dueAt', '<=', now)
    .where('id', '!=', first.id)
    .orderBy('id')
    .limit(MAX_BATCH)
    .execute();
  return [first, ...others];
}

/** Puts the lane's next job in this one's place, unless something has fallen due meanwhile. */
async function rest(tx: Transaction, subject: string): Promise<boolean> {
  const next = await nextInLane(tx.db, laneOf(subject));
  if (next && next.dueAt <= tx.now) return false;
  await tx.cancelJobs(subject);
  if (next) await tx.enqueue(LANE_JOB, subject, next.dueAt);
  await tx.db
    .deleteFrom('deliveries')
    .where('givesUpAt', '<', later(tx.now, -KEPT_MS))
    .where('status', '!=', 'pending')
    .execute();
  return true;
}

export async function runLane(
  channels: Channels,
  subject: string,
  shutdown: AbortSignal,
): Promise<void> {
  const { store } = channels;
  for (let isResting = false; !isResting;) {
    shutdown.throwIfAborted();
    const now = new Date().toISOString();
    const next = await nextInLane(store.db, laneOf(subject));
    const batch = next && next.dueAt <= now ? await batchOf(store.db, next, now) : undefined;
    const outcome = batch && (await tryOnce(channels, batch, shutdown));
    isResting = await store.write(SYSTEM, async (tx) => {
      if (batch && outcome) await record(tx, batch, outcome);
      return rest(tx, subject);
    });
  }
}

/** Tries once while the person waits, and logs the outcome. */
export async function sendTest(
  channels: Channels,
  userId: string,
  outgoing: Outgoing,
): Promise<DeliveryRow> {
  const { store } = channels;
  const sourceId = `test:${userId}`;
  // It is counted before it is sent, since a text message costs money.
  const row = await store.write(SYSTEM, async (tx) => {
    const recent = await tx.db
      .selectFrom('deliveries')
      .select('id')
      .where('sourceId', '=', sourceId)
      .where('createdAt', '>', later(tx.now, -3_600_000))
      .execute();
    if (recent.length >= TESTS_AN_HOUR) {
      throw new AppError('RATE_LIMITED', `You can send ${TESTS_AN_HOUR} tests an hour.`);
    }
    const made = newDelivery({ userId, ...outgoing, sourceId }, tx.now);
    const unsent = { ...made, status: 'cancelled' } as const;
    await tx.db.insertInto('deliveries').values(unsent).execute();
    return unsent;
  });
  const outcome = await tryOnce(channels, [row], new AbortController().signal);
  const change = after(row, { ...outcome, isFinal: true }, row.createdAt);
  await store.write(SYSTEM, ({ db }) =>
    db.updateTable('deliveries').set(change).where('id', '=', row.id).execute(),
  );
  return { ...row, ...change };
}
