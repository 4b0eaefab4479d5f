// How a stranger asks to be let in, and how a user proves that a phone is theirs.
import type { Actor } from '../../../contracts/identity.ts';
import type { SignalContact, SignalLinkCode } from '../../../contracts/signal.ts';
import { notFound } from '../../base/errors.ts';
import { ask, withdraw } from '../../decisions/asking.ts';
import { requireChatting, requireManaging, SYSTEM } from '../../identity/access.ts';
import { hashSecret } from '../../identity/credentials.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { later } from '../outbox/lanes.ts';
import { newCode } from './codes.ts';
import {
  addressOf,
  auditContact,
  changeContact,
  findContact,
  forgetContact,
  say,
  toContact,
} from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';
import { beginJob, EXPIRY_JOB } from './jobs.ts';
import { pair, requireLinking } from './pairing-answer.ts';

const PAIRING = { length: 6, lifeMs: 60 * 60_000 };
const LINK = { length: 8, lifeMs: 10 * 60_000 };
const MAX_WAITING = 10;

/** So that strangers cannot flood the queue. */
export async function hasRoomToAsk({ db }: Transaction): Promise<boolean> {
  const waiting = db.selectFrom('signalContacts').select('id').where('status', '=', 'pending');
  return (await waiting.execute()).length < MAX_WAITING;
}

export async function askToPair(tx: Transaction, contact: ContactRow): Promise<void> {
  const [code, address] = [newCode(PAIRING.length), addressOf(contact)];
  const task = await ask(tx, {
    type: 'approval',
    title: `Pair ${address} on Signal`,
    priority: 'medium',
    assigneeId: null,
    context: {
      kind: 'pairing',
      summary: `They were given the code ${code}. Pairing lets them chat with the agent, and lets agents message them.`,
      contactId: contact.id,
      code,
      address,
      senderName: contact.name,
    },
  });
  await changeContact(tx, contact.id, { code, taskId: task.id });
  const text = `Your pairing code is ${code}. Give it to whoever runs this number. It lasts an hour.`;
  await say(tx, contact.id, text);
  await beginJob(tx, EXPIRY_JOB, contact.id, later(tx.now, PAIRING.lifeMs));
}

/** Their next message gets a new code. */
export function expireCode(store: Store, id: string): Promise<void> {
  return store.write(SYSTEM, async (tx) => {
    const contact = await findContact(tx.db, { id });
    if (contact?.status === 'pending') await forgetContact(tx, contact, 'Its code has expired.');
  });
}

export function createLinkCode(store: Store, actor: Actor): Promise<SignalLinkCode> {
  requireLinking(actor);
  const code = newCode(LINK.length);
  return store.write(actor, async (tx) => {
    const link = { hash: hashSecret(code), expiresAt: later(tx.now, LINK.lifeMs) };
    await tx.db
      .insertInto('signalLinks')
      .values({ ...link, userId: actor.id })
      .onConflict((conflict) => conflict.column('userId').doUpdateSet(link))
      .execute();
    return { code, expiresAt: link.expiresAt };
  });
}

/** Spends the code, if the text is `link CODE` with a good one, and gives its user. */
export async function takeLinkCode(tx: Transaction, text: string): Promise<string | undefined> {
  const code = /^\/?link\s+(\w+)$/i.exec(text.trim())?.[1]?.toUpperCase();
  if (!code) return undefined;
  const link = await tx.db
    .deleteFrom('signalLinks')
    .where('hash', '=', hashSecret(code))
    .returningAll()
    .executeTakeFirst();
  return link && link.expiresAt > tx.now ? link.userId : undefined;
}

export async function link(tx: Transaction, contact: ContactRow, userId: string): Promise<void> {
  if (contact.taskId) await withdraw(tx, contact.taskId, 'A user has linked this phone.');
  await pair(tx, contact, { ownerId: userId, isLinked: true });
}

async function revoke(tx: Transaction, contact: ContactRow): Promise<void> {
  await forgetContact(tx, contact, 'It was revoked.');
  await auditContact(tx, 'revoked', contact);
}

export function unlink(store: Store, actor: Actor): Promise<void> {
  requireChatting(actor);
  return store.write(actor, async (tx) => {
    const own = await findContact(tx.db, { linkedUserId: actor.id });
    if (own) await revoke(tx, own);
  });
}

export function revokeContact(store: Store, actor: Actor, id: string): Promise<void> {
  requireManaging(actor);
  return store.write(actor, async (tx) => {
    const contact = await findContact(tx.db, { id });
    if (!contact) throw notFound('Signal contact', id);
    await revoke(tx, contact);
  });
}

export async function listContacts({ db }: Store, actor: Actor): Promise<SignalContact[]> {
  requireManaging(actor);
  const rows = await db.selectFrom('signalContacts').selectAll().orderBy('id', 'desc').execute();
  return Promise.all(rows.map((row) => toContact(db, actor, row)));
}
