// A pipeline's moves from stage to stage, in the store alone.
import { isDeployTarget, isGate, STAGES } from '../../../contracts/stage.ts';
import type { PipelineStage } from '../../../contracts/stage.ts';
import { requireScope } from '../../identity/access.ts';
import { revokeLease } from '../../store/leases.ts';
import { flag } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { openGate } from '../gates/opening.ts';
import { isAudit, stageAfter, stagesOf } from '../templates.ts';
import { setStageStatus, withdrawTasks } from './questions.ts';
import { changePipeline, emitPipelineEvent, readPipelineRow } from './records.ts';
import type { PipelineRow } from './records.ts';

export const STAGE_JOB = 'pipeline.stage';

export function stageLeaseKey(pipelineId: string): string {
  return `pipeline:${pipelineId}`;
}

/** Whoever works on the stage can then write nothing more, and stops at the next event. */
export function haltWork(tx: Transaction, pipelineId: string): Promise<void> {
  return revokeLease(tx, stageLeaseKey(pipelineId));
}

async function markStages(tx: Transaction, row: PipelineRow, stage: PipelineStage): Promise<void> {
  const order = STAGES.indexOf(stage);
  const stages = tx.db.updateTable('stages').where('pipelineId', '=', row.id);
  const passed = stages.where('stageOrder', '<', order);
  await passed
    .set({ status: 'completed', completedAt: tx.now })
    .where('status', 'in', ['active', 'failed'])
    .execute();
  await passed.set({ status: 'skipped' }).where('status', '=', 'pending').execute();
  await stages
    .set({ status: 'pending', enteredAt: null, completedAt: null })
    .where('stageOrder', '>', order)
    .where('stageName', 'in', stagesOf(row))
    .execute();
  await stages
    .set({ status: 'active', enteredAt: tx.now, completedAt: null })
    .where('stageOrder', '=', order)
    .execute();
}

export async function complete(tx: Transaction, row: PipelineRow): Promise<void> {
  await tx.db
    .updateTable('stages')
    .set({ status: 'completed', completedAt: tx.now })
    .where((where) => where.and({ pipelineId: row.id, stageName: row.currentStage }))
    .execute();
  await changePipeline(tx, row.id, { status: 'completed', completedAt: tx.now, hasWork: 0 });
  await emitPipelineEvent(tx, 'pipeline.completed', row.id, { pipelineName: row.name });
}

export async function fail(tx: Transaction, row: PipelineRow, reason: string): Promise<void> {
  await haltWork(tx, row.id);
  await withdrawTasks(tx, row.id, 'Its pipeline has failed.');
  await setStageStatus(tx, row, 'failed');
  await changePipeline(tx, row.id, { status: 'failed', hasWork: 0 });
  await emitPipelineEvent(tx, 'pipeline.failed', row.id, { pipelineName: row.name, reason });
}

function needsWorker(row: PipelineRow, stage: PipelineStage): boolean {
  return !row.config.manual && stage !== 'review' && !(stage === 'published' && isAudit(row));
}

/** Begins a stage afresh, be it the next, an earlier one or the same. A paused pipeline stays paused. */
export async function enterStage(
  tx: Transaction,
  pipelineId: string,
  stage: PipelineStage,
  why: { withdrawing?: string; notes?: string } = {},
): Promise<void> {
  const before = await readPipelineRow(tx.db, pipelineId);
  await haltWork(tx, pipelineId);
  await withdrawTasks(tx, pipelineId, why.withdrawing ?? 'Its pipeline has moved on.');
  await markStages(tx, before, stage);
  const hasWork = needsWorker(before, stage);
  const row = await changePipeline(tx, pipelineId, {
    currentStage: stage,
    stageOrder: STAGES.indexOf(stage),
    status: before.status === 'paused' ? 'paused' : 'active',
    completedAt: null,
    visit: before.visit + 1,
    hasWork: flag(hasWork),
  });
  if (before.currentStage !== stage) {
    const [fromStage, toStage] = [before.currentStage, stage];
    const moved = { pipelineName: row.name, fromStage, toStage, triggeredBy: tx.actor.id };
    const changes = { currentStage: { from: fromStage, to: toStage } };
    await emitPipelineEvent(tx, 'pipeline.stage_changed', pipelineId, moved, {
      changes,
      metadata: { pipelineName: row.name, notes: why.notes },
    });
  }
  if (hasWork) await tx.enqueue(STAGE_JOB, pipelineId);
  else if (isGate(stage)) await openGate(tx, row);
  else if (stage === 'published') await complete(tx, row);
}

/** Trying a deployment again takes the same right as starting it. */
export async function retryStage(
  tx: Transaction,
  { id, currentStage }: PipelineRow,
): Promise<void> {
  if (isDeployTarget(currentStage)) requireScope(tx.actor, `deploy:${currentStage}`);
  await enterStage(tx, id, currentStage);
}

export async function enterNextStage(tx: Transaction, row: PipelineRow): Promise<void> {
  const next = stageAfter(row, row.currentStage);
  await (next ? enterStage(tx, row.id, next) : complete(tx, row));
}
