import type { Selectable, Updateable } from 'kysely';
import type { FileRef, ToolCall, ToolCallStatus } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { ToolPreview, ToolResult } from '../../../contracts/tool.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { emitChatEvent } from './chat-records.ts';

export type CallRow = Selectable<Database['toolCalls']>;

/** Enough to name a call in the store and in its chat's events. */
export type CallKey = Pick<CallRow, 'id' | 'chatId'>;

function parseOrNull<Value>(json: string | null): Value | null {
  return json === null ? null : (JSON.parse(json) as Value);
}

export function toCall({ repeatable: _safe, repeated: _again, ...row }: CallRow): ToolCall {
  return {
    ...row,
    arguments: JSON.parse(row.arguments) as JsonObject,
    edited: row.edited === 1,
    preview: parseOrNull<ToolPreview>(row.preview),
    result: parseOrNull<ToolResult>(row.result),
    resultFile: parseOrNull<FileRef>(row.resultFile),
  };
}

export function textResult(text: string): ToolResult {
  return { content: [{ type: 'text', text }] };
}

export function errorResult(text: string): ToolResult {
  return { ...textResult(text), isError: true };
}

export function findCall(db: Db, id: string): Promise<CallRow | undefined> {
  return db.selectFrom('toolCalls').selectAll().where('id', '=', id).executeTakeFirst();
}

/** An app's calls run beside the turn, and are no part of it. */
export function unfinishedCalls(db: Db, chatId: string, of: 'turn' | 'app'): Promise<CallRow[]> {
  return db
    .selectFrom('toolCalls')
    .selectAll()
    .where('chatId', '=', chatId)
    .where('finishedAt', 'is', null)
    .where('origin', of === 'app' ? '=' : '!=', 'app')
    .execute();
}

export async function changeCall(
  tx: Transaction,
  { id, chatId }: CallKey,
  change: Updateable<Database['toolCalls']>,
): Promise<void> {
  await tx.db.updateTable('toolCalls').set(change).where('id', '=', id).execute();
  await emitChatEvent(tx, 'chat.call_updated', chatId, { callId: id });
}

export function finishCall(
  tx: Transaction,
  call: CallKey,
  status: ToolCallStatus,
  result: ToolResult,
  resultFile?: FileRef,
): Promise<void> {
  return changeCall(tx, call, {
    status,
    result: JSON.stringify(result),
    resultFile: resultFile ? JSON.stringify(resultFile) : null,
    finishedAt: tx.now,
  });
}
