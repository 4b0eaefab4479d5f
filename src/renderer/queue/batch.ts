import { answerTasks } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import type { Task } from '../../contracts/task.ts';
import { plural } from '../lib/format.ts';
import { createStore } from '../lib/store.ts';
import { toastFailure } from '../ui/toast.tsx';
import { heldIds, markClosed } from './open-tasks.ts';
import { tickedIds } from './selection.ts';

export const UNDO_SECONDS = 5;
const MAX_PER_REQUEST = 1000;

export interface Batch {
  action: 'approve' | 'reject';
  taskIds: string[];
  timer: ReturnType<typeof setTimeout>;
}

/** Batches that are not sent yet. */
export const undoableBatches = createStore<Batch[]>([]);

export function canBatch(task: Task): boolean {
  return traitsOf(task.context).batchActions.length > 0;
}

/** Those of the tasks that may get this answer in a batch. */
export function batchOf(action: Batch['action'], tasks: Task[]): Task[] {
  return tasks.filter(({ context }) => traitsOf(context).batchActions.includes(action));
}

function endCountdown(batch: Batch): void {
  clearTimeout(batch.timer);
  undoableBatches.update((all) => all.filter((other) => other !== batch));
}

function release({ taskIds }: Batch): void {
  const released = new Set(taskIds);
  heldIds.update((held) => new Set([...held].filter((id) => !released.has(id))));
}

async function send(batch: Batch): Promise<void> {
  endCountdown(batch);
  const causes: string[] = [];
  try {
    for (let from = 0; from < batch.taskIds.length; from += MAX_PER_REQUEST) {
      const taskIds = batch.taskIds.slice(from, from + MAX_PER_REQUEST);
      const outcome = await dataOf(answerTasks({ body: { action: batch.action, taskIds } }));
      markClosed(outcome.succeeded);
      causes.push(...outcome.failed.map((failure) => failure.error));
    }
  } finally {
    release(batch);
  }
  if (causes[0]) throw new Error(`${plural(causes.length, 'answer')} did not count. ${causes[0]}`);
}

export function startBatch(action: Batch['action'], ticked: Task[]): void {
  const tasks = batchOf(action, ticked);
  if (tasks.length === 0) return;
  const batch: Batch = {
    action,
    taskIds: tasks.map((task) => task.id),
    timer: setTimeout(() => toastFailure(send(batch)), UNDO_SECONDS * 1000),
  };
  heldIds.update((held) => new Set([...held, ...batch.taskIds]));
  undoableBatches.update((all) => [...all, batch]);
  tickedIds.set(new Set());
}

export function undoBatch(batch: Batch): void {
  endCountdown(batch);
  release(batch);
}
