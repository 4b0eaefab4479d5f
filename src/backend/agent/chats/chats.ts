import type {
  Chat,
  ChatQuery,
  ChatSettings,
  Message,
  MessageQuery,
} from '../../../contracts/chat.ts';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { Page } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { requireChatting } from '../../identity/access.ts';
import { isConfined, needsShell } from '../../identity/confinement.ts';
import { actorOf } from '../../identity/users.ts';
import { newId } from '../../store/ids.ts';
import { chatsMentioning, contains, readPage } from '../../store/queries.ts';
import { flag } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Agent } from '../agent.ts';
import { workFolder } from '../folders.ts';
import { defaultFolder, readDefaults } from '../settings.ts';
import { haltTurn, stopSubagents, withdrawQuestions } from '../turn/lifecycle.ts';
import {
  changeChat,
  chatFor,
  emitChatEvent,
  NO_USAGE,
  readChat,
  setupOf,
  toChat,
} from './chat-records.ts';
import type { ChatRow } from './chat-records.ts';
import { dropUnlinkedFiles, filesOfChat } from './files.ts';
import { readMessages } from './journal.ts';

type ChatSeed = Pick<ChatRow, 'title' | 'cwd' | 'provider' | 'model' | 'mode' | 'origin'> &
  Partial<
    Pick<
      ChatRow,
      'loadedTools' | 'learnedLimit' | 'ownerId' | 'setup' | 'hidden' | 'parentId' | 'parentCallId'
    >
  >;

export async function insertChat(tx: Transaction, seed: ChatSeed): Promise<string> {
  const owner = await actorOf(tx.db, seed.ownerId ?? tx.actor.id);
  if (!owner.hasShell && !isConfined(seed.cwd)) throw needsShell(`A chat in ${seed.cwd}`);
  const id = newId();
  await tx.db
    .insertInto('chats')
    .values({
      loadedTools: '[]',
      setup: '{}',
      hidden: 0,
      ownerId: tx.actor.id,
      ...seed,
      id,
      steps: 0,
      usage: JSON.stringify(NO_USAGE),
      contextTokens: 0,
      shownFailures: '',
      createdAt: tx.now,
      updatedAt: tx.now,
    })
    .execute();
  await emitChatEvent(tx, 'chat.created', id);
  return id;
}

function requireModelWithProvider(wanted: ChatSettings, current: string | null): void {
  if (wanted.provider && wanted.provider !== current && !wanted.model) {
    throw invalid('model', `Name the model of ${wanted.provider} to use.`);
  }
  if (wanted.model && !wanted.provider && !current) {
    throw invalid('provider', `Name the provider of ${wanted.model}.`);
  }
}

function withVerification(setup: ChatSetup, profile: ChatSettings['verify']): string {
  if (profile === undefined) return JSON.stringify(setup);
  const verify = profile === null ? undefined : { profile, since: new Date().toISOString() };
  return JSON.stringify({ ...setup, verify } satisfies ChatSetup);
}

export interface ChatOptions {
  origin?: Chat['origin'];
  setup?: ChatSetup;
  hidden?: boolean;
  parentId?: string;
}

export async function createChat(
  agent: Agent,
  actor: Actor,
  wanted: ChatSettings,
  { origin = 'app', setup = {}, hidden = false, parentId }: ChatOptions = {},
): Promise<Chat> {
  requireChatting(actor);
  const defaults = readDefaults(agent.config);
  requireModelWithProvider(wanted, defaults.provider);
  const seed: ChatSeed = {
    title: wanted.title ?? null,
    cwd: workFolder(agent.config, actor, wanted.cwd ?? (await defaultFolder(agent, actor))),
    provider: wanted.provider ?? defaults.provider,
    model: wanted.model ?? defaults.model,
    mode: wanted.mode ?? defaults.mode,
    origin,
    setup: withVerification(setup, wanted.verify),
    hidden: flag(hidden),
    parentId,
  };
  if (wanted.verify && isConfined(seed.cwd)) throw needsShell('Verifying work');
  return agent.store.write(actor, async (tx) => readChat(tx.db, await insertChat(tx, seed)));
}

