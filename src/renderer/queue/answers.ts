import { failedWith } from '../../client/errors.ts';
import { completeTask } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { type Answer, isOpen, type Task } from '../../contracts/task.ts';
import { createStore } from '../lib/store.ts';
import { showToast, toastFailure } from '../ui/toast.tsx';
import { holdAnswer } from './batch.ts';
import { forgetForm, submitForm } from './elicitation.tsx';
import { lookOf } from './kinds.tsx';
import { markClosed } from './open-tasks.ts';
import { planMoveFrom } from './selection.ts';

/** The dialog that asks for more before an answer is sent. */
export const taskDialog = createStore<{
  kind: 'confirm' | 'reject' | 'escalate' | 'assign' | 'always' | 'edit' | 'describe' | 'overlay';
  task: Task;
} | null>(null);

const inFlight = new Set<string>();

export async function answerTask(task: Task, answer: Answer): Promise<void> {
  if (inFlight.has(task.id)) return;
  inFlight.add(task.id);
  const moveOn = planMoveFrom(task.id);
  try {
    const answered = await dataOf(completeTask({ path: { taskId: task.id }, body: answer }));
    if (!isOpen(answered)) {
      markClosed([task.id]);
      forgetForm(task.id);
    }
    if (answer.decision !== 'escalated') moveOn();
  } catch (error) {
    if (!failedWith(error, 'CONFLICT')) throw error;
    showToast((error as Error).message);
  } finally {
    inFlight.delete(task.id);
  }
}

/** A form with something missing is not sent; it shows what. */
export function approveTask(task: Task): void {
  const { context } = task;
  if (lookOf(context).asksAgain) return taskDialog.set({ kind: 'confirm', task });
  if (context.kind === 'gate') return holdAnswer(task, { decision: 'approved' });
  const schema = context.kind === 'elicitation' ? context.requestedSchema : undefined;
  const content = schema && submitForm(task.id, schema);
  if (content === null) return;
  toastFailure(answerTask(task, { decision: 'approved', decisionData: content && { content } }));
}

export function deferTask(task: Task): void {
  toastFailure(answerTask(task, { decision: 'deferred' }));
}
