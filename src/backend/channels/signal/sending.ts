import { redact } from '../../base/redaction.ts';
import { readTask } from '../../decisions/task-records.ts';
import { SYSTEM } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';
import { asText, composeMessage } from '../notify/message.ts';
import type { Sender } from '../outbox/sender.ts';
import { changeContact, findContact, recipientOf } from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';
import { Daemon } from './daemon.ts';
import { codeFor, promptText, prunePrompts } from './prompts.ts';

/** A delivery with a user is a notice for them. Any other is plain text. */
async function wordsOf(
  store: Store,
  contact: ContactRow,
  batch: Parameters<Sender>[1],
): Promise<string | undefined> {
  const [{ id: deliveryId, userId, payload }] = batch;
  if (!userId) return (JSON.parse(payload) as { text: string }).text;
  const message = userId === contact.linkedUserId && (await composeMessage(store.db, batch));
  if (!message) return undefined;
  const { taskId, title, link } = message;
  if (!taskId) return asText(message);
  const code = await store.write(SYSTEM, async (tx) => {
    await prunePrompts(tx, contact.id);
    return codeFor(tx, { contactId: contact.id, taskId, deliveryId });
  });
  return promptText(title, await readTask(store.db, taskId), code, link);
}

export const sendSignal: Sender = async ({ store, config }, batch, signal) => {
  const [{ id, target }] = batch;
  const contact = await findContact(store.db, { id: target });
  const text = contact && contact.status !== 'denied' && (await wordsOf(store, contact, batch));
  if (!contact || !text) return 'moot';
  const sentAt = await Daemon.from(config).send(recipientOf(contact), redact(text), signal);
  await store.insist(SYSTEM, async (tx) => {
    await changeContact(tx, contact.id, { lastSentAt: sentAt });
    await tx.db
      .updateTable('signalPrompts')
      .set({ sentAt })
      .where((where) => where.and({ contactId: contact.id, deliveryId: id }))
      .execute();
  });
  return 'sent';
};
