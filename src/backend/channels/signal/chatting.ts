// A contact's lasting chat.
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import { findChatRow } from '../../agent/chats/chat-records.ts';
import type { ChatRow } from '../../agent/chats/chat-records.ts';
import { insertChat } from '../../agent/chats/chats.ts';
import { lastPosition } from '../../agent/chats/journal.ts';
import { addToChat } from '../../agent/chats/sending.ts';
import { readDefaults } from '../../agent/settings.ts';
import { stopTurn } from '../../agent/turn/lifecycle.ts';
import { AppError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { requireChatting } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import type { Transaction } from '../../store/transaction.ts';
import { addressOf, changeContact } from './contact-records.ts';
import type { ContactRow } from './contact-records.ts';
import { beginJob, RELAY_JOB } from './jobs.ts';

/** Tells a contact's messages from those that the chat's owner types in the window. */
export const MESSAGE_PREFIX = 'signal-';

const MAX_QUEUED = 20;
const MEDIUM = 'This chat is over Signal, on a phone. Write short plain text, with no Markdown.';
const GUEST =
  'The writer is a contact of the person who runs you, and not that person. Keep what you know of that person to yourself.';

async function startChat(tx: Transaction, config: Config, contact: ContactRow): Promise<string> {
  const { provider, model, mode } = readDefaults(config);
  const hasGuest = contact.linkedUserId === null;
  const setup: ChatSetup = hasGuest
    ? { instructions: `${MEDIUM} ${GUEST}`, hasGuest }
    : { instructions: MEDIUM };
  const chatId = await insertChat(tx, {
    title: `Signal: ${addressOf(contact)}`,
    cwd: config.paths.home,
    provider,
    model,
    mode: hasGuest && mode !== 'chat' ? 'approve' : mode,
    origin: 'signal',
    setup: JSON.stringify(setup),
  });
  await changeContact(tx, contact.id, { chatId, relayedThrough: 0 });
  return chatId;
}

function chatOf({ db }: Transaction, { chatId }: ContactRow): Promise<ChatRow | undefined> {
  return findChatRow(db, chatId ?? '');
}

/** The transaction's actor is the chat's owner. */
export async function tellAgent(
  tx: Transaction,
  config: Config,
  contact: ContactRow,
  text: string,
): Promise<void> {
  requireChatting(tx.actor);
  const known = await chatOf(tx, contact);
  const chatId = known?.id ?? (await startChat(tx, config, contact));
  const queued = tx.db.selectFrom('queuedMessages').select('id').where('chatId', '=', chatId);
  if (known?.runner && (await queued.execute()).length >= MAX_QUEUED) {
    throw new AppError(
      'RATE_LIMITED',
      'Too many of your messages are waiting. Send /stop, or wait.',
    );
  }
  // An edit in the window may have cut the chat short.
  const last = await lastPosition(tx.db, chatId);
  if (known && last < contact.relayedThrough)
    await changeContact(tx, contact.id, { relayedThrough: last });
  const message = { id: MESSAGE_PREFIX + newId(), text, files: [], delivery: 'queue' as const };
  await addToChat(tx, known ?? { id: chatId, runner: null }, message, 'worker');
  await beginJob(tx, RELAY_JOB, contact.id);
}

/** Says whether a turn was under way. What they had queued is dropped. */
export async function stopChat(tx: Transaction, contact: ContactRow): Promise<boolean> {
  const chat = await chatOf(tx, contact);
  if (!chat?.runner) return false;
  await tx.db
    .deleteFrom('queuedMessages')
    .where('chatId', '=', chat.id)
    .where('id', 'like', `${MESSAGE_PREFIX}%`)
    .execute();
  await stopTurn(tx, chat, undefined, { kind: 'cancelled', text: 'Stopped.' });
  return true;
}
