// How a pipeline asks a person, and takes its questions back.
import type { FixContext } from '../../../contracts/pipeline-tasks.ts';
import type { Task } from '../../../contracts/task.ts';
import { redact } from '../../base/redaction.ts';
import { shorten } from '../../base/text.ts';
import { ask, withdraw } from '../../decisions/asking.ts';
import type { Question } from '../../decisions/asking.ts';
import { openTasksOfPipeline } from '../../decisions/task-records.ts';
import type { Transaction } from '../../store/transaction.ts';
import { changePipeline, emitPipelineEvent } from './records.ts';
import type { PipelineRow } from './records.ts';

const MAX_SUMMARY = 2000;

const FIX_TITLES: Record<FixContext['cause'], (name: string) => string> = {
  no_description: (name) => `Describe the API of ${name}`,
  rejected: (name) => `Rework ${name}`,
  tests_failed: (name) => `Fix the failing tests of ${name}`,
  error: (name) => `Unblock ${name}`,
};

export function askAbout(
  tx: Transaction,
  { id, currentStage, priority, assigneeId, config }: PipelineRow,
  question: Pick<Question, 'type' | 'title' | 'context'>,
): Promise<Task> {
  const blocks = question.context.kind === 'gate' || question.context.kind === 'fix';
  const pipeline = { id, stageName: currentStage, blocks, slaMinutes: config.slaMinutes };
  return ask(tx, { ...question, priority, assigneeId, pipeline });
}

export async function setStageStatus(
  tx: Transaction,
  row: PipelineRow,
  status: 'active' | 'failed',
): Promise<void> {
  await tx.db
    .updateTable('stages')
    .set({ status })
    .where((where) => where.and({ pipelineId: row.id, stageName: row.currentStage }))
    .execute();
}

/** Stops the stage on a task that names the cause. */
export async function block(
  tx: Transaction,
  row: PipelineRow,
  fix: Omit<FixContext, 'kind' | 'pipelineName'>,
): Promise<Task> {
  const summary = shorten(redact(fix.summary), MAX_SUMMARY);
  const task = await askAbout(tx, row, {
    type: fix.cause === 'no_description' ? 'manual_action' : 'fix_required',
    title: FIX_TITLES[fix.cause](row.name),
    context: { ...fix, kind: 'fix', pipelineName: row.name, summary },
  });
  if (fix.cause === 'error' || fix.cause === 'tests_failed')
    await setStageStatus(tx, row, 'failed');
  await changePipeline(tx, row.id, { hasWork: 0 });
  const blocked = {
    pipelineName: row.name,
    blockedAt: row.currentStage,
    reason: summary,
    taskId: task.id,
  };
  await emitPipelineEvent(tx, 'pipeline.blocked', row.id, blocked);
  return task;
}

export async function withdrawTasks(
  tx: Transaction,
  pipelineId: string,
  reason: string,
): Promise<void> {
  for (const { id } of await openTasksOfPipeline(tx.db, pipelineId)) await withdraw(tx, id, reason);
  const expired = await tx.db
    .updateTable('approvals')
    .set({ status: 'expired' })
    .where((where) => where.and({ pipelineId, status: 'pending' }))
    .returning('id')
    .execute();
  for (const { id: entityId } of expired) {
    const data = { approvalId: entityId, pipelineId, reason };
    await tx.emit({ type: 'approval.expired', entityType: 'approval', entityId, pipelineId, data });
  }
}
