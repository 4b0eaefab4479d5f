// One request to the model, with whatever it takes to make it fit.
import { appUriOf } from '../../../contracts/app-sources.ts';
import { AppError } from '../../base/errors.ts';
import type { Inventory } from '../../extensions/toolbox.ts';
import { changeChat, readChatRow, setupOf, withUsage } from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { appendEntry, appendNotice } from '../chats/journal.ts';
import { compact } from '../context/compaction.ts';
import { systemPrompt } from '../context/system-prompt.ts';
import { readTodo } from '../context/todo.ts';
import { estimateTokens, excerpt } from '../context/tokens.ts';
import type { Budget } from '../context/tokens.ts';
import { isLeadsTurn, modelFor, PLANNING, wantsPlan } from '../models/roles.ts';
import { ContextOverflowError } from '../providers/model.ts';
import type { Model, ModelReply } from '../providers/model.ts';
import { withoutHiddenText } from '../safety/hidden-text.ts';
import type { Catalog } from '../tools/catalog.ts';
import type { Turn } from './turn.ts';

const DEFAULT_COMPACT_AT = 0.8;
const MAX_OVERFLOWS = 4;
/** After an overflow, the real limit is taken to be this share of what was sent. */
const OVERFLOW_SHARE = 0.8;
/** An overflow this far below any model's limit says nothing of the limit. */
const MIN_LEARNED_LIMIT = 2000;
const NO_EXTENSIONS: Inventory = { tools: [], instructions: [], failures: [] };

export interface ModelStep {
  model: Model;
  catalog: Catalog;
  reply: ModelReply;
  contextTokens: number;
  contextLimit: number;
  isPlan: boolean;
}

interface Setting {
  chat: ChatRow;
  model: Model;
  inventory: Inventory;
  isPlan: boolean;
}

/** Says whether there was anything to summarise. */
export async function summarise(
  turn: Turn,
  model: Model,
  budget: Budget,
  keepTokens: number,
): Promise<boolean> {
  turn.live.setActivity('Summarising earlier messages');
  const history = await turn.history(model, budget);
  const compaction = await compact(history, { model, budget, keepTokens }, turn.signal);
  turn.live.setActivity(null);
  if (!compaction) return false;
  const { through, usages } = compaction;
  const todo = excerpt(
    await readTodo(turn.agent.store.db, turn.chatId),
    budget.summary,
    () => '[…]',
  );
  const summary = `${todo && `<todo>\n${todo}\n</todo>\n\n`}${compaction.summary}`;
  const kept = history.exchanges.filter(({ position }) => position > through);
  const contextTokens = kept.reduce((sum, { tokens }) => sum + tokens, estimateTokens(summary));
  await turn.write(async (tx) => {
    const parts = [{ type: 'summary', text: summary } as const];
    await appendEntry(tx, turn.chatId, { role: 'system', parts, summarizesThrough: through });
    const chat = await readChatRow(tx.db, turn.chatId);
    for (const usage of usages) chat.usage = withUsage(chat, usage);
    await changeChat(tx, chat.id, { usage: chat.usage, contextTokens });
  });
  turn.forgetHistory();
  return true;
}

async function showNewFailures(turn: Turn, chat: ChatRow, inventory: Inventory): Promise<void> {
  const shown = chat.shownFailures.split('\n');
  const shownFailures = inventory.failures.map(({ extension }) => extension).join('\n');
  if (shownFailures === chat.shownFailures) return;
  await turn.write(async (tx) => {
    for (const { extension, message } of inventory.failures) {
      if (shown.includes(extension)) continue;
      await appendNotice(tx, chat.id, 'extension', `${extension} is not running: ${message}`);
    }
    await changeChat(tx, chat.id, { shownFailures });
  });
}

