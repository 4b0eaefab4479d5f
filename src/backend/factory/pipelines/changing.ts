import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { PipelineConfig } from '../../../contracts/pipeline.ts';
import type { Pipeline, PipelineChange, PipelineStatus } from '../../../contracts/pipeline.ts';
import { Priority } from '../../../contracts/task.ts';
import { AppError, invalid, parseInput } from '../../base/errors.ts';
import { assign, prioritise } from '../../decisions/handling.ts';
import { openTasksOfPipeline } from '../../decisions/task-records.ts';
import { requireAdmin, requireScope } from '../../identity/access.ts';
import { isTrustedWithServer } from '../../identity/confinement.ts';
import { requireUser } from '../../identity/users.ts';
import type { AuditDetails } from '../../store/event-log.ts';
import { flag } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { dropUnusedBlobs } from '../assets/records.ts';
import { requireRightTo, storableConfig } from './config.ts';
import { labelOf } from './labels.ts';
import { enterStage, fail, haltWork, retryStage, STAGE_JOB } from './moves.ts';
import { withdrawTasks } from './questions.ts';
import {
  changePipeline,
  emitPipelineEvent,
  readPipeline,
  readPipelineRow,
  requireUnarchived,
} from './records.ts';
import type { PipelineRow } from './records.ts';

const MAX_METADATA_CHARS = 100_000;
/** A change of one of these makes the present build out of date. */
const BUILD_INPUTS = ['spec', 'existing', 'baseUrl', 'tools'];

const ConfigChange = z.object({ config: PipelineConfig });

function merged(old: JsonObject, change: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries({ ...old, ...change }).filter(([, value]) => value !== null),
  );
}

/** Says whether the pipeline must be built again. */
export async function changeConfig(
  tx: Transaction,
  row: PipelineRow,
  change: JsonObject,
): Promise<boolean> {
  const { config } = parseInput(ConfigChange, { config: merged(row.config, change) });
  const changed = Object.keys(change).filter(
    (key) => !isDeepStrictEqual(config[key], row.config[key]),
  );
  if (changed.length === 0) return false;
  if (Boolean(config.manual) !== Boolean(row.config.manual))
    throw invalid('config.manual', 'manual is fixed at creation.');
  if (row.stageOrder > 0 && Boolean(config.existing) !== Boolean(row.config.existing)) {
    throw invalid(
      'config.existing',
      'Past intake, a pipeline cannot change between building and auditing.',
    );
  }
  requireRightTo(tx.actor, Object.fromEntries(changed.map((key) => [key, config[key]])));
  const stored = await storableConfig(tx, row.id, config);
  const isTrusted = changed.includes('spec') ? flag(isTrustedWithServer(tx.actor)) : row.isTrusted;
  const now = JSON.parse(stored) as JsonObject;
  const changes = Object.fromEntries(
    changed.map((key) => [
      `config.${key}`,
      { from: row.config[key] ?? null, to: now[key] ?? null },
    ]),
  );
  await changePipeline(tx, row.id, { config: stored, isTrusted }, { changes });
  return !config.manual && changed.some((key) => BUILD_INPUTS.includes(key));
}

async function changeFacts(
  tx: Transaction,
  row: PipelineRow,
  change: PipelineChange,
  reason?: string,
): Promise<void> {
  const { priority = row.priority, assigneeId = row.assigneeId } = change;
  if (assigneeId) await requireUser(tx.db, 'assigneeId', assigneeId);
  const metadata = JSON.stringify(
    merged(JSON.parse(row.metadata) as JsonObject, change.metadata ?? {}),
  );
  if (metadata.length > MAX_METADATA_CHARS)
    throw invalid('metadata', 'The metadata is larger than 100 KB.');
  const facts = { name: labelOf('name', change.name ?? row.name), priority, assigneeId, metadata };
  const changes: AuditDetails['changes'] = {};
  for (const key of Object.keys(facts) as (keyof typeof facts)[]) {
    const shown = (value: string | null): unknown =>
      key === 'metadata' ? JSON.parse(value ?? '') : value;
    if (facts[key] !== row[key]) changes[key] = { from: shown(row[key]), to: shown(facts[key]) };
  }
  if (Object.keys(changes).length === 0) return;
  const priorityRank = Priority.options.indexOf(priority);
  await changePipeline(tx, row.id, { ...facts, priorityRank }, { changes, metadata: { reason } });
  for (const task of await openTasksOfPipeline(tx.db, row.id)) {
    if (changes.priority) await prioritise(tx, task, priority, reason);
    if (changes.assigneeId) await assign(tx, task, assigneeId);
  }
}

