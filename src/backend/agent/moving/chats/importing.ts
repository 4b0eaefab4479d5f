import type { Chat, Usage } from '../../../../contracts/chat.ts';
import type { Actor } from '../../../../contracts/identity.ts';
import { AppError, messageOf } from '../../../base/errors.ts';
import { oneLine, shorten } from '../../../base/text.ts';
import { requireChatting } from '../../../identity/access.ts';
import type { Transaction } from '../../../store/transaction.ts';
import type { Agent } from '../../agent.ts';
import { errorResult } from '../../chats/call-records.ts';
import { changeChat, emitChatEvent, NO_USAGE, readChat } from '../../chats/chat-records.ts';
import type { ChatRow } from '../../chats/chat-records.ts';
import { insertChat } from '../../chats/chats.ts';
import { asAttachment, insertFile, linkFiles } from '../../chats/files.ts';
import { insertEntry } from '../../chats/journal.ts';
import type { StoredPart } from '../../chats/journal.ts';
import { fitResult } from '../../context/results.ts';
import { isFolder } from '../../folders.ts';
import type { Providers } from '../../providers/providers.ts';
import { readDefaults } from '../../settings.ts';
import { timeOf } from './format.ts';
import type { GooseChat, GooseSession } from './format.ts';
import { entriesOf } from './reading.ts';
import type { ReadCall, ReadEntry } from './reading.ts';

const MAX_RESULT_TOKENS = 16_000;
const NO_RESULT = 'The chat ended before this call gave a result.';

export type Importer = Agent & { providers: Providers };

/** What holds for every chat of one import. */
export interface Landing extends Pick<ChatRow, 'mode'> {
  /** For a chat whose own folder is not on this machine. */
  cwd: string;
  usableProviders: string[];
}

/** A file does not choose the permission mode. */
export function landingFor({ config, providers }: Importer, actor: Actor, cwd?: string): Landing {
  const usable = providers.list(actor).filter(({ configured }) => configured);
  return {
    mode: readDefaults(config).mode,
    cwd: cwd ?? config.paths.home,
    usableProviders: usable.map(({ id }) => id),
  };
}

export function nameOf({ session, messages }: GooseChat): string {
  const first = messages.flatMap(({ content }) => content).find((part) => part.type === 'text');
  const name = session.name || session.description || first?.text.slice(0, 60) || 'Imported chat';
  return shorten(oneLine(name), 200).toWellFormed();
}

function usageOf(session: GooseSession): Usage {
  const { accumulated_usage: usage, accumulated_cost } = session;
  return {
    ...NO_USAGE,
    inputTokens: usage?.input_tokens ?? session.accumulated_input_tokens ?? 0,
    outputTokens: usage?.output_tokens ?? session.accumulated_output_tokens ?? 0,
    costUsd: accumulated_cost ?? null,
  };
}

async function imagePart(tx: Transaction, chatId: string, base64: string): Promise<StoredPart> {
  try {
    const image = asAttachment('image', Buffer.from(base64, 'base64'));
    const file = await insertFile(tx, tx.actor.id, image);
    await linkFiles(tx, chatId, [file.id]);
    return { type: 'file', file };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    return { type: 'text', text: `[An ${messageOf(error)}]` };
  }
}

/** It is stored as finished, so nothing of an imported chat can run. */
async function insertCall(
  tx: Transaction,
  place: { chatId: string; messageId: string; finishedAt: string },
  { part, toolId, result: given }: ReadCall,
): Promise<void> {
  const chat = { id: place.chatId, ownerId: tx.actor.id };
  const whole = given ?? errorResult(NO_RESULT);
  const { result, file } = await fitResult(tx, chat, whole, MAX_RESULT_TOKENS);
  const input = part.asked?.input ?? {};
  const isShell = /^(developer__)?shell$/.test(toolId) && typeof input.command === 'string';
  await tx.db
    .insertInto('toolCalls')
    .values({
      ...place,
      id: part.callId,
      origin: 'model',
      toolId,
      extension: /^(.+?)__/.exec(toolId)?.[1] ?? null,
      arguments: JSON.stringify(input),
      preview: isShell ? JSON.stringify({ type: 'command', command: input.command }) : null,
      status: given ? (given.isError ? 'failed' : 'succeeded') : 'cancelled',
      result: JSON.stringify(result),
      resultFile: file && JSON.stringify(file),
      edited: 0,
      repeatable: 0,
      repeated: 0,
    })
    .execute();
}

async function insertEntries(tx: Transaction, chatId: string, entries: ReadEntry[]): Promise<void> {
  for (const [index, { calls, images, ...entry }] of entries.entries()) {
    for (const image of images) entry.parts.push(await imagePart(tx, chatId, image));
    for (const part of entry.parts) if ('text' in part) part.text = part.text.toWellFormed();
    const messageId = await insertEntry(tx, chatId, index + 1, entry);
    const place = { chatId, messageId, finishedAt: entry.createdAt ?? tx.now };
    for (const call of calls) await insertCall(tx, place, call);
  }
}

/** The chat keeps its dates, and so its place among the others. */
async function insertMessages(tx: Transaction, chatId: string, chat: GooseChat): Promise<void> {
  const { session } = chat;
  const entries = entriesOf(chat.messages);
  await insertEntries(tx, chatId, entries);
  await tx.db
    .updateTable('chats')
    .set({
      usage: JSON.stringify(usageOf(session)),
      createdAt: timeOf(session.created_at) ?? entries[0]?.createdAt ?? tx.now,
      updatedAt: entries.at(-1)?.createdAt ?? timeOf(session.updated_at) ?? tx.now,
    })
    .where('id', '=', chatId)
    .execute();
}

export async function replaceMessages(
  tx: Transaction,
  chatId: string,
  chat: GooseChat,
): Promise<void> {
  await tx.db.deleteFrom('messages').where('chatId', '=', chatId).execute();
  await insertMessages(tx, chatId, chat);
  await emitChatEvent(tx, 'chat.truncated', chatId, { fromPosition: 1 });
  await emitChatEvent(tx, 'chat.updated', chatId);
}

/** Gives the new chat's id. */
export async function insertGooseChat(
  tx: Transaction,
  { mode, cwd, usableProviders }: Landing,
  chat: GooseChat,
): Promise<string> {
  const { working_dir, provider_name: provider, model_config, recipe } = chat.session;
  const model = provider && usableProviders.includes(provider) && model_config?.model_name;
  const chatId = await insertChat(tx, {
    title: nameOf(chat),
    cwd: working_dir && isFolder(working_dir) ? working_dir : cwd,
    provider: model ? provider : null,
    model: model || null,
    mode,
    origin: 'import',
    setup: JSON.stringify({ instructions: recipe?.instructions ?? undefined }),
  });
  await insertMessages(tx, chatId, chat);
  return chatId;
}

interface Arrival {
  /** Stands in for a folder that is not there. */
  cwd?: string;
  /** It goes to the top of the list, whatever the dates of its messages. */
  isNew?: boolean;
}

/** Each call makes a new chat, as in Goose. */
export function importChat(
  importer: Importer,
  actor: Actor,
  chat: GooseChat,
  { cwd, isNew }: Arrival = {},
): Promise<Chat> {
  requireChatting(actor);
  const landing = landingFor(importer, actor, cwd);
  return importer.store.write(actor, async (tx) => {
    const chatId = await insertGooseChat(tx, landing, chat);
    if (isNew) await changeChat(tx, chatId, {});
    return readChat(tx.db, chatId);
  });
}
