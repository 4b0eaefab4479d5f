// Bringing a build up beside the one that serves.
import { messageOf } from '../../base/errors.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import { copyOfBuild } from '../assets/folders.ts';
import { runConfigured } from '../commands.ts';
import type { Factory } from '../factory.ts';
import { ownActor } from '../oversight/agent-records.ts';
import { findPipeline } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { plural } from '../../base/plural.ts';
import { serverUrl } from './address.ts';
import { listToolsOf } from './calls.ts';
import { findDeployment, goLive, markFailed } from './deployments.ts';
import type { DeploymentRow } from './deployments.ts';
import { readVariables } from './variables.ts';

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
  log(`It is healthy, and lists ${plural((await listToolsOf(instance, signal)).length, 'tool')}.`);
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
