import { refreshEvidence } from '../../backend/acceptance/evidence.ts';
import { leaseKeyOf } from '../../backend/agent/turn/lifecycle.ts';
import { findChatRow } from '../../backend/agent/chats/chat-records.ts';
import { openBackend } from '../../backend/backend.ts';
import { invalid } from '../../backend/base/errors.ts';
import { parseJson } from '../../backend/base/json.ts';
import { answerTask } from '../../backend/decisions/answering.ts';
import { getTask, listTasks } from '../../backend/decisions/listing.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { isHeld } from '../../backend/store/leases.ts';
import type { Db } from '../../backend/store/schema.ts';
import { isWorkerAlive } from '../../backend/store/worker.ts';
import { JsonObject } from '../../contracts/common.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type { Answer, DecisionData, Task } from '../../contracts/task.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { giveSecrets, reportInstall } from '../installs.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { taskInBrief, taskInFull } from '../../backend/decisions/task-text.ts';

interface ApproveOptions extends OutputOptions {
  arguments?: string;
  content?: string;
  always?: boolean;
  secret?: string[];
}

export async function list(options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const { store } = backend;
  // One page, so that a task answered meanwhile cannot shift another out of the list.
  const everything = { open: true, page: 1, limit: Number.MAX_SAFE_INTEGER };
  const { items } = await listTasks(store, await localOwner(store), everything);
  printResult(options, items, items.map(taskInBrief).join('\n\n') || 'Nothing waits for you.');
}

export async function show(id: string, options: OutputOptions): Promise<void> {
  await using backend = await openBackend(process.env);
  const task = await getTask(backend.store, await localOwner(backend.store), id);
  printResult(options, task, taskInFull(task));
}

async function whyNothingFollows(db: Db, { context, decision }: Task): Promise<string | undefined> {
  const chatId = traitsOf(context).chat?.id;
  if (!chatId) {
    if (decision !== 'approved' || (await isWorkerAlive(db))) return undefined;
    return 'No worker is running. It is carried out when you start the app or `goosefactory serve`.';
  }
  const chat = await findChatRow(db, chatId);
  if (!chat?.runner || (await isHeld(db, leaseKeyOf(chat.id)))) return undefined;
  if (chat.runner === 'client') return 'The chat goes on when its editor opens it again.';
  if (await isWorkerAlive(db)) return undefined;
  return 'No worker is running. The chat goes on when you start the app or `goosefactory serve`.';
}

async function answer(
  id: string,
  options: OutputOptions & Pick<ApproveOptions, 'secret'>,
  answerFor: (task: Task) => Answer,
): Promise<void> {
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const owner = await localOwner(store);
  const open = await getTask(store, owner, id);
  const given = answerFor(open);
  if (given.decision === 'approved') await giveSecrets(backend, owner, open, options.secret);
  const task = await answerTask(backend, owner, id, given);
  const verb = task.decision === 'approved' ? 'Approved' : 'Rejected';
  printResult(options, task, `${verb}: ${task.title}`);
  if (task.context.kind === 'acceptance') return refreshEvidence(store.db, task.context.runId);
  const note = await whyNothingFollows(store.db, task);
  if (note) printNote(note);
  else await reportInstall(store, task);
}

function objectIn(flag: string, text: string): JsonObject {
  const { data } = JsonObject.safeParse(parseJson(flag, text));
  if (data) return data;
  throw invalid(flag, `${flag} must be a JSON object.`);
}

function decisionDataFor({ context }: Task, options: ApproveOptions): DecisionData {
  const data: DecisionData = {};
  if (options.arguments !== undefined || options.always) {
    if (context.kind !== 'tool_call') {
      throw invalid('id', '--arguments and --always are for the approval of a tool call.');
    }
    if (options.arguments !== undefined)
      data.arguments = objectIn('--arguments', options.arguments);
    if (options.always) data.rule = context.suggestedRule;
  }
  if (options.content !== undefined) {
    if (context.kind !== 'elicitation')
      throw invalid('id', "--content is for an extension's form.");
    data.content = objectIn('--content', options.content);
  }
  return data;
}

export function approve(id: string, options: ApproveOptions): Promise<void> {
  refuseUnderAgent('queue approve');
  return answer(id, options, (task) => ({
    decision: 'approved',
    decisionData: decisionDataFor(task, options),
  }));
}

export function reject(id: string, options: OutputOptions & { reason?: string }): Promise<void> {
  refuseUnderAgent('queue reject');
  return answer(id, options, () => ({ decision: 'rejected', notes: options.reason }));
}
