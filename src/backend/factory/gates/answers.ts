// What a person's answer does to a pipeline. These run in the answer's transaction, in any process.
import type { Updateable } from 'kysely';
import type { Answer, Task } from '../../../contracts/task.ts';
import { AppError, invalid } from '../../base/errors.ts';
import type { AnswerHandlers, DecidedTask } from '../../decisions/answering.ts';
import { changeTask, emitTaskEvent } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import type { Database } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { carryOut } from '../pipelines/actions.ts';
import { changeConfig, startOver } from '../pipelines/changing.ts';
import { enterStage, fail, retryStage } from '../pipelines/moves.ts';
import { changePipeline, readPipelineRow } from '../pipelines/records.ts';
import type { PipelineRow, Rework } from '../pipelines/records.ts';
import { isAudit } from '../templates.ts';
import { emitApprovalEvent } from './opening.ts';
import type { ApprovalRow } from './opening.ts';

function pipelineOf(tx: Transaction, { pipelineId }: Task): Promise<PipelineRow> {
  return readPipelineRow(tx.db, pipelineId ?? '');
}

function changeApproval(
  tx: Transaction,
  id: string,
  change: Updateable<Database['approvals']>,
): Promise<ApprovalRow> {
  return tx.db
    .updateTable('approvals')
    .set(change)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Counts a yes. Gives the task, still open, if it needs another person's. */
export async function countApproval(
  tx: Transaction,
  open: Task,
  answer: Answer,
): Promise<Task | undefined> {
  const { context } = open;
  if (context.kind !== 'gate' || answer.decision !== 'approved') return undefined;
  if (context.deploysTo) requireScope(tx.actor, `deploy:${context.deploysTo}`);
  const { id, name } = tx.actor;
  if (context.approvers.some((approver) => approver.id === id)) {
    throw new AppError('CONFLICT', 'You have approved this already. It needs someone else too.');
  }
  const approvers = [...context.approvers, { id, name }];
  const earlier = await tx.db
    .selectFrom('approvals')
    .select('conditions')
    .where('id', '=', context.approvalId)
    .executeTakeFirstOrThrow();
  const conditions = [
    ...(JSON.parse(earlier.conditions) as string[]),
    ...(answer.decisionData?.conditions ?? []),
  ];
  await changeApproval(tx, context.approvalId, {
    currentApprovers: approvers.length,
    conditions: JSON.stringify(conditions),
  });
  await changeTask(tx, open.id, {
    context: JSON.stringify({ ...context, approvers }),
  });
  if (approvers.length >= context.requiredApprovers) return undefined;
  // It now waits for someone else, so it must not stay with the first approver.
  const task = await changeTask(tx, open.id, {
    ...(open.assigneeId === id && { assigneeId: null }),
    ...(open.claimedBy === id && { status: 'pending', claimedBy: null, claimedAt: null }),
  });
  await emitTaskEvent(
    tx,
    'task.updated',
    task,
    { task },
    { action: 'task.approval_counted', metadata: { notes: answer.notes } },
  );
  return task;
}

async function answerGate(tx: Transaction, task: DecidedTask<'gate'>): Promise<void> {
  const { context, decision, decisionNotes, decisionData } = task;
  const row = await pipelineOf(tx, task);
  if (decision === 'approved') {
    const change = { status: 'approved', approvedBy: tx.actor.id, approvedAt: tx.now } as const;
    await emitApprovalEvent(
      tx,
      'approval.approved',
      await changeApproval(tx, context.approvalId, change),
    );
    return enterStage(tx, row.id, context.leadsTo, { notes: decisionNotes ?? undefined });
  }
  const change = { status: 'rejected', rejectionReason: decisionNotes } as const;
  await emitApprovalEvent(
    tx,
    'approval.rejected',
    await changeApproval(tx, context.approvalId, change),
  );
  const reason = decisionNotes ?? 'It was rejected with no reason given.';
  if (isAudit(row)) return fail(tx, row, reason);
  const rework: Rework = {
    cause: 'rejected',
    reason,
    requestedChanges: decisionData.requestedChanges ?? [],
    attempts: 0,
  };
  await changePipeline(tx, row.id, { rework: JSON.stringify(rework) });
  await enterStage(tx, row.id, 'building', { notes: reason });
}

async function answerFix(tx: Transaction, task: DecidedTask<'fix'>): Promise<void> {
  const { context, decision, decisionNotes, decisionData } = task;
  const row = await pipelineOf(tx, task);
  if (decision !== 'approved') return fail(tx, row, decisionNotes ?? context.summary);
  if (decisionData.spec !== undefined) {
    requireScope(tx.actor, 'pipelines:write');
    if (await changeConfig(tx, row, { spec: decisionData.spec })) return startOver(tx, row.id);
  }
  if (context.cause === 'no_description' && !row.config.spec) {
    throw invalid('decisionData.spec', 'Give the description: a path, a URL or its text.');
  }
  if (context.cause === 'error') return retryStage(tx, row);
  // The person has changed the overlay or the description, so both are read again.
  await startOver(tx, row.id);
}

async function answerDrift(tx: Transaction, task: DecidedTask<'drift'>): Promise<void> {
  const { id } = await pipelineOf(tx, task);
  await (task.decision === 'approved' ? startOver(tx, id) : changePipeline(tx, id));
}

export const pipelineAnswerHandlers: Pick<
  AnswerHandlers,
  'gate' | 'fix' | 'drift' | 'confirmation'
> = {
  confirmation: async (tx, task) => {
    const row = await pipelineOf(tx, task);
    if (task.decision === 'approved') await carryOut(tx, row, task.context.action);
    await changePipeline(tx, row.id);
  },
  gate: answerGate,
  fix: answerFix,
  drift: answerDrift,
};
