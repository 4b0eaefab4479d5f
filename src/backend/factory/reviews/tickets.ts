// The secret that lets a review's page, and no model, send one response.
import { createHash, randomBytes } from 'node:crypto';
import { AppError } from '../../base/errors.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';

const LIFETIME_MS = 7 * 24 * 3_600_000;

export type Ticket = Database['reviewTickets'];

function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

function oldestValid(): string {
  return new Date(Date.now() - LIFETIME_MS).toISOString();
}

export async function issueTicket(
  { db, actor, now }: Transaction,
  taskId: string,
): Promise<string> {
  const secret = randomBytes(32).toString('base64url');
  await db.deleteFrom('reviewTickets').where('createdAt', '<', oldestValid()).execute();
  await db
    .insertInto('reviewTickets')
    .values({ hash: hashOf(secret), taskId, actorId: actor.id, createdAt: now, spentAt: null })
    .execute();
  return secret;
}

export async function readTicket(db: Db, secret: string): Promise<Ticket> {
  const ticket = await db
    .selectFrom('reviewTickets')
    .selectAll()
    .where('hash', '=', hashOf(secret))
    .where('createdAt', '>=', oldestValid())
    .executeTakeFirst();
  if (ticket) return ticket;
  throw new AppError('NOT_FOUND', 'This review is no longer open. Ask for it again.');
}

export async function readUnspentTicket(db: Db, secret: string, actorId: string): Promise<Ticket> {
  const ticket = await readTicket(db, secret);
  if (ticket.actorId !== actorId)
    throw new AppError('FORBIDDEN', 'This review was opened for someone else.');
  if (ticket.spentAt) throw new AppError('CONFLICT', 'This review has been sent already.');
  return ticket;
}

export async function spendTicket({ db, actor, now }: Transaction, secret: string): Promise<void> {
  const { hash } = await readUnspentTicket(db, secret, actor.id);
  await db.updateTable('reviewTickets').set({ spentAt: now }).where('hash', '=', hash).execute();
}
