// Bringing a build up, and the deployments that a person asks for outside the stages.
import type { Actor } from '../../../contracts/identity.ts';
import type { Deployment, DeployRequest } from '../../../contracts/server.ts';
import type { DeployTarget } from '../../../contracts/stage.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { requireScope } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import { copyOfBuild } from '../assets/folders.ts';
import { runConfigured } from '../commands.ts';
import type { Factory } from '../factory.ts';
import { ownActor } from '../oversight/agent-records.ts';
import { findPipeline, requireUnarchived } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { serverUrl } from './address.ts';
import { listToolsOf } from './calls.ts';
import {
  addDeployment,
  approvalFor,
  findDeployment,
  goLive,
  markFailed,
  toDeployment,
} from './deployments.ts';
import type { DeploymentRow } from './deployments.ts';
import { rollbackVersion, serverNamed } from './status.ts';
import { readVariables } from './variables.ts';

export const DEPLOY_JOB = 'deployment.run';

interface Watcher {
  signal: AbortSignal;
  log(text: string): void;
}

/** Starts and checks the new version beside the old. It takes no traffic until `goLive`. */
export async function bringUp(
  factory: Factory,
  row: PipelineRow,
  deployment: DeploymentRow,
  { signal, log }: Watcher,
): Promise<void> {
  const { target, version } = deployment;
  log(`Starting build ${version} for ${target}.`);
  using instance = await factory.supervisor.hold(row, deployment);
  log(`It is healthy, and lists ${(await listToolsOf(instance, signal)).length} tools.`);
  if (!row.config.deployCommand) return;

  const { db } = factory.store;
  await using copy = await copyOfBuild(
    factory.config,
    db,
    (await findBuild(db, deployment.buildId)) as Build,
  );
  const ours = {
    GOOSEFACTORY_SERVER: row.slug,
    GOOSEFACTORY_TARGET: target,
    GOOSEFACTORY_VERSION: version,
  };
  const variables = { ...(await readVariables(factory, row.id)), ...ours };
  await runConfigured(factory.children, row.config.deployCommand, {
    cwd: copy.path,
    variables,
    signal,
    log,
  });
}

export async function runDeployment(
  factory: Factory,
  id: string,
  signal: AbortSignal,
): Promise<void> {
  const { store } = factory;
  const deployment = await findDeployment(store.db, id);
  const row = deployment && (await findPipeline(store.db, { id: deployment.pipelineId }));
  if (!row || deployment.status !== 'starting') return;
  const actor = await ownActor(store, 'deployer');
  const url = await serverUrl(store, row.slug, deployment.target);
  try {
    await bringUp(factory, row, deployment, { signal, log: () => {} });
  } catch (error) {
    signal.throwIfAborted();
    return store.write(actor, (tx) => markFailed(tx, row, deployment, messageOf(error)));
  }
  await store.write(actor, (tx) => goLive(tx, row, deployment, url));
}

export async function buildOfVersion(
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
export async function mayGoTo(db: Db, build: Build, target: DeployTarget): Promise<boolean> {
  const served = await db
    .selectFrom('deployments')
    .select('id')
    .where((where) => where.and({ buildId: build.id, target }))
    .where('deployedAt', 'is not', null)
    .executeTakeFirst();
  return Boolean(served ?? (await approvalFor(db, build, target)));
}

export function deployServer(
  store: Store,
  actor: Actor,
  name: string,
  { target, version }: DeployRequest,
): Promise<Deployment> {
  requireScope(actor, `deploy:${target}`);
  return store.write(actor, async (tx) => {
    const row = requireUnarchived(await serverNamed(tx.db, name));
    const build = await buildOfVersion(tx.db, row, version);
    if (!(await mayGoTo(tx.db, build, target))) {
      throw new AppError(
        'CONFLICT',
        `Build ${build.version} of ${row.name} has not been approved for ${target}.`,
      );
    }
    const isBusy = row.hasWork === 1 && row.currentStage === target;
    const pending = await tx.db
      .selectFrom('deployments')
      .innerJoin('jobs', 'jobs.subject', 'deployments.id')
      .select('deployments.id')
      .where((where) => where.and({ pipelineId: row.id, target, status: 'starting' }))
      .executeTakeFirst();
    if (isBusy || pending)
      throw new AppError('CONFLICT', `A deployment of ${row.name} to ${target} is under way.`);
    const deployment = await addDeployment(tx, row, target, build, null);
    await tx.enqueue(DEPLOY_JOB, deployment.id);
    return toDeployment(deployment);
  });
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
