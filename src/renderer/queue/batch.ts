import { answerTasks, completeTask } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { UNDO_SECONDS } from '../../contracts/modal-messages.ts';
import { traitsOf } from '../../contracts/task-kinds.ts';
import { type Answer, isOpen, type Task } from '../../contracts/task.ts';
import { panes } from '../app/panes.ts';
import { plural } from '../lib/format.ts';
import { createStore } from '../lib/store.ts';
import { showToast, toastFailure } from '../ui/toast.tsx';
import { heldIds, markClosed } from './open-tasks.ts';
import { planMoveFrom, tickedIds } from './selection.ts';

const MAX_PER_REQUEST = 1000;

/** Answers that wait out their countdown: those of a batch, or the one of a gate. */
export interface Batch {
  /** Such as `Approving 3`. */
  label: string;
  taskIds: string[];
  timer: ReturnType<typeof setTimeout>;
  onUndo?(): void;
}

type BatchAction = 'approve' | 'reject';

/** Batches that are not sent yet. */
export const undoableBatches = createStore<Batch[]>([]);

export function canBatch(task: Task): boolean {
  return traitsOf(task.context).batchActions.length > 0;
}

/** Those of the tasks that may get this answer in a batch. */
export function batchOf(action: BatchAction, tasks: Task[]): Task[] {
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

export function hold(
  label: string,
  taskIds: string[],
  send: () => Promise<void>,
  onUndo?: () => void,
): void {
  function end(): void {
    endCountdown(batch);
    toastFailure(send().finally(() => release(batch)));
  }
  const batch: Batch = { label, taskIds, onUndo, timer: setTimeout(end, UNDO_SECONDS * 1000) };
  heldIds.update((held) => new Set([...held, ...taskIds]));
  undoableBatches.update((all) => [...all, batch]);
}

async function sendBatch(action: BatchAction, tasks: Task[]): Promise<void> {
  const mayStayOpen = new Set(tasks.filter(needsSeveral).map(({ id }) => id));
  const causes: string[] = [];
  for (let from = 0; from < tasks.length; from += MAX_PER_REQUEST) {
    const taskIds = tasks.slice(from, from + MAX_PER_REQUEST).map(({ id }) => id);
    const outcome = await dataOf(answerTasks({ body: { action, taskIds } }));
    markClosed(outcome.succeeded.filter((id) => !mayStayOpen.has(id)));
    causes.push(...outcome.failed.map((failure) => failure.error));
  }
  if (causes[0]) throw new Error(`${plural(causes.length, 'answer')} did not count. ${causes[0]}`);
}

/** The first of two approvals succeeds, and leaves its task open. */
function needsSeveral({ context }: Task): boolean {
  return context.kind === 'gate' && context.requiredApprovers > 1;
}

export function startBatch(action: BatchAction, ticked: Task[]): void {
  const tasks = batchOf(action, ticked);
  if (tasks.length === 0) return;
  const label = `${action === 'approve' ? 'Approving' : 'Rejecting'} ${tasks.length}`;
  hold(
    label,
    tasks.map(({ id }) => id),
    () => sendBatch(action, tasks),
  );
  tickedIds.set(new Set());
}

async function sendAnswer(taskId: string, body: Answer): Promise<void> {
  const answered = await dataOf(completeTask({ path: { taskId }, body }));
  if (isOpen(answered)) showToast('Your approval is counted. It needs someone else’s too.');
  else markClosed([taskId]);
}

export function holdAnswer(task: Task, answer: Answer): void {
  if (heldIds.get().has(task.id)) return;
  const moveOn = planMoveFrom(task.id);
  const verb = answer.decision === 'approved' ? 'Approving' : 'Rejecting';
  hold(`${verb} ${traitsOf(task.context).asker}`, [task.id], () => sendAnswer(task.id, answer));
  moveOn();
  // The way to undo it is in the queue.
  panes.queue.isOpen.set(true);
}

export function undoBatch(batch: Batch): void {
  endCountdown(batch);
  release(batch);
  batch.onUndo?.();
}
