import type { PipelineStage } from '../../contracts/stage.ts';
import { isPrivate, traitsOf } from '../../contracts/task-kinds.ts';
import { isOpen, Priority } from '../../contracts/task.ts';
import type { Task, TaskContext, TaskType } from '../../contracts/task.ts';
import { shorten } from '../base/text.ts';
import { newId } from '../store/ids.ts';
import { flag } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { deadlineFor, scheduleClock } from './clock.ts';
import { changeTask, emitTaskEvent, readTask, toTask } from './task-records.ts';

const MAX_SEARCH_TEXT = 2000;

export interface Question {
  type: TaskType;
  title: string;
  priority: Priority;
  assigneeId: string | null;
  context: TaskContext;
  pipeline?: { id: string; stageName: PipelineStage; blocks: boolean; slaMinutes?: number };
}

/** Puts a question in the queue. */
export async function ask(
  tx: Transaction,
  { context, pipeline, ...question }: Question,
): Promise<Task> {
  const { chat, keywords } = traitsOf(context);
  const row = await tx.db
    .insertInto('tasks')
    .values({
      ...question,
      id: newId(),
      kind: context.kind,
      privateTo: isPrivate(context) ? question.assigneeId : null,
      chatId: chat?.id ?? null,
      context: JSON.stringify(context),
      searchText: shorten([context.summary, ...keywords].join('\n'), MAX_SEARCH_TEXT),
      status: 'pending',
      open: 1,
      deferred: 0,
      priorityRank: Priority.options.indexOf(question.priority),
      decisionData: '{}',
      slaDeadline: deadlineFor(question.priority, tx.now, pipeline?.slaMinutes),
      slaWarningsSent: 0,
      slaBreached: 0,
      escalationLevel: 0,
      pipelineId: pipeline?.id,
      stageName: pipeline?.stageName,
      blocksStageAdvance: flag(pipeline?.blocks ?? false),
      blocksPipelineId: pipeline?.blocks ? pipeline.id : null,
      createdAt: tx.now,
      updatedAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  const task = toTask(row);
  await emitTaskEvent(tx, 'task.created', task);
  await scheduleClock(tx, task);
  return task;
}

/** Takes back a question that no longer matters. One that is answered stays as it is. */
export async function withdraw(tx: Transaction, taskId: string, reason: string): Promise<void> {
  if (!isOpen(await readTask(tx.db, taskId))) return;
  const change = { status: 'expired', open: 0, deferred: 0, decisionNotes: reason } as const;
  await emitTaskEvent(tx, 'task.withdrawn', await changeTask(tx, taskId, change));
  await tx.cancelJobs(taskId);
}

/** Gives the task once it is answered or withdrawn, by any process. */
export function waitForAnswer(store: Store, taskId: string, signal: AbortSignal): Promise<Task> {
  const closedTask = async (): Promise<Task | undefined> => {
    const task = await readTask(store.db, taskId);
    return isOpen(task) ? undefined : task;
  };
  return store.events.waitUntil(taskId, closedTask, signal);
}
