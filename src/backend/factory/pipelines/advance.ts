import type { Actor } from '../../../contracts/identity.ts';
import type { Advance, Advanced } from '../../../contracts/pipeline.ts';
import { isDeployTarget, isGate, STAGES } from '../../../contracts/stage.ts';
import type { PipelineStage } from '../../../contracts/stage.ts';
import { AppError } from '../../base/errors.ts';
import { openTasksOfPipeline } from '../../decisions/task-records.ts';
import { requireAdmin, requireScope } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { stageAfter, stagesOf } from '../templates.ts';
import { enterStage } from './moves.ts';
import { emitPipelineEvent, readPipelineRow, readStages, requireUnarchived } from './records.ts';
import type { PipelineRow } from './records.ts';
import { brokenRules } from './rules.ts';

function refusal(row: PipelineRow, reasons: string[]): AppError {
  return new AppError('CONFLICT', `${row.name} cannot move on. ${reasons.join(' ')}`, {
    details: { reasons },
  });
}

/** Not even an admin can skip these. */
function targetOf(row: PipelineRow, wanted: PipelineStage | undefined): PipelineStage {
  const target = wanted ?? stageAfter(row, row.currentStage);
  if (row.status !== 'active') throw refusal(row, [`It is ${row.status}.`]);
  if (!target) throw refusal(row, ['It is at its last stage.']);
  if (!stagesOf(row).includes(target)) throw refusal(row, [`It has no ${target} stage.`]);
  if (STAGES.indexOf(target) > row.stageOrder) return target;
  const advice = 'It goes back only by a rejection or a rebuild.';
  throw refusal(row, [target === row.currentStage ? `It is at ${target} already.` : advice]);
}

async function obstacles(db: Db, row: PipelineRow, target: PipelineStage): Promise<string[]> {
  const waiting = (await openTasksOfPipeline(db, row.id)).filter((task) => task.blocksStageAdvance);
  const reasons = waiting.map(({ title, context }) =>
    context.kind === 'gate'
      ? `Its ${row.currentStage} gate waits for approval.`
      : `It waits on the task "${title}".`,
  );
  if (row.hasWork)
    reasons.push(`Its ${row.currentStage} stage is at work, and moves on by itself.`);
  const ahead = stagesOf(row).filter((stage) => STAGES.indexOf(stage) > row.stageOrder);
  for (const stage of ahead.slice(0, ahead.indexOf(target) + 1)) {
    if (stage !== target && isGate(stage)) reasons.push(`It must pass the ${stage} gate first.`);
    reasons.push(...(await brokenRules(db, row, stage)));
  }
  return reasons;
}

/** Where the move would lead and what it would skip. Throws if the actor may not make it. */
export async function planAdvance(
  db: Db,
  actor: Actor,
  row: PipelineRow,
  { targetStage, skipValidation }: Advance,
): Promise<{ target: PipelineStage; reasons: string[] }> {
  requireScope(actor, 'pipelines:write');
  if (skipValidation) requireAdmin(actor, 'skip validation');
  const target = targetOf(requireUnarchived(row), targetStage);
  const reasons = await obstacles(db, row, target);
  if (reasons.length > 0 && !skipValidation) throw refusal(row, reasons);
  if (isDeployTarget(target)) requireScope(actor, `deploy:${target}`);
  return { target, reasons };
}

export async function advance(
  tx: Transaction,
  pipelineId: string,
  wanted: Advance,
): Promise<Advanced> {
  const { skipValidation, notes } = wanted;
  const row = await readPipelineRow(tx.db, pipelineId);
  const { target, reasons } = await planAdvance(tx.db, tx.actor, row, wanted);
  if (skipValidation) {
    const skipped = { pipelineName: row.name, skipValidation, targetStage: target, reasons, notes };
    await emitPipelineEvent(tx, 'pipeline.validation_skipped', pipelineId, skipped);
  }
  await enterStage(tx, pipelineId, target, {
    notes,
    withdrawing: `${tx.actor.name} moved its pipeline on.`,
  });
  const stages = await readStages(tx.db, row);
  const stage = stages.find(({ stageName }) => stageName === target) as Advanced['stage'];
  return { stage, tasksCreated: await openTasksOfPipeline(tx.db, pipelineId) };
}

export function advanceStage(
  store: Store,
  actor: Actor,
  pipelineId: string,
  wanted: Advance,
): Promise<Advanced> {
  requireScope(actor, 'pipelines:write');
  return store.write(actor, (tx) => advance(tx, pipelineId, wanted));
}
