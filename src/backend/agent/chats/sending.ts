// What a person does to a chat's turn. Each only commits; whoever runs the turn sees it.
import type { Chat, Delivery, NewMessage, QueuedMessage } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { AppError, invalid, notFound } from '../../base/errors.ts';
import { newId } from '../../store/ids.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import { deliver, openTurn, stopTurn, withdrawQuestions } from '../turn/lifecycle.ts';
import type { Runner } from '../turn/lifecycle.ts';
import { unfinishedCalls } from './call-records.ts';
import { changeChat, chatFor, emitChatEvent, queuedMessages, readChat } from './chat-records.ts';
import type { ChatRow } from './chat-records.ts';
import { fileRefFor, linkFiles } from './files.ts';
import { readEntries } from './journal.ts';

export function actOnChat(
  { store }: Agent,
  actor: Actor,
  chatId: string,
  act: (tx: Transaction, chat: ChatRow) => Promise<void>,
): Promise<Chat> {
  return store.write(actor, async (tx) => {
    await act(tx, await chatFor(tx.db, actor, chatId));
    return readChat(tx.db, chatId);
  });
}

export function requireIdle(chat: ChatRow): void {
  if (chat.runner === null) return;
  throw new AppError('CONFLICT', 'This chat is in the middle of a turn. Wait for it, or stop it.');
}

async function wasSentBefore(tx: Transaction, chatId: string, id: string): Promise<boolean> {
  const earlier = await tx.db
    .selectFrom('messages')
    .select('chatId')
    .where('id', '=', id)
    .unionAll(tx.db.selectFrom('queuedMessages').select('chatId').where('id', '=', id))
    .executeTakeFirst();
  if (earlier && earlier.chatId !== chatId) throw invalid('id', 'Another chat has used that id.');
  return earlier !== undefined;
}

async function dropFrom(tx: Transaction, chatId: string, messageId: string): Promise<void> {
  const [message] = await readEntries(tx.db, chatId, { id: messageId });
  if (!message) throw notFound('message', messageId);
  if (message.role !== 'user') throw invalid('replaces', 'Only your own message can be edited.');
  await tx.db
    .deleteFrom('messages')
    .where('chatId', '=', chatId)
    .where('position', '>=', message.position)
    .execute();
  await tx.db.deleteFrom('appContexts').where('chatId', '=', chatId).execute();
  const kept = (await unfinishedCalls(tx.db, chatId, 'app')).map(({ id }) => id);
  await withdrawQuestions(
    tx,
    chatId,
    'Its message was replaced.',
    ({ callId }) => !kept.includes(callId),
  );
  await emitChatEvent(tx, 'chat.truncated', chatId, { fromPosition: message.position });
}

/** Opens a turn with the message, or queues it behind the one under way. */
export async function addToChat(
  tx: Transaction,
  chat: Pick<ChatRow, 'id' | 'runner'>,
  message: QueuedMessage,
  runner: Runner,
): Promise<void> {
  if (chat.runner === null) {
    await deliver(tx, chat.id, [message]);
    return openTurn(tx, chat.id, runner, 'reply');
  }
  await tx.db
    .insertInto('queuedMessages')
    .values({ ...message, chatId: chat.id, files: JSON.stringify(message.files) })
    .execute();
  await changeChat(tx, chat.id);
}

export function sendMessage(
  agent: Agent,
  actor: Actor,
  chatId: string,
  { id = newId(), text, fileIds = [], delivery = 'queue', replaces }: NewMessage,
  runner: Runner = 'worker',
): Promise<Chat> {
  return actOnChat(agent, actor, chatId, async (tx, chat) => {
    if (text.trim() === '' && fileIds.length === 0) throw invalid('text', 'The message is empty.');
    if (await wasSentBefore(tx, chatId, id)) return;
    const files = await Promise.all(fileIds.map((fileId) => fileRefFor(tx.db, actor, fileId)));
    await linkFiles(tx, chatId, fileIds);
    if (replaces) {
      requireIdle(chat);
      await dropFrom(tx, chatId, replaces);
    }
    await addToChat(tx, chat, { id, text, files, delivery }, runner);
  });
}

/** Null takes the message back. */
export function changeQueuedMessage(
  agent: Agent,
  actor: Actor,
  { chatId, messageId }: { chatId: string; messageId: string },
  delivery: Delivery | null,
): Promise<Chat> {
  return actOnChat(agent, actor, chatId, async (tx, chat) => {
    const message = (await queuedMessages(tx.db, chatId)).find(({ id }) => id === messageId);
    if (!message) throw new AppError('GONE', 'That message is no longer queued.');
    if (delivery === 'steer' && chat.runner === null) {
      await deliver(tx, chatId, [message]);
      return openTurn(tx, chatId, 'worker', 'reply');
    }
    await (delivery === null
      ? tx.db.deleteFrom('queuedMessages').where('id', '=', messageId).execute()
      : tx.db
          .updateTable('queuedMessages')
          .set({ delivery })
          .where('id', '=', messageId)
          .execute());
    await changeChat(tx, chatId);
  });
}

/** Takes effect at once, whether the turn runs here, in another process or nowhere. */
export function cancelTurn(agent: Agent, actor: Actor, chatId: string): Promise<Chat> {
  return actOnChat(agent, actor, chatId, async (tx, chat) => {
    if (chat.runner === null) return;
    await stopTurn(tx, chat, agent.live.turnOf(chatId), { kind: 'cancelled', text: 'Stopped.' });
  });
}

async function lastSaid(tx: Transaction, chatId: string): Promise<'nothing' | 'reply' | 'input'> {
  const last = await tx.db
    .selectFrom('messages')
    .select(['id', 'role'])
    .where('chatId', '=', chatId)
    .where('role', '!=', 'system')
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  if (!last) return 'nothing';
  const [entry] = await readEntries(tx.db, chatId, { id: last.id });
  return last.role === 'assistant' && entry?.calls.length === 0 ? 'reply' : 'input';
}

export function continueChat(agent: Agent, actor: Actor, chatId: string): Promise<Chat> {
  return actOnChat(agent, actor, chatId, async (tx, chat) => {
    requireIdle(chat);
    const [queued] = await queuedMessages(tx.db, chatId);
    const last = await lastSaid(tx, chatId);
    if (last === 'nothing') throw new AppError('CONFLICT', 'This chat has nothing to go on from.');
    if (queued) await deliver(tx, chatId, [queued]);
    // Providers refuse a prompt that ends with their own words.
    else if (last === 'reply')
      await deliver(tx, chatId, [{ id: newId(), text: 'Go on.', files: [] }]);
    await openTurn(tx, chatId, 'worker', 'reply');
  });
}

export function compactChat(agent: Agent, actor: Actor, chatId: string): Promise<Chat> {
  return actOnChat(agent, actor, chatId, async (tx, chat) => {
    requireIdle(chat);
    if ((await lastSaid(tx, chatId)) === 'nothing') {
      throw new AppError('CONFLICT', 'This chat has nothing to summarise.');
    }
    await openTurn(tx, chatId, 'worker', 'compact');
  });
}
