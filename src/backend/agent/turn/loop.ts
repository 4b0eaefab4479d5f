// The turn loop. It reads what to do next from the journal, so that starting and resuming are one.
import { AppError, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { DatabaseAwayError } from '../../store/engine.ts';
import { newId } from '../../store/ids.ts';
import { LeaseLostError } from '../../store/leases.ts';
import { unfinishedCalls } from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import {
  addUsage,
  changeChat,
  queuedMessages,
  readChatRow,
  setupOf,
  withUsage,
} from '../chats/chat-records.ts';
import type { ChatRow } from '../chats/chat-records.ts';
import { appendEntry } from '../chats/journal.ts';
import type { StoredPart } from '../chats/journal.ts';
import type { ModelReply } from '../providers/model.ts';
import { readDefaults } from '../settings.ts';
import { settleCalls } from './calls.ts';
import { checksOf, runChecks } from './checks.ts';
import { hasJustAnswered } from './final-output.ts';
import { abandonCall, deliver, finishTurn, stopTurn } from './lifecycle.ts';
import type { Ending } from './lifecycle.ts';
import { askModel, summarise } from './model-step.ts';
import { planCall, recordCall } from './planning.ts';
import type { PlannedCall } from './planning.ts';
import { withdrawQuestionsOf } from './questions.ts';
import { NoModelError } from './turn.ts';
import type { Turn } from './turn.ts';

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
  const objection = await turn.repetition.objection(turn.agent.store.db, chat, step.reply.parts);
  const planned: PlannedCall[] = [];
  const parts: StoredPart[] = [];
  const idFor = (providerId: string): string => {
    const drafted = turn.live.draftIdOf(providerId);
    // Some providers give every call of a reply the same id.
    return drafted && !planned.some(({ part }) => part.callId === drafted) ? drafted : newId();
  };
  for (const part of step.reply.parts) {
    const plan =
      part.type === 'tool_call' && (await planCall(turn, chat, step.catalog, idFor(part.id), part));
    if (plan && objection) plan.verdict = { action: 'fail', reason: objection };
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
    if (chat.parentId) await addUsage(tx, chat.parentId, step.reply.usage);
    if (calls.length > 0 && !objection) return false;
    const ending = objection
      ? ({ kind: 'turn_limit', text: objection } as const)
      : abnormalEnding(step.reply);
    if (ending) await stopTurn(tx, chat, undefined, ending);
    else if (!step.isPlan && checksOf(turn, chat).length > 0)
      await changeChat(tx, chat.id, { next: 'check' });
    else return finishTurn(tx, chat.id);
    return ending !== undefined;
  });
  turn.live.endDrafts();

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
  if (chat.next === 'check' || (await hasJustAnswered(turn.agent.store.db, chat))) {
    return (await runChecks(turn, chat)) ? 'ended' : 'goes on';
  }
  if (chat.next === 'reply') {
    const maxTurns = setupOf(chat).maxTurns ?? readDefaults(turn.agent.config).maxTurns;
    if (chat.steps === 0) for (const check of checksOf(turn, chat)) await check.begin?.(turn, chat);
    // A check's beginning may add to the chat's setup.
    if (chat.steps < maxTurns) return reply(turn, chat.steps === 0 ? await turn.readChat() : chat);
    const text = `Paused at the limit of ${maxTurns} model calls without a word from you.`;
    return end(turn, { kind: 'turn_limit', text });
  }
  if (chat.next === 'compact') {
    const model = await turn.openModel(chat);
    await summarise(turn, model, turn.budget(chat, model), 0);
  }
  return (await turn.write((tx) => finishTurn(tx, chat.id))) ? 'ended' : 'goes on';
}

/** The code that made a call does not outlive a crash, so nothing waits for that call any more. */
async function resumeCalls(turn: Turn): Promise<void> {
  const open = await unfinishedCalls(turn.agent.store.db, turn.chatId, 'turn');
  for (const call of open.filter(({ origin }) => origin === 'code')) {
    await turn.write(async (tx) => {
      await withdrawQuestionsOf(tx, call, 'The code that made the call has stopped.');
      await abandonCall(tx, call);
    });
  }
  await settleCalls(
    turn,
    open.filter(({ origin }) => origin !== 'code'),
  );
}

export async function drive(turn: Turn): Promise<void> {
  try {
    await resumeCalls(turn);
    while ((await advance(turn)) === 'goes on');
  } catch (error) {
    if (turn.signal.aborted || error instanceof LeaseLostError) return;
    // It resumes from its journal, as after a crash.
    if (error instanceof DatabaseAwayError) return;
    if (!(error instanceof AppError)) log.error('A turn failed', { error, chatId: turn.chatId });
    const kind = error instanceof NoModelError ? 'no_model' : 'error';
    await end(turn, { kind, text: messageOf(error) });
  }
}