export async function getChat({ store }: Agent, actor: Actor, chatId: string): Promise<Chat> {
  return toChat(store.db, await chatFor(store.db, actor, chatId));
}

export async function listChats(
  { store }: Agent,
  actor: Actor,
  query: ChatQuery,
): Promise<Page<Chat>> {
  requireChatting(actor);
  let chats = store.db
    .selectFrom('chats')
    .selectAll()
    .where((where) => where.and(query.parentId ? { parentId: query.parentId } : { hidden: 0 }))
    .orderBy('updatedAt', 'desc');
  if (!actor.seesAll) chats = chats.where('ownerId', '=', actor.id);
  if (query.cwd) chats = chats.where('cwd', '=', query.cwd);
  for (const word of query.search?.split(/\s+/).filter(Boolean) ?? []) {
    chats = chats.where((where) =>
      where.or([contains('title', word), where('id', 'in', chatsMentioning(store.kind, word))]),
    );
  }
  const { items, pagination } = await readPage(chats, query);
  return { items: await Promise.all(items.map((row) => toChat(store.db, row))), pagination };
}

export async function listMessages(
  { store }: Agent,
  actor: Actor,
  chatId: string,
  { before, limit }: MessageQuery,
): Promise<Message[]> {
  await chatFor(store.db, actor, chatId);
  return readMessages(store.db, chatId, { before, latest: limit });
}

/** A new model or mode applies from the turn's next step. */
export function updateChat(
  { store, config }: Agent,
  actor: Actor,
  chatId: string,
  { verify, ...wanted }: ChatSettings,
): Promise<Chat> {
  return store.write(actor, async (tx) => {
    const chat = await chatFor(tx.db, actor, chatId);
    requireModelWithProvider(wanted, chat.provider);
    if (wanted.mode && chat.parentId) throw invalid('mode', "A subagent has its parent's mode.");
    const cwd = wanted.cwd ? workFolder(config, actor, wanted.cwd) : chat.cwd;
    // An open approval was shown with its folder, and must run there.
    if (cwd !== chat.cwd && chat.runner !== null) {
      throw new AppError(
        'CONFLICT',
        'The folder cannot change during a turn. Stop the turn first.',
      );
    }
    if (verify && isConfined(cwd)) throw needsShell('Verifying work');
    // A run needs the files as they were when its turn began.
    if (verify && chat.runner !== null) {
      throw new AppError('CONFLICT', 'Verification cannot begin during a turn. Wait, or stop it.');
    }
    const setup = withVerification(setupOf(chat), verify);
    const forgetLimit = wanted.model ? { learnedLimit: null } : {};
    await changeChat(tx, chatId, { ...wanted, cwd, setup, ...forgetLimit });
    if (wanted.mode) {
      await tx.db
        .updateTable('chats')
        .set({ mode: wanted.mode })
        .where('parentId', '=', chatId)
        .execute();
    }
    return readChat(tx.db, chatId);
  });
}

export function deleteChat({ store }: Agent, actor: Actor, chatId: string): Promise<void> {
  return store.write(actor, async (tx) => {
    await chatFor(tx.db, actor, chatId);
    await stopSubagents(tx, chatId);
    await haltTurn(tx, chatId);
    await withdrawQuestions(tx, chatId, 'Its chat was deleted.');
    const fileIds = await filesOfChat(tx.db, chatId);
    await tx.db.deleteFrom('chats').where('id', '=', chatId).execute();
    await tx.db.deleteFrom('drafts').where('key', '=', chatId).execute();
    await dropUnlinkedFiles(tx, fileIds);
    await emitChatEvent(tx, 'chat.deleted', chatId);
  });
}