/** Gives the size of the request instead, if the provider refused it as too long. */
async function attempt(
  turn: Turn,
  { chat, model, inventory, isPlan }: Setting,
  messageId: string,
  mustCompact: boolean,
): Promise<ModelStep | { refusedTokens: number; cause: Error }> {
  const budget = turn.budget(chat, model);
  const catalog = turn.catalog(chat, inventory, model);
  const offer =
    chat.mode === 'chat' || isPlan
      ? { tools: [], tokens: 0 }
      : catalog.offer(JSON.parse(chat.loadedTools) as string[]);
  const briefing = await turn.briefing(chat, inventory);
  if (isPlan)
    briefing.push(`${PLANNING} That agent has these tools: ${catalog.names().join(', ')}`);
  const system = withoutHiddenText(systemPrompt(chat, inventory.instructions, briefing));
  const fixedTokens = offer.tokens + estimateTokens(system);

  const share = turn.agent.config.getNumber('GOOSE_AUTO_COMPACT_THRESHOLD') ?? DEFAULT_COMPACT_AT;
  let history = await turn.history(model, budget);
  const isFull = share > 0 && fixedTokens + history.tokens > budget.limit * share;
  if ((mustCompact || isFull) && (await summarise(turn, model, budget, budget.recent))) {
    history = await turn.history(model, budget);
  }

  const { live } = turn;
  const sentTokens = fixedTokens + history.tokens;
  live.beginReply(messageId);
  try {
    const reply = await model.generate({
      system,
      messages: history.messages,
      tools: offer.tools,
      cacheKey: chat.id,
      temperature: setupOf(chat).temperature,
      signal: turn.signal,
      onDelta: (part) => live.addToReply(part),
      onCallDelta: ({ id, name, text }) => {
        const tool = catalog.find(name)?.tool;
        const appUri = tool && appUriOf(tool);
        if (!appUri || turn.agent.permissions.denial(tool.id)) return;
        live.addToDraft(id, { toolId: tool.id, extension: tool.extension, appUri, text });
      },
      onRetry: ({ delayMs, reason }) => {
        live.beginReply(messageId);
        live.setActivity(`Trying again in ${Math.ceil(delayMs / 1000)} s: ${reason}`);
      },
    });
    live.setActivity(null);
    const { inputTokens, outputTokens } = reply.usage;
    if (inputTokens > 0) history.calibrate(inputTokens - fixedTokens);
    const contextTokens = Math.round((inputTokens || sentTokens) + outputTokens);
    return { model, catalog, reply, contextTokens, contextLimit: budget.limit, isPlan };
  } catch (cause) {
    if (cause instanceof ContextOverflowError) return { refusedTokens: sentTokens, cause };
    throw cause;
  }
}

async function askUntilItFits(turn: Turn, setting: Setting, messageId: string): Promise<ModelStep> {
  const { chat, model } = setting;
  let { learnedLimit } = chat;
  for (let overflows = 0; ; overflows++) {
    const limited = { ...setting, chat: { ...chat, learnedLimit } };
    const outcome = await attempt(turn, limited, messageId, overflows > 0);
    if ('reply' in outcome) {
      // Kept only once it has worked, so that a freak error does not shrink the chat for good.
      if (overflows > 0) await turn.write((tx) => changeChat(tx, chat.id, { learnedLimit }));
      return outcome;
    }
    if (overflows === MAX_OVERFLOWS) {
      throw new AppError(
        'CONFLICT',
        `The request is too long for ${model.model}, even after summarising. Turn some extensions off, or choose a model with a larger context. ${outcome.cause.message}`,
      );
    }
    const limit = Math.min(outcome.refusedTokens, learnedLimit ?? Infinity) * OVERFLOW_SHARE;
    learnedLimit = Math.max(MIN_LEARNED_LIMIT, Math.floor(limit));
  }
}

export async function askModel(turn: Turn, chat: ChatRow, messageId: string): Promise<ModelStep> {
  const { config, store } = turn.agent;
  const own = await turn.openModel(chat);
  const inventory = chat.mode === 'chat' ? NO_EXTENSIONS : await turn.inventory(chat);
  await showNewFailures(turn, chat, inventory);
  const isPlan = await wantsPlan(store.db, chat);
  const ask = (model: Model): Promise<ModelStep> =>
    askUntilItFits(turn, { chat, model, inventory, isPlan }, messageId);

  const planner = isPlan && modelFor(config, 'PLANNER', own);
  if (planner) return ask(await turn.openChosen(planner));
  const lead = !chat.parentId && modelFor(config, 'LEAD', own);
  if (!lead) return ask(own);
  if (await isLeadsTurn(store.db, config, chat.id, lead)) return ask(await turn.openChosen(lead));
  return ask(own).catch(async (error: unknown) => {
    if (!(error instanceof AppError) || turn.signal.aborted) throw error;
    return ask(await turn.openChosen(lead));
  });
}
