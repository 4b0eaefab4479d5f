import type { Selectable, Updateable } from 'kysely';
import type { Chat, FileRef, QueuedMessage, Usage } from '../../../contracts/chat.ts';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { notFound } from '../../base/errors.ts';
import { chatAndSubagents } from '../../decisions/task-records.ts';
import { requireChatting } from '../../identity/access.ts';
import { isVisible } from '../../identity/visibility.ts';
import { prepared } from '../../store/prepared.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';

export type ChatRow = Selectable<Database['chats']>;
export type ChatChange = Updateable<Database['chats']>;

export const NO_USAGE: Usage = {
  inputTokens: 0,
  outputTokens: 0,
  cacheReadTokens: 0,
  cacheWriteTokens: 0,
  costUsd: 0,
};

/** The stored total with this added. One unknown price makes the total unknown. */
export function withUsage(chat: ChatRow, more: Usage): string {
  const total = JSON.parse(chat.usage) as Usage;
  return JSON.stringify({
    inputTokens: total.inputTokens + more.inputTokens,
    outputTokens: total.outputTokens + more.outputTokens,
    cacheReadTokens: total.cacheReadTokens + more.cacheReadTokens,
    cacheWriteTokens: total.cacheWriteTokens + more.cacheWriteTokens,
    costUsd: total.costUsd === null || more.costUsd === null ? null : total.costUsd + more.costUsd,
  } satisfies Usage);
}

export function setupOf({ setup }: Pick<ChatRow, 'setup'>): ChatSetup {
  return JSON.parse(setup) as ChatSetup;
}

export function titleOf(chat: ChatRow): string {
  return chat.title ?? 'New chat';
}

const chatsWithId = prepared((db, id: string) =>
  db.selectFrom('chats').selectAll().where('id', '=', id),
);

export async function findChatRow(db: Db, id: string): Promise<ChatRow | undefined> {
  return (await chatsWithId(db, id))[0];
}

export async function readChatRow(db: Db, id: string): Promise<ChatRow> {
  const row = await findChatRow(db, id);
  if (!row) throw notFound('chat', id);
  return row;
}

export function maySee(actor: Actor, { ownerId }: { ownerId: string }): boolean {
  return isVisible(actor, ownerId);
}

/** Someone else's chat looks like one that does not exist. */
export async function chatFor(db: Db, actor: Actor, id: string): Promise<ChatRow> {
  requireChatting(actor);
  const row = await readChatRow(db, id);
  if (!maySee(actor, row)) throw notFound('chat', id);
  return row;
}

const queuedIn = prepared((db, chatId: string) =>
  db
    .selectFrom('queuedMessages')
    .select(['id', 'text', 'files', 'delivery'])
    .where('chatId', '=', chatId)
    .orderBy('serial'),
);

export async function queuedMessages(db: Db, chatId: string): Promise<QueuedMessage[]> {
  const rows = await queuedIn(db, chatId);
  return rows.map((row) => ({ ...row, files: JSON.parse(row.files) as FileRef[] }));
}

const questionsOf = prepared((db, chatId: string) =>
  db
    .selectFrom('tasks')
    .select('id')
    .where('chatId', 'in', chatAndSubagents(db, chatId))
    .where('open', '=', 1),
);

async function statusOf(db: Db, chat: ChatRow): Promise<Chat['status']> {
  if (chat.runner === null) return 'idle';
  return (await questionsOf(db, chat.id)).length > 0 ? 'waiting' : 'running';
}

export async function toChat(db: Db, row: ChatRow): Promise<Chat> {
  const { id, cwd, provider, model, mode, origin, contextTokens, contextLimit } = row;
  const { recipe, verify } = setupOf(row);
  return {
    id,
    title: titleOf(row),
    cwd,
    provider,
    model,
    mode,
    verify: verify?.profile ?? null,
    recipe: recipe && {
      title: recipe.title,
      description: recipe.description,
      activities: recipe.activities,
    },
    origin,
    parentId: row.parentId,
    parentCallId: row.parentCallId,
    status: await statusOf(db, row),
    usage: JSON.parse(row.usage) as Usage,
    contextTokens,
    contextLimit,
    queued: await queuedMessages(db, id),
    createdAt: row.createdAt,
    updatedAt: row.updatedAt,
  };
}

export async function readChat(db: Db, id: string): Promise<Chat> {
  return toChat(db, await readChatRow(db, id));
}

const ownersOf = prepared((db, id: string) =>
  db.selectFrom('chats').select('ownerId').where('id', '=', id),
);

/** Chat events hold ids and no content, so that deleting a chat deletes what was said. */
export async function emitChatEvent(
  tx: Transaction,
  type: string,
  chatId: string,
  data?: object,
): Promise<void> {
  const audit = type === 'chat.deleted' && {};
  const privateTo = (await ownersOf(tx.db, chatId))[0]?.ownerId ?? tx.actor.id;
  await tx.emit({ type, entityType: 'chat', entityId: chatId, privateTo, data, audit });
}

/** With no change, it tells readers that the chat's status or queued messages have moved. */
export async function changeChat(tx: Transaction, id: string, change?: ChatChange): Promise<void> {
  const changed = await tx.db
    .updateTable('chats')
    .set({ ...change, updatedAt: tx.now })
    .where('id', '=', id)
    .returning('parentId')
    .executeTakeFirst();
  await emitChatEvent(tx, 'chat.updated', id);
  // A subagent's question makes its parent wait too.
  if (changed?.parentId) await emitChatEvent(tx, 'chat.updated', changed.parentId);
}

export async function addUsage(tx: Transaction, chatId: string, more: Usage): Promise<void> {
  await changeChat(tx, chatId, { usage: withUsage(await readChatRow(tx.db, chatId), more) });
}
