// A chat with a response schema ends each turn by calling one tool with its answer.
import type { Db } from '../../store/schema.ts';
import { setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { readEntries } from '../chats/journal.ts';
import type { JournalEntry } from '../chats/journal.ts';
import { unwrapAnswer, FINAL_OUTPUT } from '../tools/own-tools.ts';
import type { TurnCheck } from './checks.ts';

const SOURCE = 'The response schema';
const MAX_REMINDERS = 3;

function answerOf({ calls }: JournalEntry): string | undefined {
  return calls.findLast(({ toolId, status }) => toolId === FINAL_OUTPUT && status === 'succeeded')
    ?.arguments;
}

/** What has happened since the person spoke, or since the turn started afresh. */
async function presentAttempt(db: Db, chatId: string): Promise<JournalEntry[]> {
  const start = await db
    .selectFrom('messages')
    .select('position')
    .where('chatId', '=', chatId)
    .where('role', '=', 'user')
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  const entries = await readEntries(db, chatId, { after: start?.position ?? 0 });
  const restart = entries.findLastIndex(
    ({ parts, summarizesThrough }) => summarizesThrough !== null && parts[0]?.type === 'follow_up',
  );
  return entries.slice(restart + 1);
}

/** The accepted answer of the chat's last turn, as one line of JSON. */
export async function finalOutputOf(db: Db, chatId: string): Promise<string | undefined> {
  const chat = await db.selectFrom('chats').select('setup').where('id', '=', chatId).execute();
  const schema = chat[0] && setupOf(chat[0]).responseSchema;
  const given = schema && (await presentAttempt(db, chatId)).map(answerOf).findLast(Boolean);
  return schema && given ? JSON.stringify(unwrapAnswer(schema, given)) : undefined;
}

/** The model need not be asked again once it has given its answer. */
export async function hasJustAnswered(db: Db, chat: ChatRow): Promise<boolean> {
  if (chat.next !== 'reply' || chat.steps === 0 || !setupOf(chat).responseSchema) return false;
  const [last] = await readEntries(db, chat.id, { latest: 1 });
  return last !== undefined && answerOf(last) !== undefined;
}

export const finalOutputCheck: TurnCheck = {
  runsNothing: true,
  appliesTo: ({ responseSchema }) => responseSchema !== undefined,
  async judge({ agent }, chat) {
    const entries = await presentAttempt(agent.store.db, chat.id);
    if (entries.some(answerOf)) return { type: 'pass' };
    const reminders = entries.filter(
      ({ parts: [part] }) => part?.type === 'follow_up' && part.source === SOURCE,
    );
    return reminders.length < MAX_REMINDERS
      ? { type: 'revise', source: SOURCE, text: `Give your answer by calling ${FINAL_OUTPUT}.` }
      : { type: 'fail', text: 'The model gave no answer that fits the response schema.' };
  },
};
