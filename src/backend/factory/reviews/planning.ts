// What a modal's response asks for, worked out before anything is asked or stored.
import type { FeedbackPayload, ModalResponse } from '../../../contracts/feedback.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { BatchExtras, ModalId } from '../../../contracts/modal.ts';
import { TOOL_ITEM } from '../../../contracts/modal-messages.ts';
import { isOpen } from '../../../contracts/task.ts';
import type { Answer, Priority, Task } from '../../../contracts/task.ts';
import { invalid, parseInput } from '../../base/errors.ts';
import { shorten } from '../../base/text.ts';
import { requireAnswering } from '../../decisions/answering.ts';
import { taskFor } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';
import { allowsInBatch, Review } from './opening.ts';
import { pointsOf, reasonsOf } from './points.ts';

const MAX_POINTS = 100;
const MAX_POINT = 2000;
const MAX_NOTES = 20_000;

/** One task's part of a response. With no answer, its feedback is only kept. */
export interface Step {
  task: Task;
  response: ModalResponse;
  answer?: Answer;
  priority?: Priority;
}

export interface Plan {
  steps: Step[];
  /** A batch goes on without the tasks that have closed. */
  isBatch: boolean;
}

function answerOf(
  { task, subject }: Review,
  feedback: FeedbackPayload,
  extras: BatchExtras,
): Answer | undefined {
  const { decision: verdict = 'skipped', reason, severity } = feedback.decision ?? {};
  if (verdict === 'skipped') return undefined;
  if (verdict === 'deferred') return { decision: verdict, notes: reason };
  if (!subject.choices[verdict]) {
    const why = verdict === 'approved' && subject.approvedElsewhere;
    throw invalid('feedback.decision', why || 'Nobody can rework this task. Approve or reject it.');
  }
  const all = pointsOf(subject, feedback, extras);
  if (all.length > MAX_POINTS)
    throw invalid('feedback', `It asks for more than ${MAX_POINTS} changes.`);
  const points = all.map((point) => shorten(point, MAX_POINT));
  const { kind } = task.context;
  if (verdict === 'approved')
    return {
      decision: verdict,
      notes: reason,
      decisionData: kind === 'gate' ? { conditions: points } : {},
    };

  const reasons = reasonsOf(subject, feedback);
  // The handlers of the other kinds pass on the notes alone.
  const takesPoints =
    Boolean(subject.choices.needs_work) && (kind === 'gate' || kind === 'acceptance');
  const lead = reasons.length === 0 && points.length > 0 ? ['It needs these changes.'] : reasons;
  const notes = [...lead, ...(takesPoints ? [] : points.map((point) => `- ${point}`))].join('\n');
  return {
    decision: 'rejected',
    notes: shorten(notes, MAX_NOTES) || undefined,
    decisionData: { requestedChanges: points, severity },
  };
}

async function batchSteps(
  store: Store,
  actor: Actor,
  response: ModalResponse,
  extras: BatchExtras,
): Promise<Step[]> {
  const entries = new Map(response.feedback.batchDecisions?.map((each) => [each.itemId, each]));
  const steps: Step[] = [];
  for (const [id, entry] of entries) {
    const task = await taskFor(store.db, actor, id);
    const action = entry.decision === 'love' ? 'approve' : entry.decision;
    if (action !== 'skip' && isOpen(task) && !allowsInBatch(task, action))
      throw invalid('feedback.batchDecisions', `"${task.title}" has to be answered by itself.`);
    const idle = extras.deferred?.includes(id) ? 'deferred' : 'skipped';
    const decision = ({ approve: 'approved', reject: 'rejected', skip: idle } as const)[action];
    const [reason, priority] = [extras.reasons?.[id], extras.priorities?.[id]];
    const feedback = {
      decision: { decision, reason },
      batchDecisions: [entry],
      custom: priority && { priority },
    };
    steps.push({
      task,
      priority,
      answer: decision === 'skipped' ? undefined : { decision, notes: reason },
      response: {
        ...response,
        feedback,
        meta: { ...response.meta, timeToDecisionMs: entry.timeMs },
      },
    });
  }
  return steps;
}

export async function planReview(
  store: Store,
  actor: Actor,
  taskId: string,
  response: ModalResponse,
): Promise<Plan> {
  requireScope(actor, 'tasks:read');
  const { feedback, modalType } = response;
  if (!ModalId.safeParse(modalType).success)
    throw invalid('modalType', `There is no modal ${modalType}.`);
  const extras = parseInput(BatchExtras, feedback.custom ?? {});
  const isBatch = Boolean(
    feedback.batchDecisions?.some(({ itemId }) => !itemId.startsWith(TOOL_ITEM)),
  );
  let steps: Step[];
  if (isBatch) {
    if (feedback.decision)
      throw invalid('feedback.decision', 'A batch of tasks has no decision of its own.');
    steps = await batchSteps(store, actor, response, extras);
  } else {
    const review = await Review.open(store, actor, taskId);
    steps = [{ task: review.task, response, answer: answerOf(review, feedback, extras) }];
  }
  for (const { answer, priority } of steps) {
    if (answer) requireAnswering(actor, answer.decision);
    else requireScope(actor, 'feedback:write');
    if (priority) requireScope(actor, 'pipelines:write');
  }
  return { steps, isBatch };
}
