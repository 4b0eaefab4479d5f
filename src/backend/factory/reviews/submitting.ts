import type { ModalResponse } from '../../../contracts/feedback.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { ReviewOutcome } from '../../../contracts/modal.ts';
import { isOpen } from '../../../contracts/task.ts';
import type { Task } from '../../../contracts/task.ts';
import { plural } from '../../base/plural.ts';
import { answerIn } from '../../decisions/answering.ts';
import type { Queue } from '../../decisions/answering.ts';
import { prioritise } from '../../decisions/handling.ts';
import { readOpenTask, taskFor } from '../../decisions/task-records.ts';
import { recordingIn } from '../../learning/privacy.ts';
import { recordReview } from '../../learning/recording.ts';
import type { Transaction } from '../../store/transaction.ts';
import { planReview } from './planning.ts';
import type { Plan, Step } from './planning.ts';

function outcomeOf({ answer }: Step, after: Task): string {
  if (answer?.decision === 'approved' && isOpen(after)) return 'waiting for another approval';
  return answer?.decision ?? '';
}

/** Every answer and every piece of feedback commits together, or none does. */
export async function applyPlan(
  tx: Transaction,
  queue: Queue,
  { steps, isBatch }: Plan,
): Promise<ReviewOutcome> {
  const isRecording = (await recordingIn(tx.db)).decisions;
  const [answered, missed, outcomes] = [[] as Task[], [] as string[], [] as string[]];
  for (const step of steps) {
    const { answer, priority, response } = step;
    const task = await (isBatch ? taskFor : readOpenTask)(tx.db, tx.actor, step.task.id);
    if (!isOpen(task)) {
      missed.push(task.id);
      continue;
    }
    if (priority) await prioritise(tx, task, priority);
    if (answer) {
      const after = await answerIn(tx, queue, task.id, answer, response);
      answered.push(after);
      outcomes.push(outcomeOf(step, after));
    } else {
      if (isRecording) await recordReview(tx, task, response);
      if (priority) outcomes.push('reprioritised');
    }
  }
  const counts = [...Map.groupBy(outcomes, String)].map(
    ([outcome, { length }]) => `${length} ${outcome}`,
  );
  const sentences = [
    !isBatch && answered[0] && `"${answered[0].title}" is ${outcomes[0]}.`,
    isBatch && counts.length > 0 && `${counts.join(', ')}.`,
    outcomes.length === 0 &&
      (isRecording
        ? 'Your feedback is saved. Nothing was decided.'
        : 'Recording is off in Settings, so nothing was kept.'),
    missed.length > 0 && `${plural(missed.length, 'task')} had closed already.`,
  ];
  return { summary: sentences.filter(Boolean).join(' '), answered, missed };
}

export async function submitReview(
  queue: Queue,
  actor: Actor,
  taskId: string,
  response: ModalResponse,
): Promise<ReviewOutcome> {
  const plan = await planReview(queue.store, actor, taskId, response);
  return queue.store.write(actor, (tx) => applyPlan(tx, queue, plan));
}
