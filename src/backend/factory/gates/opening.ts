import type { Selectable } from 'kysely';
import type { Approval } from '../../../contracts/approval.ts';
import type { GateContext } from '../../../contracts/pipeline-tasks.ts';
import { isDeployTarget } from '../../../contracts/stage.ts';
import type { PipelineStage } from '../../../contracts/stage.ts';
import { BUILDS, lessonsInForce } from '../../learning/lessons/records.ts';
import { newId } from '../../store/ids.ts';
import type { Database } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import { askAbout } from '../pipelines/questions.ts';
import { changePipeline, emitPipelineEvent } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { isAudit, rulesBefore, stageAfter } from '../templates.ts';

const MAX_FILES_SHOWN = 100;

export type ApprovalRow = Selectable<Database['approvals']>;

export function toApproval({ leadsTo: _stage, buildId: _build, ...row }: ApprovalRow): Approval {
  return { ...row, conditions: JSON.parse(row.conditions) as string[] };
}

export function emitApprovalEvent(tx: Transaction, type: string, row: ApprovalRow): Promise<void> {
  const { id: entityId, pipelineId, stageName, rejectionReason: reason, buildChecksum } = row;
  const audit = { metadata: { stageName, reason, buildChecksum } };
  return tx.emit({
    type,
    entityType: 'approval',
    entityId,
    pipelineId,
    data: { approval: toApproval(row) },
    audit,
  });
}

function titleOf({ name, currentStage }: PipelineRow): string {
  if (currentStage === 'review') return `Review ${name}`;
  return currentStage === 'staging' ? `Promote ${name} to production` : `Publish ${name}`;
}

function consequenceOf(row: PipelineRow, build: Build | undefined, leadsTo: PipelineStage): string {
  if (isAudit(row))
    return `The audit gives it the grade ${row.tested?.grade ?? 'of none'}. Approving accepts that and ends the pipeline.`;
  if (row.config.manual) return `Approving moves it on to ${leadsTo}.`;
  const subject = build ? `build ${build.version}` : 'it';
  return `Approving ${leadsTo === 'published' ? `publishes ${subject}` : `deploys ${subject} to ${leadsTo}`}.`;
}

/** `url` is where the stage has deployed the build. */
export async function openGate(tx: Transaction, row: PipelineRow, url?: string): Promise<void> {
  const leadsTo = stageAfter(row, row.currentStage) ?? 'published';
  const counting = rulesBefore(row, leadsTo).find((rule) => rule.type === 'approval_count');
  const requiredApprovers = counting?.config.count ?? 1;
  const build = await findBuild(tx.db, row.buildId);
  const context: GateContext = {
    kind: 'gate',
    summary: consequenceOf(row, build, leadsTo),
    pipelineName: row.name,
    approvalId: newId(),
    leadsTo,
    deploysTo: isDeployTarget(leadsTo) ? leadsTo : undefined,
    build: build && { version: build.version, checksum: build.checksum },
    url,
    requiredApprovers,
    approvers: [],
    testResults: row.tested?.results,
    grade: row.tested?.grade,
    diffSummary: build?.diff
      ? { ...build.diff, files: build.diff.files.slice(0, MAX_FILES_SHOWN) }
      : undefined,
    lessons: row.currentStage === 'review' ? await lessonsInForce(tx.db, BUILDS) : undefined,
    relatedAssets: row.tested ? [row.tested.reportAssetId] : [],
  };
  const task = await askAbout(tx, row, { type: 'approval', title: titleOf(row), context });
  const approval = await tx.db
    .insertInto('approvals')
    .values({
      id: context.approvalId,
      pipelineId: row.id,
      taskId: task.id,
      stageName: row.currentStage,
      leadsTo,
      type: row.currentStage === 'staging' ? 'deploy' : 'stage_gate',
      status: 'pending',
      conditions: '[]',
      requiredApprovers,
      currentApprovers: 0,
      buildId: build?.id,
      buildChecksum: build?.checksum,
      createdAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  await emitApprovalEvent(tx, 'approval.pending', approval);
  await changePipeline(tx, row.id, { hasWork: 0 });
  const blocked = {
    pipelineName: row.name,
    blockedAt: row.currentStage,
    reason: `Its ${row.currentStage} gate waits for approval.`,
    taskId: task.id,
  };
  // The trail has the approval already.
  await emitPipelineEvent(tx, 'pipeline.blocked', row.id, blocked, false);
}
