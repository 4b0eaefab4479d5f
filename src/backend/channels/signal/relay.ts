// Sends a contact what the agent says to them, and shows it typing meanwhile.
import type { Chat, NoticeKind } from '../../../contracts/chat.ts';
import { findChatRow, toChat } from '../../agent/chats/chat-records.ts';
import { readEntries, textOf } from '../../agent/chats/journal.ts';
import type { JournalEntry } from '../../agent/chats/journal.ts';
import { shorten } from '../../base/text.ts';
import { SYSTEM } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Channels } from '../channels.ts';
import { MESSAGE_PREFIX } from './chatting.ts';
import { changeContact, findContact, recipientOf, say } from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';
import { Daemon } from './daemon.ts';
import { endJob, RELAY_JOB } from './jobs.ts';

/** A phone shows the sign for 15 seconds. */
const TYPING_MS = 10_000;
const WAITING_LOOK_MS = 10 * 60_000;
const MAX_REPLY = 30_000;
const FOR_THE_WINDOW: NoticeKind[] = ['extension', 'note', 'check_passed', 'check_pending'];

async function isAskedOverSignal(db: Db, chatId: string, position: number): Promise<boolean> {
  const question = await db
    .selectFrom('messages')
    .select('id')
    .where((where) => where.and({ chatId, role: 'user' }))
    .where('position', '<', position)
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  return question?.id.startsWith(MESSAGE_PREFIX) ?? false;
}

function wordsOf({ role, parts }: JournalEntry, { linkedUserId }: ContactRow): string {
  if (role === 'assistant') return shorten(textOf(parts).trim(), MAX_REPLY);
  const notice = parts.find((part) => part.type === 'notice');
  if (!notice || FOR_THE_WINDOW.includes(notice.kind)) return '';
  return linkedUserId || notice.kind === 'cancelled' ? notice.text : 'I could not finish that.';
}

/** Queues the new replies with the cursor, and gives the chat's status. */
async function relayNew(tx: Transaction, contactId: string): Promise<Chat['status']> {
  const contact = await findContact(tx.db, { id: contactId });
  const chat = contact && (await findChatRow(tx.db, contact.chatId ?? ''));
  if (contact && chat) {
    for (const entry of await readEntries(tx.db, chat.id, { after: contact.relayedThrough })) {
      const words = wordsOf(entry, contact);
      if (words && (await isAskedOverSignal(tx.db, chat.id, entry.position)))
        await say(tx, contactId, words);
      await changeContact(tx, contactId, { relayedThrough: entry.position });
    }
  }
  const status = chat ? (await toChat(tx.db, chat)).status : 'idle';
  if (status === 'idle') await endJob(tx, RELAY_JOB, contactId);
  return status;
}

/** Listens from now on, so that what happens during a pass is not missed. */
function nextChange(store: Store, contactId: string, chatId: string | null) {
  const { promise, resolve } = Promise.withResolvers<void>();
  const stop = store.events.on(({ type, entityId }) => {
    if (entityId === chatId || entityId === contactId || type === 'chat.created') resolve();
  });
  return {
    async wait(ms: number, shutdown: AbortSignal): Promise<void> {
      const wake = (): void => resolve();
      const timer = setTimeout(wake, shutdown.aborted ? 0 : ms);
      shutdown.addEventListener('abort', wake);
      await promise;
      clearTimeout(timer);
      shutdown.removeEventListener('abort', wake);
    },
    [Symbol.dispose]: stop,
  };
}

export async function relayReplies(
  { store, config }: Channels,
  contactId: string,
  shutdown: AbortSignal,
): Promise<void> {
  let [before, typedAt]: [Chat['status'], number] = ['idle', 0];
  for (;;) {
    shutdown.throwIfAborted();
    const contact = await findContact(store.db, { id: contactId });
    if (!contact) return;
    using change = nextChange(store, contactId, contact.chatId);
    const status = await store.write(SYSTEM, async (tx) => {
      const now = await relayNew(tx, contactId);
      // A linked sender gets the question itself.
      if (now === 'waiting' && before !== now && !contact.linkedUserId)
        await say(tx, contactId, 'That needs an approval. I will go on once it is answered.');
      return now;
    });
    const isTyping = status === 'running';
    const isDue = isTyping
      ? before !== status || Date.now() - typedAt >= TYPING_MS
      : before === 'running';
    if (isDue) {
      typedAt = Date.now();
      await Daemon.hint(config, 'sendTyping', {
        recipient: [recipientOf(contact)],
        stop: !isTyping,
      });
    }
    if (status === 'idle') return;
    before = status;
    await change.wait(isTyping ? typedAt + TYPING_MS - Date.now() : WAITING_LOOK_MS, shutdown);
  }
}
