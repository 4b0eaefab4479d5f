import type { Selectable, Updateable } from 'kysely';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Grade, TestResults } from '../../../contracts/evidence.ts';
import type {
  Pipeline,
  PipelineConfig,
  PipelineProgress,
  PipelineStageRecord,
} from '../../../contracts/pipeline.ts';
import { isGate } from '../../../contracts/stage.ts';
import { AppError, notFound } from '../../base/errors.ts';
import type { AuditDetails } from '../../store/event-log.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { asValidationRule, rulesBefore, stagesOf } from '../templates.ts';

type StoredPipeline = Selectable<Database['pipelines']>;

export interface Rework {
  cause: 'rejected' | 'tests_failed';
  reason: string;
  requestedChanges: string[];
  /** How often a builder has tried since a person last answered. */
  attempts: number;
}

export interface Tested {
  results: TestResults;
  grade?: Grade;
  reportAssetId: string;
}

export interface PipelineRow extends Omit<StoredPipeline, 'config' | 'rework' | 'tested'> {
  config: PipelineConfig;
  rework: Rework | null;
  tested: Tested | null;
}

export function toRow(stored: StoredPipeline): PipelineRow {
  return {
    ...stored,
    config: JSON.parse(stored.config) as PipelineConfig,
    rework: JSON.parse(stored.rework ?? 'null') as Rework | null,
    tested: JSON.parse(stored.tested ?? 'null') as Tested | null,
  };
}

export async function findPipeline(
  db: Db,
  by: { id: string } | { slug: string },
): Promise<PipelineRow | undefined> {
  const stored = await db
    .selectFrom('pipelines')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
  return stored && toRow(stored);
}

export async function readPipelineRow(db: Db, id: string): Promise<PipelineRow> {
  const row = await findPipeline(db, { id });
  if (row) return row;
  throw notFound('pipeline', id);
}

export function requireUnarchived(row: PipelineRow): PipelineRow {
  if (row.status !== 'archived') return row;
  throw new AppError('GONE', `${row.name} is archived. Restore it first.`);
}

export function emitPipelineEvent(
  tx: Transaction,
  type: string,
  pipelineId: string,
  data: object = {},
  audit?: AuditDetails | false,
): Promise<void> {
  const about = { entityType: 'pipeline', entityId: pipelineId, pipelineId };
  return tx.emit({ type, ...about, data: { pipelineId, ...data }, audit });
}

/** Readers are sent the pipeline as it is then. Without `audit`, the trail leaves the change out. */
export async function changePipeline(
  tx: Transaction,
  id: string,
  change: Updateable<Database['pipelines']> = {},
  audit: AuditDetails | false = false,
): Promise<PipelineRow> {
  const stored = await tx.db
    .updateTable('pipelines')
    .set({ ...change, updatedAt: tx.now })
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
  await emitPipelineEvent(tx, 'pipeline.updated', id, {}, audit);
  return toRow(stored);
}

async function standingOf(
  db: Db,
  row: PipelineRow,
): Promise<Pick<Pipeline, 'progress' | 'slaDeadline'>> {
  const open = await db
    .selectFrom('tasks')
    .select(['kind', 'slaDeadline', 'slaWarningsSent', 'slaBreached'])
    .where('pipelineId', '=', row.id)
    .where('open', '=', 1)
    .orderBy('slaDeadline')
    .execute();
  const { assigneeId, buildId, tested } = row;
  const assignee =
    assigneeId &&
    (await db.selectFrom('users').select('name').where('id', '=', assigneeId).executeTakeFirst());
  const build =
    buildId &&
    (await db.selectFrom('builds').select('version').where('id', '=', buildId).executeTakeFirst());
  const stages = stagesOf(row);
  const { failureDetails: _details, ...counts } = tested?.results ?? {};
  const progress: PipelineProgress = {
    stageIndex: row.stageOrder,
    progressPercent: Math.round((stages.indexOf(row.currentStage) / (stages.length - 1)) * 100),
    isWorking: row.hasWork === 1 && row.status === 'active',
    pendingTaskCount: open.length,
    hasBlockers: open.some(({ kind }) => kind === 'fix'),
    hasSlaWarning: open.some(({ slaWarningsSent }) => slaWarningsSent > 0),
    hasSlaBreached: open.some(({ slaBreached }) => slaBreached === 1),
    testResults: tested ? (counts as TestResults) : undefined,
    grade: tested?.grade,
    buildVersion: build ? build.version : undefined,
    assigneeName: assignee ? assignee.name : undefined,
  };
  return { progress, slaDeadline: open[0]?.slaDeadline ?? null };
}

export async function toPipeline(db: Db, row: PipelineRow): Promise<Pipeline> {
  return {
    id: row.id,
    name: row.name,
    slug: row.slug,
    template: row.template,
    platform: row.platform,
    currentStage: row.currentStage,
    status: row.status,
    priority: row.priority,
    createdBy: row.createdBy,
    assigneeId: row.assigneeId,
    config: row.config,
    metadata: JSON.parse(row.metadata) as JsonObject,
    startedAt: row.startedAt,
    completedAt: row.completedAt,
    createdAt: row.createdAt,
    updatedAt: row.updatedAt,
    ...(await standingOf(db, row)),
  };
}

export async function readPipeline(db: Db, id: string): Promise<Pipeline> {
  return toPipeline(db, await readPipelineRow(db, id));
}

export async function readStages(db: Db, row: PipelineRow): Promise<PipelineStageRecord[]> {
  const stages = await db
    .selectFrom('stages')
    .selectAll()
    .where('pipelineId', '=', row.id)
    .orderBy('stageOrder')
    .execute();
  return stages.map((stage) => {
    const { stageName, enteredAt, completedAt } = stage;
    const requiresApproval = isGate(stageName);
    return {
      ...stage,
      requiresApproval,
      approvalType: requiresApproval ? 'manual' : 'auto',
      autoAdvance: !requiresApproval && !row.config.manual,
      validationRules: rulesBefore(row, stageName).map(asValidationRule),
      durationSeconds:
        enteredAt && completedAt ? (Date.parse(completedAt) - Date.parse(enteredAt)) / 1000 : null,
    };
  });
}
