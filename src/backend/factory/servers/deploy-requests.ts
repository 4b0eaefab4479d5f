// The deployments that a person asks for outside the stages.
import type { Actor } from '../../../contracts/identity.ts';
import type { Deployment, DeployRequest } from '../../../contracts/server.ts';
import type { DeployTarget } from '../../../contracts/stage.ts';
import { AppError } from '../../base/errors.ts';
import { requireScope } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import { requireUnarchived } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { addDeployment, approvalFor, toDeployment } from './deployments.ts';
import { rollbackVersion, serverNamed } from './status.ts';

export const DEPLOY_JOB = 'deployment.run';

async function buildOfVersion(
  db: Db,
  row: PipelineRow,
  version: string | undefined,
): Promise<Build> {
  const numbered = await db
    .selectFrom('builds')
    .select('id')
    .where((where) =>
      where.and({ pipelineId: row.id, version: Number(version?.replace(/^v/i, '')) || 0 }),
    )
    .executeTakeFirst();
  const build = await findBuild(db, version === undefined ? row.buildId : (numbered?.id ?? null));
  if (build && !row.config.manual) return build;
  if (row.config.manual)
    throw new AppError('CONFLICT', `${row.name} is manual, so nothing of it is deployed.`);
  throw new AppError('NOT_FOUND', `${row.name} has no build${version ? ` ${version}` : ' yet'}.`);
}

/** A build that has served there got there by an approval, or by an admin's audited skip. */
async function mayGoTo(db: Db, build: Build, target: DeployTarget): Promise<boolean> {
  const served = await db
    .selectFrom('deployments')
    .select('id')
    .where((where) => where.and({ buildId: build.id, target }))
    .where('deployedAt', 'is not', null)
    .executeTakeFirst();
  return Boolean(served ?? (await approvalFor(db, build, target)));
}

/** The build that would be deployed. Throws if the actor may not deploy it there now. */
export async function planDeployment(
  { db, jobs }: Pick<Store, 'db' | 'jobs'>,
  actor: Actor,
  row: PipelineRow,
  { target, version }: DeployRequest,
): Promise<Build> {
  requireScope(actor, `deploy:${target}`);
  const build = await buildOfVersion(db, requireUnarchived(row), version);
  if (!(await mayGoTo(db, build, target))) {
    throw new AppError(
      'CONFLICT',
      `Build ${build.version} of ${row.name} has not been approved for ${target}.`,
    );
  }
  const isBusy = row.hasWork === 1 && row.currentStage === target;
  const starting = await db
    .selectFrom('deployments')
    .select('id')
    .where((where) => where.and({ pipelineId: row.id, target, status: 'starting' }))
    .execute();
  const pending = await Promise.all(starting.map(({ id }) => jobs.list(db, id)));
  if (isBusy || pending.flat().length > 0)
    throw new AppError('CONFLICT', `A deployment of ${row.name} to ${target} is under way.`);
  return build;
}

export async function startDeployment(
  tx: Transaction,
  row: PipelineRow,
  wanted: DeployRequest,
): Promise<Deployment> {
  const build = await planDeployment(tx, tx.actor, row, wanted);
  const deployment = await addDeployment(tx, row, wanted.target, build, null);
  await tx.enqueue(DEPLOY_JOB, deployment.id);
  return toDeployment(deployment);
}

export function deployServer(
  store: Store,
  actor: Actor,
  name: string,
  wanted: DeployRequest,
): Promise<Deployment> {
  requireScope(actor, `deploy:${wanted.target}`);
  return store.write(actor, async (tx) =>
    startDeployment(tx, await serverNamed(tx.db, name), wanted),
  );
}

export async function rollBack(
  store: Store,
  actor: Actor,
  name: string,
  target: DeployTarget,
): Promise<Deployment> {
  requireScope(actor, `deploy:${target}`);
  const row = await serverNamed(store.db, name);
  const version = await rollbackVersion(store.db, row.id, target);
  if (!version)
    throw new AppError('CONFLICT', `No earlier version of ${row.name} has served in ${target}.`);
  return deployServer(store, actor, name, { target, version });
}
