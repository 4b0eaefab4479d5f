// A chat's list is its latest `todo_write`, so a fork, an edit and an import each have the right one.
import type { Db } from '../../store/schema.ts';

export async function readTodo(db: Db, chatId: string): Promise<string> {
  const call = await db
    .selectFrom('toolCalls')
    .innerJoin('messages', 'messages.id', 'toolCalls.messageId')
    .select('arguments')
    .where('messages.chatId', '=', chatId)
    .where('toolId', '=', 'todo__todo_write')
    .where('status', '=', 'succeeded')
    .orderBy('position', 'desc')
    .orderBy('finishedAt', 'desc')
    .executeTakeFirst();
  return call ? String(JSON.parse(call.arguments).content ?? '').trim() : '';
}
