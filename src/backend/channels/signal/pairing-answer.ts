// What pairing does to a contact. It runs in the answer's transaction, in any process.
import { AppError } from '../../base/errors.ts';
import type { DecidedTask } from '../../decisions/answering.ts';
import { requireAdmin, ROLE_SCOPES } from '../../identity/access.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Transaction } from '../../store/transaction.ts';
import { auditContact, changeContact, findContact, forgetContact, say } from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';

const WELCOME = {
  guest: 'You are paired. Send your message again.',
  linked:
    'This phone is linked to you. Your decisions come here, and you can answer them by reply. Send /help for more.',
};

/** A linked phone answers with all of its user's rights, so a narrowed key must not link one. */
export function requireLinking(actor: Actor): void {
  const isWhole = ROLE_SCOPES[actor.role].every((scope) => actor.scopes.includes(scope));
  if (isWhole && actor.scopes.includes('tasks:approve')) return;
  throw new AppError(
    'FORBIDDEN',
    'Linking a phone takes a sign-in, or a key with all your scopes.',
  );
}

/** The chat starts afresh, since the old one may be someone else's. */
export async function pair(
  tx: Transaction,
  contact: ContactRow,
  { ownerId, isLinked }: { ownerId: string; isLinked: boolean },
): Promise<void> {
  const earlier = isLinked ? await findContact(tx.db, { linkedUserId: ownerId }) : undefined;
  if (earlier && earlier.id !== contact.id) await forgetContact(tx, earlier, 'It was replaced.');
  await tx.db.deleteFrom('signalPrompts').where('contactId', '=', contact.id).execute();
  if (contact.ownerId && contact.ownerId !== ownerId) {
    const own = tx.db.updateTable('signalMessages').where('contactId', '=', contact.id);
    await own.set({ state: 'spent', body: '' }).execute();
  }
  await changeContact(tx, contact.id, {
    status: 'paired',
    code: null,
    taskId: null,
    chatId: null,
    ownerId,
    linkedUserId: isLinked ? ownerId : null,
  });
  await auditContact(tx, isLinked ? 'linked' : 'paired', contact);
  await say(tx, contact.id, isLinked ? WELCOME.linked : WELCOME.guest);
}

export async function answerPairing(tx: Transaction, task: DecidedTask<'pairing'>): Promise<void> {
  requireAdmin(tx.actor, 'answer a pairing request');
  const contact = await findContact(tx.db, { id: task.context.contactId });
  if (!contact) return;
  if (task.decision !== 'approved') {
    await changeContact(tx, contact.id, { status: 'denied', code: null, taskId: null });
    return auditContact(tx, 'denied', contact);
  }
  const isLinked = task.decisionData.isMe === true;
  if (isLinked) requireLinking(tx.actor);
  await pair(tx, contact, { ownerId: tx.actor.id, isLinked });
}