async function changeStatus(
  tx: Transaction,
  row: PipelineRow,
  status: PipelineStatus,
): Promise<void> {
  const from = row.status;
  if (status === from) return;
  const isFinished = row.completedAt !== null;
  if (status === 'completed' && !isFinished) {
    throw new AppError('CONFLICT', `${row.name} is completed by passing its gates.`);
  }
  if (status !== 'archived' && isFinished && from !== 'archived') {
    throw new AppError('CONFLICT', `${row.name} is completed. Rebuild it to start it again.`);
  }
  if (status === 'paused' && from !== 'active')
    throw new AppError('CONFLICT', `${row.name} is ${from}, and cannot be paused.`);
  const to = status !== 'archived' && isFinished ? 'completed' : status;
  const audit = {
    action: to === 'archived' ? 'pipeline.archived' : undefined,
    changes: { status: { from, to } },
  };
  await changePipeline(tx, row.id, { status: to }, audit);

  if (to === 'failed') return fail(tx, row, `${tx.actor.name} marked it as failed.`);
  if (to === 'paused' || to === 'archived') await haltWork(tx, row.id);
  if (to === 'archived') await withdrawTasks(tx, row.id, 'Its pipeline was archived.');
  if (to !== 'active') return;
  if (from !== 'paused') await retryStage(tx, row);
  else if (row.hasWork) await tx.enqueue(STAGE_JOB, row.id);
}

export async function startOver(tx: Transaction, pipelineId: string): Promise<void> {
  await changePipeline(tx, pipelineId, { rework: null });
  await enterStage(tx, pipelineId, 'intake', { withdrawing: 'A new build is being made.' });
}

export function updatePipeline(
  store: Store,
  actor: Actor,
  id: string,
  change: PipelineChange,
  reason?: string,
): Promise<Pipeline> {
  requireScope(actor, 'pipelines:write');
  return store.write(actor, async (tx) => {
    if (change.status && change.status !== 'archived')
      await changeStatus(tx, await readPipelineRow(tx.db, id), change.status);
    const row = await readPipelineRow(tx.db, id);
    if (Object.keys(change).some((key) => key !== 'status')) requireUnarchived(row);
    await changeFacts(tx, row, change, reason);
    if (change.config && (await changeConfig(tx, row, change.config))) await startOver(tx, id);
    if (change.status === 'archived')
      await changeStatus(tx, await readPipelineRow(tx.db, id), 'archived');
    return readPipeline(tx.db, id);
  });
}

export function rebuildPipeline(store: Store, actor: Actor, id: string): Promise<Pipeline> {
  requireScope(actor, 'pipelines:write');
  return store.write(actor, async (tx) => {
    const row = requireUnarchived(await readPipelineRow(tx.db, id));
    if (row.config.manual)
      throw new AppError('CONFLICT', `${row.name} is manual. Upload a new build instead.`);
    await emitPipelineEvent(tx, 'pipeline.rebuild_requested', id, { pipelineName: row.name });
    await startOver(tx, id);
    return readPipeline(tx.db, id);
  });
}

/** Its tasks and its audit trail stay. */
export function erasePipeline(store: Store, actor: Actor, id: string): Promise<void> {
  requireScope(actor, 'pipelines:write');
  requireAdmin(actor, 'delete a pipeline for good');
  return store.write(actor, async (tx) => {
    const { name } = await readPipelineRow(tx.db, id);
    await haltWork(tx, id);
    await withdrawTasks(tx, id, 'Its pipeline was deleted.');
    await tx.db.deleteFrom('pipelines').where('id', '=', id).execute();
    await dropUnusedBlobs(tx);
    await emitPipelineEvent(tx, 'pipeline.deleted', id, { pipelineName: name });
  });
}
