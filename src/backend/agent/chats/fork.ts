import type { Chat } from '../../../contracts/chat.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { notFound } from '../../base/errors.ts';
import { shorten } from '../../base/text.ts';
import { newId } from '../../store/ids.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import { chatFor, readChat, titleOf } from './chat-records.ts';
import { insertChat } from './chats.ts';
import { filesOfChat, linkFiles } from './files.ts';
import { insertEntry, readEntries } from './journal.ts';
import type { JournalEntry } from './journal.ts';

async function copyEntry(tx: Transaction, chatId: string, entry: JournalEntry): Promise<void> {
  const { id: _id, chatId: _chat, position, calls, ...kept } = entry;
  const copies = new Map(calls.map((call) => [call.id, { ...call, id: newId(), chatId }]));
  const parts = entry.parts.map((part) =>
    part.type === 'tool_call' ? { ...part, callId: copies.get(part.callId)?.id ?? '' } : part,
  );
  const messageId = await insertEntry(tx, chatId, position, { ...kept, parts });
  for (const call of copies.values()) {
    await tx.db
      .insertInto('toolCalls')
      .values({ ...call, messageId })
      .execute();
  }
}

/** The copy ends before a call that is still open, so that no call can run in both chats. */
export function forkChat(
  { store }: Agent,
  actor: Actor,
  chatId: string,
  throughMessageId?: string,
): Promise<Chat> {
  return store.write(actor, async (tx) => {
    const chat = await chatFor(tx.db, actor, chatId);
    const entries = await readEntries(tx.db, chatId, {});
    if (throughMessageId && !entries.some(({ id }) => id === throughMessageId)) {
      throw notFound('message', throughMessageId);
    }
    const { cwd, provider, model, mode, loadedTools, learnedLimit, setup } = chat;
    const title = `${shorten(titleOf(chat), 190)} (fork)`;
    const kept = { cwd, provider, model, mode, loadedTools, learnedLimit, setup };
    const forkId = await insertChat(tx, { ...kept, title, origin: 'app' });
    await linkFiles(tx, forkId, await filesOfChat(tx.db, chatId));
    for (const entry of entries) {
      if (entry.calls.some(({ finishedAt }) => finishedAt === null)) break;
      await copyEntry(tx, forkId, entry);
      if (entry.id === throughMessageId) break;
    }
    return readChat(tx.db, forkId);
  });
}
