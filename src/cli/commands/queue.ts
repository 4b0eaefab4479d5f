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
import type { Answer, DecisionData, Task } from '../../contracts/task.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { taskInBrief, taskInFull } from '../task-text.ts';

interface ApproveOptions extends OutputOptions {
  arguments?: string;
  content?: string;
  always?: boolean;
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

async function whyNothingFollows(db: Db, { context }: Task): Promise<string | undefined> {
  const chat = await findChatRow(db, context.chatId);
  if (!chat?.runner || (await isHeld(db, leaseKeyOf(chat.id)))) return undefined;
  if (chat.runner === 'client') return 'The chat goes on when its editor opens it again.';
  if (await isWorkerAlive(db)) return undefined;
  return 'No worker is running. The chat goes on when you start the app or `goosefactory serve`.';
}

async function answer(
  id: string,
  options: OutputOptions,
  answerFor: (task: Task) => Answer,
): Promise<void> {
  await using backend = await openBackend(process.env);
  const { store } = backend;
  const owner = await localOwner(store);
  const task = await answerTask(backend, owner, id, answerFor(await getTask(store, owner, id)));
  const verb = task.decision === 'approved' ? 'Approved' : 'Rejected';
  printResult(options, task, `${verb}: ${task.title}`);
  const note = await whyNothingFollows(store.db, task);
  if (note) printNote(note);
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
