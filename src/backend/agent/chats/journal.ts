import type { SharedV4ProviderMetadata } from '@ai-sdk/provider';
import type { Selectable } from 'kysely';
import type { Message, MessagePart, NoticeKind } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import { redact } from '../../base/redaction.ts';
import { newId } from '../../store/ids.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { toCall } from './call-records.ts';
import type { CallRow } from './call-records.ts';
import { emitChatEvent } from './chat-records.ts';

/** A part with what only the provider needs: its signatures, and a call as the model wrote it. */
export type StoredPart = MessagePart & {
  replay?: SharedV4ProviderMetadata;
  asked?: { id: string; name: string; input: JsonObject };
};

type MessageRow = Selectable<Database['messages']>;

export interface JournalEntry extends Omit<MessageRow, 'serial' | 'parts' | 'searchText'> {
  parts: StoredPart[];
  calls: CallRow[];
}

export interface NewEntry {
  id?: string;
  role: Message['role'];
  parts: StoredPart[];
  provider?: string | null;
  model?: string | null;
  summarizesThrough?: number | null;
  createdAt?: string;
}

export function textOf(parts: readonly MessagePart[]): string {
  return parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n\n');
}

/** Stores a message at a given place, and tells nobody. */
export async function insertEntry(
  tx: Transaction,
  chatId: string,
  position: number,
  { id = newId(), createdAt = tx.now, parts, ...entry }: NewEntry,
): Promise<string> {
  const content = { parts: JSON.stringify(parts), searchText: textOf(parts) };
  await tx.db
    .insertInto('messages')
    .values({ ...entry, ...content, id, chatId, position, createdAt })
    .execute();
  return id;
}

export async function lastPosition(db: Db, chatId: string): Promise<number> {
  const { last } = await db
    .selectFrom('messages')
    .select(({ fn }) => fn.max<number | null>('position').as('last'))
    .where('chatId', '=', chatId)
    .executeTakeFirstOrThrow();
  return last ?? 0;
}

export async function appendEntry(
  tx: Transaction,
  chatId: string,
  entry: NewEntry,
): Promise<string> {
  const messageId = await insertEntry(tx, chatId, (await lastPosition(tx.db, chatId)) + 1, entry);
  await emitChatEvent(tx, 'chat.message_added', chatId, { messageId });
  return messageId;
}

export async function appendNotice(
  tx: Transaction,
  chatId: string,
  kind: NoticeKind,
  text: string,
): Promise<void> {
  const parts: StoredPart[] = [{ type: 'notice', kind, text: redact(text) }];
  await appendEntry(tx, chatId, { role: 'system', parts });
}

export interface Range {
  id?: string;
  after?: number;
  before?: number;
  /** Only that many, from the end. */
  latest?: number;
}

/** Messages with their calls, oldest first. */
export async function readEntries(db: Db, chatId: string, range: Range): Promise<JournalEntry[]> {
  let query = db.selectFrom('messages').where('chatId', '=', chatId).orderBy('position', 'desc');
  if (range.id !== undefined) query = query.where('id', '=', range.id);
  if (range.after !== undefined) query = query.where('position', '>', range.after);
  if (range.before !== undefined) query = query.where('position', '<', range.before);
  if (range.latest !== undefined) query = query.limit(range.latest);

  const rows = await query
    .select(['id', 'chatId', 'position', 'role', 'parts', 'provider', 'model'])
    .select(['summarizesThrough', 'createdAt'])
    .execute();
  const [last, first] = [rows[0], rows.at(-1)];
  if (!last || !first) return [];
  const calls = await db
    .selectFrom('messages')
    .innerJoin('toolCalls', 'toolCalls.messageId', 'messages.id')
    .selectAll('toolCalls')
    .where('messages.chatId', '=', chatId)
    .where('origin', '!=', 'app')
    .where((where) => where.between('position', first.position, last.position))
    .execute();
  const callsById = new Map(calls.map((call) => [call.id, call]));
  return rows.reverse().map((row) => {
    const parts = JSON.parse(row.parts) as StoredPart[];
    const own = parts.flatMap((part) =>
      part.type === 'tool_call' ? (callsById.get(part.callId) ?? []) : [],
    );
    return { ...row, parts, calls: own };
  });
}

export function toMessage(entry: JournalEntry): Message {
  const { id, chatId, position, role, model, createdAt } = entry;
  const parts = entry.parts
    .map(({ replay: _replay, asked: _asked, ...part }): MessagePart => part)
    .filter((part) => !('text' in part) || part.text !== '');
  return {
    id,
    chatId,
    position,
    role,
    parts,
    toolCalls: entry.calls.map(toCall),
    model,
    createdAt,
  };
}

export async function readMessages(db: Db, chatId: string, range: Range): Promise<Message[]> {
  return (await readEntries(db, chatId, range)).map(toMessage);
}
