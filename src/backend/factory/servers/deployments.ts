// Deployments in the store. Which one is live decides where each request goes.
import type { Selectable } from 'kysely';
import type { LoggedPayloads } from '../../../contracts/events.ts';
import type { Deployment } from '../../../contracts/server.ts';
import type { DeployTarget } from '../../../contracts/stage.ts';
import { redact } from '../../base/redaction.ts';
import { newId } from '../../store/ids.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Build } from '../assets/builds.ts';
import type { PipelineRow } from '../pipelines/records.ts';

export type DeploymentRow = Selectable<Database['deployments']>;
type News = Pick<LoggedPayloads['deploy.started'], 'status' | 'url' | 'error'>;

export function toDeployment({ buildId: _build, ...deployment }: DeploymentRow): Deployment {
  return deployment;
}

export function findDeployment(db: Db, id: string): Promise<DeploymentRow | undefined> {
  return db.selectFrom('deployments').selectAll().where('id', '=', id).executeTakeFirst();
}

export function liveDeployment(
  db: Db,
  pipelineId: string,
  target: DeployTarget,
): Promise<DeploymentRow | undefined> {
  return db
    .selectFrom('deployments')
    .selectAll()
    .where((where) => where.and({ pipelineId, target, status: 'live' }))
    .executeTakeFirst();
}

/** The id of the approval that lets this very build go to the target. */
export async function approvalFor(
  db: Db,
  build: Build,
  leadsTo: DeployTarget,
): Promise<string | undefined> {
  const approval = await db
    .selectFrom('approvals')
    .select('id')
    .where((where) =>
      where.and({ buildId: build.id, buildChecksum: build.checksum, leadsTo, status: 'approved' }),
    )
    .orderBy('id', 'desc')
    .executeTakeFirst();
  return approval?.id;
}

function announce(
  tx: Transaction,
  row: PipelineRow,
  { id, target, version }: DeploymentRow,
  news: News,
): Promise<void> {
  const data: LoggedPayloads['deploy.started'] = {
    pipelineId: row.id,
    pipelineName: row.name,
    target,
    version,
    ...news,
  };
  return tx.emit({
    type: `deploy.${news.status}`,
    entityType: 'deployment',
    entityId: id,
    pipelineId: row.id,
    data,
  });
}

export async function addDeployment(
  tx: Transaction,
  row: PipelineRow,
  target: DeployTarget,
  { id: buildId, version, checksum }: Build,
  approvalId: string | null,
): Promise<DeploymentRow> {
  const made = {
    id: newId(),
    pipelineId: row.id,
    status: 'starting',
    createdBy: tx.actor.id,
    createdAt: tx.now,
  } as const;
  const deployment = await tx.db
    .insertInto('deployments')
    .values({ ...made, target, buildId, version: String(version), checksum, approvalId })
    .returningAll()
    .executeTakeFirstOrThrow();
  await announce(tx, row, deployment, { status: 'started' });
  return deployment;
}

export async function restart(
  tx: Transaction,
  row: PipelineRow,
  earlier: DeploymentRow,
): Promise<DeploymentRow> {
  const change = { status: 'starting', error: null } as const;
  await tx.db.updateTable('deployments').set(change).where('id', '=', earlier.id).execute();
  await announce(tx, row, earlier, { status: 'started' });
  return { ...earlier, ...change };
}

/** One commit moves every later request to it. Calls under way end on the old one. */
export async function goLive(
  tx: Transaction,
  row: PipelineRow,
  deployment: DeploymentRow,
  url: string,
): Promise<void> {
  const { id, pipelineId, target } = deployment;
  if ((await findDeployment(tx.db, id))?.status !== 'starting') return;
  const deployments = tx.db.updateTable('deployments');
  await deployments
    .set({ status: 'replaced' })
    .where((where) => where.and({ pipelineId, target, status: 'live' }))
    .execute();
  await deployments.set({ status: 'live', deployedAt: tx.now }).where('id', '=', id).execute();
  await announce(tx, row, deployment, { status: 'succeeded', url });
}

export async function markFailed(
  tx: Transaction,
  row: PipelineRow,
  deployment: DeploymentRow,
  cause: string,
): Promise<void> {
  const error = redact(cause);
  await tx.db
    .updateTable('deployments')
    .set({ status: 'failed', error })
    .where('id', '=', deployment.id)
    .execute();
  await announce(tx, row, deployment, { status: 'failed', error });
}
