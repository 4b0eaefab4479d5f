// The turn loop. It reads what to do next from the journal, so that starting and resuming are one.
import { AppError, messageOf } from '../../base/errors.ts';
import { inBackground, log } from '../../base/log.ts';
import type { Toolbox } from '../../extensions/toolbox.ts';
import { SYSTEM } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import { acquireLease, LeaseLostError, releaseLease, stillHolds } from '../../store/leases.ts';
import type { Lease } from '../../store/leases.ts';
import type { Agent } from '../agent.ts';
import { unfinishedCalls } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import {
  changeChat,
  findChatRow,
  queuedMessages,
  readChatRow,
  withUsage,
} from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { appendEntry } from '../chats/journal.ts';
import type { StoredPart } from '../chats/journal.ts';
import type { ModelReply } from '../providers/model.ts';
import { readDefaults } from '../settings.ts';
import { settleCalls } from './calls.ts';
import { deliver, finishTurn, leaseKeyOf, stopTurn, TURN_ENDED } from './lifecycle.ts';
import type { Ending, Runner } from './lifecycle.ts';
import { askModel, summarise } from './model-step.ts';
import { planCall, recordCall } from './planning.ts';
import type { PlannedCall } from './planning.ts';
import { NoModelError, Turn } from './turn.ts';

type Progress = 'goes on' | 'ended';

async function end(turn: Turn, ending: Ending): Promise<Progress> {
  await turn.write(async (tx) => {
    await stopTurn(tx, await readChatRow(tx.db, turn.chatId), turn.live, ending);
  });
  return 'ended';
}

function abnormalEnding({ finish, parts }: ModelReply): Ending | undefined {
  if (finish === 'refusal') return { kind: 'refusal', text: 'The model declined to answer.' };
  if (finish === 'length') {
    return { kind: 'output_limit', text: "The reply reached the model's output limit." };
  }
  if (parts.some((part) => part.type === 'text' && part.text.trim() !== '')) return undefined;
  return { kind: 'empty_reply', text: 'The model ended its turn without a word.' };
}

/** Asks the model, commits its reply with its calls, and only then runs them. */
async function reply(turn: Turn, before: ChatRow): Promise<Progress> {
  const messageId = newId();
  const step = await askModel(turn, before, messageId);
  // The mode may have changed while the model wrote.
  const chat = await turn.readChat();
  const planned: PlannedCall[] = [];
  const parts: StoredPart[] = [];
  for (const part of step.reply.parts) {
    const plan = part.type === 'tool_call' && (await planCall(turn, chat, step.catalog, part));
    if (plan) planned.push(plan);
    parts.push(plan ? plan.part : (part as StoredPart));
  }

  const calls: CallRow[] = [];
  const hasEnded = await turn.write(async (tx) => {
    const { provider, model } = step.model;
    turn.live.flush();
    await appendEntry(tx, chat.id, { id: messageId, role: 'assistant', parts, provider, model });
    turn.live.endReply();
    for (const plan of planned) calls.push(await recordCall(tx, chat, messageId, plan));
    await changeChat(tx, chat.id, {
      steps: chat.steps + 1,
      usage: withUsage(chat, step.reply.usage),
      contextTokens: step.contextTokens,
      contextLimit: step.contextLimit,
    });
    if (calls.length > 0) return false;
    const ending = abnormalEnding(step.reply);
    if (!ending) return finishTurn(tx, chat.id);
    await stopTurn(tx, chat, undefined, ending);
    return true;
  });

  const started = planned.filter(({ verdict }) => verdict.action === 'run');
  await settleCalls(turn, calls, new Map(started.map(({ part, tool }) => [part.callId, tool])));
  return hasEnded ? 'ended' : 'goes on';
}

async function takeSteering(turn: Turn): Promise<void> {
  const steering = async (db = turn.agent.store.db) =>
    (await queuedMessages(db, turn.chatId)).filter(({ delivery }) => delivery === 'steer');
  if ((await steering()).length === 0) return;
  await turn.write(async (tx) => {
    const messages = await steering(tx.db);
    if (messages.length > 0) await deliver(tx, turn.chatId, messages);
  });
}

async function advance(turn: Turn): Promise<Progress> {
  await takeSteering(turn);
  const chat = await turn.readChat();
  if (chat.next === 'reply') {
    const { maxTurns } = readDefaults(turn.agent.config);
    if (chat.steps < maxTurns) return reply(turn, chat);
    const text = `Paused at the limit of ${maxTurns} model calls without a word from you.`;
    return end(turn, { kind: 'turn_limit', text });
  }
  if (chat.next === 'compact') {
    const model = await turn.openModel(chat);
    await summarise(turn, model, turn.budget(chat, model), 0);
  }
  return (await turn.write((tx) => finishTurn(tx, chat.id))) ? 'ended' : 'goes on';
}

async function drive(turn: Turn): Promise<void> {
  try {
    await settleCalls(turn, await unfinishedCalls(turn.agent.store.db, turn.chatId));
    while ((await advance(turn)) === 'goes on');
  } catch (error) {
    if (turn.signal.aborted || error instanceof LeaseLostError) return;
    if (!(error instanceof AppError)) log.error('A turn failed', { error, chatId: turn.chatId });
    const kind = error instanceof NoModelError ? 'no_model' : 'error';
    await end(turn, { kind, text: messageOf(error) });
  }
}

function claim(
  { store }: Agent,
  chatId: string,
  runner: Runner,
): Promise<{ lease: Lease; cwd: string } | undefined> {
  return store.write(SYSTEM, async (tx) => {
    const chat = await findChatRow(tx.db, chatId);
    // A client may take up any turn that nobody runs. A worker lacks a client's own servers.
    if (!chat?.runner || (runner === 'worker' && chat.runner === 'client')) return undefined;
    const lease = await acquireLease(tx, leaseKeyOf(chatId));
    return lease && { lease, cwd: chat.cwd };
  });
}

export interface TurnOptions {
  runner: Runner;
  /** Leaves the turn open in the journal, for another run to resume. */
  shutdown: AbortSignal;
  /** A client's own. Without it, the configured extensions are used. */
  toolbox?: Toolbox;
}

/** Runs the chat's open turn to its end. Says false if there is none, or someone else runs it. */
export async function runTurn(
  agent: Agent,
  chatId: string,
  options: TurnOptions,
): Promise<boolean> {
  const { store } = agent;
  const claimed = await claim(agent, chatId, options.runner);
  if (!claimed) return false;
  const { lease, cwd } = claimed;

  await using held = new AsyncDisposableStack();
  held.defer(async () => {
    if (await stillHolds(store.db, lease))
      await store.write(SYSTEM, (tx) => releaseLease(tx, lease));
  });
  const toolbox = options.toolbox ?? held.use(agent.extensions.openToolbox({ cwd }));
  const over = held.adopt(new AbortController(), (controller) => controller.abort());
  const stopIfFenced = async (): Promise<void> => {
    if (!(await stillHolds(store.db, lease))) over.abort(new LeaseLostError(lease));
  };
  held.defer(
    store.events.on(({ type, entityId }) => {
      if (type === TURN_ENDED && entityId === chatId) inBackground('Stopping', stopIfFenced());
    }),
  );
  await stopIfFenced();

  const signal = AbortSignal.any([over.signal, options.shutdown]);
  const live = held.use(agent.live.open(chatId, signal));
  await drive(new Turn(agent, { chatId, lease, toolbox, live, signal }));
  return true;
}
