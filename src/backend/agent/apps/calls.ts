// An app's calls of its server's tools. They meet the model's permissions, and its journal.
import type { ToolCall } from '../../../contracts/chat.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Tool } from '../../../contracts/tool.ts';
import { AppError, invalid, messageOf } from '../../base/errors.ts';
import { unattended } from '../../extensions/session.ts';
import type { AppServer } from '../../extensions/toolbox.ts';
import { SYSTEM } from '../../identity/access.ts';
import { newId } from '../../store/ids.ts';
import { acquireLease, releaseLease } from '../../store/leases.ts';
import type { Db } from '../../store/schema.ts';
import type { Agent } from '../agent.ts';
import {
  errorResult,
  findCall,
  finishCall,
  toCall,
  unfinishedCalls,
} from '../chats/call-records.ts';
import type { CallRow } from '../chats/call-records.ts';
import { readChatRow, setupOf } from '../chats/chat-records.ts';
import { LiveTurn } from '../live.ts';
import { checkArguments } from '../tools/arguments.ts';
import { settleCalls } from '../turn/calls.ts';
import { askForApproval, newCallRow } from '../turn/planning.ts';
import { withdrawQuestionsOf } from '../turn/questions.ts';
import { Turn } from '../turn/turn.ts';
import { recordRuleUse } from '../../decisions/rules.ts';
import { storedCall, withAppServer } from './app-of-call.ts';
import type { AppKey } from './app-of-call.ts';

export const APP_CALL_JOB = 'app.call';

const MAX_QUESTIONS_PER_EXTENSION = 5;

async function toolNamed(server: AppServer, name: string, signal: AbortSignal): Promise<Tool> {
  const { tools, failures } = await server.inventory(signal);
  if (failures[0]) throw new AppError('SERVICE_UNAVAILABLE', failures[0].message);
  const tool = tools.find((each) => each.name === name);
  if (tool) return tool;
  throw new AppError('FORBIDDEN', `This app's server has no tool ${name} that an app may call.`);
}

/** An app that polls must not fill the queue. */
async function requireRoomToAsk(db: Db, call: CallRow): Promise<void> {
  const waiting = (await unfinishedCalls(db, call.chatId, 'app')).filter(
    ({ extension, status }) => extension === call.extension && status === 'awaiting_approval',
  );
  if (waiting.some((other) => other.toolId === call.toolId && other.arguments === call.arguments)) {
    throw new AppError('CONFLICT', 'The same call already waits for approval.');
  }
  if (waiting.length >= MAX_QUESTIONS_PER_EXTENSION) {
    throw new AppError('RATE_LIMITED', `${waiting.length} calls already wait for approval.`);
  }
}

/** A read that needs no approval is made at once and not stored, since apps poll. */
export function callForApp(
  agent: Agent,
  actor: Actor,
  key: AppKey,
  wanted: { name: string; arguments: JsonObject },
  signal: AbortSignal,
): Promise<ToolCall> {
  const { store, permissions } = agent;
  return withAppServer(agent, actor, key, async (server, app) => {
    const { chat } = app;
    const tool = await toolNamed(server, wanted.name, signal);
    const { input, problem } = checkArguments(tool.inputSchema, wanted.arguments);
    if (problem) throw invalid('arguments', problem);
    const verdict = await permissions.judge(store.db, chat, tool, input);
    if (verdict.action === 'deny') throw new AppError('FORBIDDEN', verdict.reason);

    const id = newId();
    const messageId = app.call?.messageId ?? '';
    const call = newCallRow({ id, chatId: chat.id, messageId, origin: 'app' }, tool, input);
    if (verdict.action === 'run' && !verdict.ruleId && tool.annotations.readOnlyHint) {
      const startedAt = new Date().toISOString();
      const result = await server.call(tool, input, unattended(signal));
      const status = result.isError ? 'failed' : 'succeeded';
      return { ...toCall(call), status, result, startedAt, finishedAt: new Date().toISOString() };
    }

    storedCall(app);
    if (verdict.action === 'ask') call.status = 'awaiting_approval';
    await store.write(SYSTEM, async (tx) => {
      if (verdict.action === 'ask') await requireRoomToAsk(tx.db, call);
      await tx.db.insertInto('toolCalls').values(call).execute();
      if (verdict.action === 'ask') await askForApproval(tx, chat, call, tool);
      else if (verdict.ruleId) await recordRuleUse(tx, verdict.ruleId, id);
      await tx.enqueue(APP_CALL_JOB, id);
    });
    return toCall(call);
  });
}

/** Takes a stored call to its result as a turn would, whether or not its app is still open. */
export async function runAppCall(agent: Agent, callId: string, signal: AbortSignal): Promise<void> {
  const { store } = agent;
  const call = await findCall(store.db, callId);
  if (!call?.extension || call.finishedAt) return;
  const chat = await readChatRow(store.db, call.chatId);
  const { id: chatId } = chat;

  await using held = new AsyncDisposableStack();
  let toolbox: AppServer;
  try {
    toolbox = held.use(agent.extensions.openAppServer(call.extension, chat.cwd, setupOf(chat)));
  } catch (error) {
    return await store.write(SYSTEM, async (tx) => {
      await withdrawQuestionsOf(tx, call, messageOf(error));
      await finishCall(tx, call, 'failed', errorResult(messageOf(error)));
    });
  }
  const lease = await store.write(SYSTEM, (tx) => acquireLease(tx, `call:${callId}`));
  if (!lease) throw new Error(`Another process runs the call ${callId}.`);
  held.defer(() => store.insist(SYSTEM, (tx) => releaseLease(tx, lease)));
  const live = new LiveTurn(chatId, () => {});
  await settleCalls(new Turn(agent, { chatId, lease, toolbox, live, signal }), [call]);
}
