// Every answer in the queue is feedback, stored and learned from in the answer's own transaction.
import type { FeedbackPayload, ModalResponse } from '../../contracts/feedback.ts';
import type { Answer, Task } from '../../contracts/task.ts';
import { VERSION } from '../base/product.ts';
import { newId } from '../store/ids.ts';
import type { Transaction } from '../store/transaction.ts';
import { scoreOf } from './enriching.ts';
import { addFeedback } from './feedback.ts';
import { settlePrediction } from './predictions.ts';
import { recordingIn } from './privacy.ts';
import { loseTrust, weighVerdict } from './rules/earning.ts';
import { audienceOf, workProductOf } from './work-product.ts';

/** The `modalType` of a decision made without one. */
const NO_MODAL = 'queue';
/** A longer pause than this starts a new sitting. */
const SITTING_GAP_MS = 30 * 60_000;

async function sittingOf({ db, actor, now }: Transaction): Promise<string> {
  const last = await db
    .selectFrom('feedback')
    .select('sessionId')
    .where('actorId', '=', actor.id)
    .where('timestamp', '>', new Date(Date.parse(now) - SITTING_GAP_MS).toISOString())
    .orderBy('timestamp', 'desc')
    .limit(1)
    .executeTakeFirst();
  return last?.sessionId ?? newId();
}

function decisionOf({ decision, notes, decisionData = {} }: Answer): FeedbackPayload['decision'] {
  return {
    decision: decision === 'escalated' ? 'skipped' : decision,
    reason: notes?.trim() || undefined,
    severity: decisionData.severity,
    blockers: decisionData.requestedChanges,
    suggestions: decisionData.conditions,
    tags: decision === 'escalated' ? [decision] : undefined,
  };
}

async function record(
  tx: Transaction,
  task: Task,
  feedback: FeedbackPayload,
  modal: ModalResponse | undefined,
): Promise<{ id: string }> {
  const audience = await audienceOf(tx.db, task);
  const { context, pipelineId, stageName } = task;
  const given = {
    sessionId: await sittingOf(tx),
    modalType: modal?.modalType ?? NO_MODAL,
    modalVersion: modal?.modalVersion ?? VERSION,
    taskId: task.id,
    workProduct: await workProductOf(tx.db, task, audience),
    pipelineId,
    pipelineStage: stageName,
    mcpServerType: 'callId' in context ? context.extension : undefined,
    feedback,
    meta: modal
      ? { timeToDecisionMs: modal.responseTimeMs, ...modal.meta }
      : { concurrentModals: 0 },
  };
  const waitedMs = Date.parse(tx.now) - Date.parse(task.createdAt);
  return addFeedback(tx, given, { audience, waitedMs, privateTo: task.privateTo });
}

/** For a modal's feedback that decides nothing. */
export function recordReview(
  tx: Transaction,
  task: Task,
  modal: ModalResponse,
): Promise<{ id: string }> {
  return record(tx, task, modal.feedback, modal);
}

export async function learnFrom(
  tx: Transaction,
  task: Task,
  answer: Answer,
  modal?: ModalResponse,
): Promise<void> {
  if (answer.decision === 'rejected') await loseTrust(tx, task);
  if (!(await recordingIn(tx.db)).decisions) return;
  // A modal's own words stand, and the answer's reason is made of them.
  const made = decisionOf(modal ? { decision: answer.decision } : answer);
  const feedback = { ...modal?.feedback, decision: modal?.feedback.decision ?? made };
  await record(tx, task, feedback, modal);
  if (answer.decision !== 'approved' && answer.decision !== 'rejected') return;
  await settlePrediction(tx, task, answer.decision === 'approved', scoreOf(feedback));
  await weighVerdict(tx, task, answer);
}
