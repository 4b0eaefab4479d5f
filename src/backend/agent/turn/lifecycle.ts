// How a turn opens, takes messages and ends, in the store alone.
import type { NoticeKind, QueuedMessage } from '../../../contracts/chat.ts';
import type { ChatContext } from '../../../contracts/task.ts';
import { oneLine, shorten } from '../../base/text.ts';
import { withdraw } from '../../decisions/asking.ts';
import { openTasksOfChat } from '../../decisions/task-records.ts';
import { revokeLease } from '../../store/leases.ts';
import type { Transaction } from '../../store/transaction.ts';
import { takeAppContexts } from '../apps/model-context.ts';
import { errorResult, finishCall, unfinishedCalls } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import { changeChat, emitChatEvent, queuedMessages, readChatRow } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { appendEntry, appendNotice } from '../chats/journal.ts';
import type { LiveTurn } from '../live.ts';

export const TURN_JOB = 'chat.turn';
/** Tells whoever runs the turn to stop. */
export const TURN_ENDED = 'chat.turn_ended';

const MAX_TITLE = 60;
const MAX_KEPT_OUTPUT = 2000;

export type Runner = NonNullable<ChatRow['runner']>;

export interface Ending {
  kind: NoticeKind;
  text: string;
}

export function leaseKeyOf(chatId: string): string {
  return `chat:${chatId}`;
}

export async function openTurn(
  tx: Transaction,
  chatId: string,
  runner: Runner,
  next: ChatRow['next'],
): Promise<void> {
  await changeChat(tx, chatId, { runner, next, steps: 0 });
  if (runner === 'worker') await tx.enqueue(TURN_JOB, chatId);
}

/** Puts the person's messages in the journal, and asks for a reply. */
export async function deliver(
  tx: Transaction,
  chatId: string,
  messages: Omit<QueuedMessage, 'delivery'>[],
): Promise<void> {
  let { title } = await readChatRow(tx.db, chatId);
  for (const { id, text, files } of messages) {
    const parts = await takeAppContexts(tx, chatId);
    parts.push(...files.map((file) => ({ type: 'file', file }) as const));
    if (text.trim()) parts.push({ type: 'text', text: text.toWellFormed() });
    await tx.db.deleteFrom('queuedMessages').where('id', '=', id).execute();
    await appendEntry(tx, chatId, { id, role: 'user', parts });
    title ??= shorten(oneLine(text.trim().slice(0, 1000)) || (files[0]?.name ?? ''), MAX_TITLE);
  }
  await changeChat(tx, chatId, { title, next: 'reply', steps: 0 });
}

export async function withdrawQuestions(
  tx: Transaction,
  chatId: string,
  reason: string,
  isMoot: (context: ChatContext) => boolean = () => true,
): Promise<void> {
  for (const { id, context } of await openTasksOfChat(tx.db, chatId)) {
    if (context.chatId === chatId && isMoot(context)) await withdraw(tx, id, reason);
  }
}

/** Fences off whoever runs the turn. */
export async function haltTurn(tx: Transaction, chatId: string, ending?: Ending): Promise<void> {
  await revokeLease(tx, leaseKeyOf(chatId));
  await emitChatEvent(tx, TURN_ENDED, chatId, { kind: ending?.kind });
}

export async function stopSubagents(
  tx: Transaction,
  parentId: string,
  which: (subagent: ChatRow) => boolean = () => true,
): Promise<void> {
  const running = await tx.db
    .selectFrom('chats')
    .selectAll()
    .where('parentId', '=', parentId)
    .where('runner', 'is not', null)
    .execute();
  for (const subagent of running.filter(which)) {
    await stopTurn(tx, subagent, undefined, { kind: 'cancelled', text: 'Stopped.' });
  }
}

async function closeTurn(tx: Transaction, chatId: string, ending?: Ending): Promise<void> {
  await stopSubagents(tx, chatId, ({ runner }) => ending !== undefined || runner === 'client');
  if (ending) await appendNotice(tx, chatId, ending.kind, ending.text);
  await withdrawQuestions(tx, chatId, 'Its turn was stopped.', ({ fromApp }) => !fromApp);
  await haltTurn(tx, chatId, ending);
  await changeChat(tx, chatId, { runner: null, next: null });
}

/** Goes on with the next queued message, or ends the turn. Says whether it ended. */
export async function finishTurn(tx: Transaction, chatId: string): Promise<boolean> {
  const [queued] = await queuedMessages(tx.db, chatId);
  await (queued ? deliver(tx, chatId, [queued]) : closeTurn(tx, chatId));
  return queued === undefined;
}

export async function abandonCall(tx: Transaction, call: CallRow, live?: LiveTurn): Promise<void> {
  if (call.startedAt === null) {
    const text = 'The turn was stopped, and this call was not run.';
    return finishCall(tx, call, 'cancelled', errorResult(text));
  }
  const output = live?.outputOf(call.id).slice(-MAX_KEPT_OUTPUT).toWellFormed();
  const text = 'The turn was stopped after this call began, so it may have had some or all effect.';
  const result = errorResult(output ? `${text} Its last output:\n${output}` : text);
  return finishCall(tx, call, call.status === 'running' ? 'cancelled' : 'unknown', result);
}

/** Ends the turn early. What was streamed is kept, and every call gets a result. */
export async function stopTurn(
  tx: Transaction,
  chat: ChatRow,
  live: LiveTurn | undefined,
  ending: Ending,
): Promise<void> {
  const partial = live?.partialReply();
  if (partial) {
    // With no provider named, reasoning that lacks its signature is never sent back.
    const { messageId: id, parts } = partial;
    await appendEntry(tx, chat.id, { id, role: 'assistant', parts, model: chat.model });
    live?.endReply();
  }
  for (const call of await unfinishedCalls(tx.db, chat.id, 'turn'))
    await abandonCall(tx, call, live);
  await closeTurn(tx, chat.id, ending);
}
