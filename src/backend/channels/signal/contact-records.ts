import type { Selectable, Updateable } from 'kysely';
import type { Actor } from '../../../contracts/identity.ts';
import type { SignalContact } from '../../../contracts/signal.ts';
import { withdraw } from '../../decisions/asking.ts';
import { isVisible } from '../../identity/visibility.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { dropLane, post } from '../outbox/lanes.ts';

export type ContactRow = Selectable<Database['signalContacts']>;
type ContactKey = 'id' | 'uuid' | 'number' | 'code' | 'linkedUserId';

export function findContact(
  db: Db,
  key: Partial<Record<ContactKey, string>>,
): Promise<ContactRow | undefined> {
  return db
    .selectFrom('signalContacts')
    .selectAll()
    .where((where) => where.and(key))
    .executeTakeFirst();
}

export async function findByAddress(db: Db, address: string): Promise<ContactRow | undefined> {
  const number = address.replaceAll(/[\s().-]/g, '');
  return (await findContact(db, { number })) ?? findContact(db, { uuid: address.toLowerCase() });
}

export function addressOf({ number, uuid }: Pick<ContactRow, 'number' | 'uuid'>): string {
  return number ?? uuid ?? '';
}

/** A number can pass to someone else, and Signal's id cannot. */
export function recipientOf({ number, uuid }: ContactRow): string {
  return uuid ?? number ?? '';
}

export async function toContact(db: Db, actor: Actor, row: ContactRow): Promise<SignalContact> {
  const { id, name, status, code, taskId, createdAt } = row;
  const user = db.selectFrom('users').select(['id', 'name']);
  const linkedUser = await user.where('id', '=', row.linkedUserId ?? '').executeTakeFirst();
  return {
    id,
    address: addressOf(row),
    name,
    status,
    code,
    taskId,
    linkedUser: linkedUser ?? null,
    chatId: isVisible(actor, row.ownerId) ? row.chatId : null,
    createdAt,
  };
}

export async function changeContact(
  { db }: Transaction,
  id: string,
  change: Updateable<Database['signalContacts']>,
): Promise<void> {
  await db.updateTable('signalContacts').set(change).where('id', '=', id).execute();
}

export function auditContact(tx: Transaction, type: string, contact: ContactRow): Promise<void> {
  const data = { address: addressOf(contact) };
  return tx.emit({ type: `signal.${type}`, entityType: 'signal', entityId: contact.id, data });
}

/** Queues a message, and gives its delivery's id. */
export function say(
  tx: Transaction,
  contactId: string,
  text: string,
  sourceId?: string,
): Promise<string> {
  const lane = { channel: 'signal', target: contactId } as const;
  return post(tx, { ...lane, sourceId, subject: 'A message', payload: { text } });
}

/** With all that they sent and that waits for them. Their chat stays. */
export async function forgetContact(
  tx: Transaction,
  { id, taskId }: ContactRow,
  reason: string,
): Promise<void> {
  if (taskId) await withdraw(tx, taskId, reason);
  await dropLane(tx, { channel: 'signal', target: id });
  await tx.db.deleteFrom('signalContacts').where('id', '=', id).execute();
}
