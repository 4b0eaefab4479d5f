import type { SharedV4ProviderMetadata } from '@ai-sdk/provider';
import type { Selectable } from 'kysely';
import type { Message, MessagePart, NoticeKind } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import { redact } from '../../base/redaction.ts';
import { newId } from '../../store/ids.ts';
import { prepared } from '../../store/prepared.ts';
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

const lastPositions = prepared((db, chatId: string) =>
  db
    .selectFrom('messages')
    .select(({ fn }) => fn.max<number | null>('position').as('last'))
    .where('chatId', '=', chatId),
);

export async function lastPosition(db: Db, chatId: string): Promise<number> {
  return (await lastPositions(db, chatId))[0]?.last ?? 0;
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

const NO_BOUND = 2 ** 31 - 1;

function latestMessages(db: Db, chatId: string, after: number, before: number) {
  return db
    .selectFrom('messages')
    .select(['id', 'chatId', 'position', 'role', 'parts', 'provider', 'model'])
    .select(['summarizesThrough', 'createdAt'])
    .where('chatId', '=', chatId)
    .where('position', '>', after)
    .where('position', '<', before)
    .orderBy('position', 'desc');
}

const messagesBetween = prepared(
  (db, chatId: string, after: number, before: number, limit: number) =>
    latestMessages(db, chatId, after, before).limit(limit),
);

const messagesWithId = prepared((db, chatId: string, after: number, before: number, id: string) =>
  latestMessages(db, chatId, after, before).where('id', '=', id),
);

const callsBetween = prepared((db, chatId: string, first: number, last: number) =>
  db
    .selectFrom('messages')
    .innerJoin('toolCalls', 'toolCalls.messageId', 'messages.id')
    .selectAll('toolCalls')
    .where('messages.chatId', '=', chatId)
    .where('origin', '!=', 'app')
    .where((where) => where.between('position', first, last)),
);

/** Messages with their calls, oldest first. */
export async function readEntries(db: Db, chatId: string, range: Range): Promise<JournalEntry[]> {
  const { id, after = 0, before = NO_BOUND, latest = NO_BOUND } = range;
  const rows = await (id === undefined
    ? messagesBetween(db, chatId, after, before, latest)
    : messagesWithId(db, chatId, after, before, id));
  const [last, first] = [rows[0], rows.at(-1)];
  if (!last || !first) return [];
  const calls = await callsBetween(db, chatId, first.position, last.position);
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
