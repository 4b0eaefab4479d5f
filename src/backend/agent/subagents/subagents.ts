// A subagent is a hidden chat that works for another, with its mode and no more than its tools.
import { resolve } from 'node:path';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { ToolResult } from '../../../contracts/tool.ts';
import { AppError, invalid } from '../../base/errors.ts';
import { isWithin } from '../../base/files.ts';
import { textResult } from '../../extensions/builtins/built-in.ts';
import { keyOf } from '../../extensions/config/spec.ts';
import { SYSTEM } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import type { Db } from '../../store/schema.ts';
import type { Agent } from '../agent.ts';
import { findChatRow, readChatRow, setupOf } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { insertChat } from '../chats/chats.ts';
import { readEntries, textOf } from '../chats/journal.ts';
import { existingFolder } from '../folders.ts';
import { finalOutputOf } from '../turn/final-output.ts';
import { deliver, openTurn } from '../turn/lifecycle.ts';
import { seeTurnThrough } from '../turn/running.ts';

const MAX_AT_ONCE = 10;
const DEFAULT_MAX_TURNS = 25;
/** These would let a subagent widen its own reach. */
const WITHHELD = ['summon', 'extensionmanager', 'scheduler'];
const ROLE = `You are a subagent. Another agent gave you this task, and reads only your last message, so put all that it needs there. You cannot ask it questions.`;

export interface Assignment {
  title: string;
  prompt: string;
  setup: ChatSetup;
  provider?: string;
  model?: string;
  workingDir?: string;
  /** Keys. Without it, all that the parent has. */
  extensions?: string[];
  isBackground: boolean;
}

export function subagentsOf(db: Db, parentId: string): Promise<ChatRow[]> {
  return db
    .selectFrom('chats')
    .selectAll()
    .where('parentId', '=', parentId)
    .orderBy('id')
    .execute();
}

function setupFor(agent: Agent, parent: ChatRow, { setup, extensions }: Assignment): ChatSetup {
  const inherited = setupOf(parent);
  const limit = agent.config.getNumber('GOOSE_SUBAGENT_MAX_TURNS') || DEFAULT_MAX_TURNS;
  return {
    extensions: inherited.extensions,
    ownExtensionsOnly: inherited.ownExtensionsOnly,
    alsoExtensions: inherited.alsoExtensions,
    // A recipe's own extensions take their place, since the person has seen and agreed to those.
    ...Object.fromEntries(Object.entries(setup).filter(([, value]) => value !== undefined)),
    instructions: [ROLE, setup.instructions].filter(Boolean).join('\n\n'),
    maxTurns: setup.maxTurns ?? limit,
    hasGuest: inherited.hasGuest,
    onlyExtensions: extensions?.map(keyOf),
    withoutExtensions: [...WITHHELD, ...(inherited.withoutExtensions ?? [])],
  };
}

export async function startSubagent(
  agent: Agent,
  { chatId, callId }: { chatId: string; callId: string },
  assignment: Assignment,
): Promise<ChatRow> {
  const { title, prompt, provider, model, workingDir = '.', isBackground } = assignment;
  return agent.store.write(SYSTEM, async (tx) => {
    const parent = await readChatRow(tx.db, chatId);
    if (parent.runner === null) throw new AppError('CONFLICT', 'The turn has been stopped.');
    const cwd = existingFolder(agent.config, 'working_dir', resolve(parent.cwd, workingDir));
    if (!isWithin(parent.cwd, cwd))
      throw invalid('working_dir', `${cwd} is outside ${parent.cwd}.`);
    if (provider && provider !== parent.provider && !model) {
      throw invalid('model', `Name the model of ${provider} to use.`);
    }
    const running = (await subagentsOf(tx.db, chatId)).filter(({ runner }) => runner !== null);
    if (running.length >= MAX_AT_ONCE) {
      throw new AppError('RATE_LIMITED', `${MAX_AT_ONCE} subagents are at work. Wait for one.`);
    }
    const id = await insertChat(tx, {
      title,
      cwd,
      provider: provider ?? parent.provider,
      model: model ?? parent.model,
      mode: parent.mode,
      ownerId: parent.ownerId,
      origin: 'subagent',
      hidden: 1,
      parentId: chatId,
      parentCallId: callId,
      setup: JSON.stringify(setupFor(agent, parent, assignment)),
    });
    await deliver(tx, id, [{ id: newId(), text: prompt, files: [] }]);
    // Only a worker can go on after the parent's turn.
    await openTurn(tx, id, isBackground ? parent.runner : 'client', 'reply');
    return readChatRow(tx.db, id);
  });
}

/** Runs it here, unless another process does. */
export async function seeSubagentThrough(
  agent: Agent,
  id: string,
  signal: AbortSignal,
): Promise<void> {
  const { db, events } = agent.store;
  const over = new AbortController();
  const shutdown = AbortSignal.any([signal, over.signal]);
  const hasEnded = async () => ((await findChatRow(db, id))?.runner ? undefined : true);
  try {
    await Promise.race([
      seeTurnThrough(agent, id, { runner: 'client', shutdown }),
      events.waitUntil(id, hasEnded, shutdown),
    ]);
  } finally {
    over.abort();
  }
  signal.throwIfAborted();
}

/** Its answer, or how far it has come. */
export async function reportOf(db: Db, id: string): Promise<ToolResult> {
  const chat = await readChatRow(db, id);
  const entries = await readEntries(db, id, { latest: 10 });
  const said = entries.map(({ role, parts }) => (role === 'assistant' ? textOf(parts).trim() : ''));
  const words = (await finalOutputOf(db, id)) ?? said.findLast(Boolean);
  const lastWords = words ? ` Its last words:\n${words}` : '';
  if (chat.runner !== null)
    return textResult(`It is at work, after ${chat.steps} steps.${lastWords}`);
  const ending = entries.at(-1)?.parts.find((part) => part.type === 'notice');
  if (!ending || ending.kind === 'check_passed') return textResult(words ?? 'It said nothing.');
  return textResult(`The subagent did not finish. ${ending.text}${lastWords}`, true);
}
