import type { DeployTarget } from '../../../contracts/stage.ts';
import type { Transaction } from '../../store/transaction.ts';
import { messageOf } from '../../base/errors.ts';
import type { Build } from '../assets/builds.ts';
import { openGate } from '../gates/opening.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { serverUrl } from '../servers/address.ts';
import { bringUp } from '../servers/deploy.ts';
import { addDeployment, approvalFor, goLive, markFailed, restart } from '../servers/deployments.ts';
import type { DeploymentRow } from '../servers/deployments.ts';
import type { StageRun } from './stage-run.ts';
import { currentBuild } from './testing.ts';

/** An approval has one deployment, however often its stage is cut off or tried again. */
async function deploymentFor(
  tx: Transaction,
  row: PipelineRow,
  target: DeployTarget,
  build: Build,
): Promise<DeploymentRow> {
  const approvalId = (await approvalFor(tx.db, build, target)) ?? null;
  const earlier = await tx.db
    .selectFrom('deployments')
    .selectAll()
    .where((where) => where.and({ buildId: build.id, target, approvalId }))
    .orderBy('id')
    .executeTakeFirst();
  if (!earlier) return addDeployment(tx, row, target, build, approvalId);
  return earlier.status === 'live' || earlier.status === 'starting'
    ? earlier
    : restart(tx, row, earlier);
}

export async function deploying(run: StageRun): Promise<void> {
  const { factory } = run;
  const target = run.row.currentStage as DeployTarget;
  const build = await currentBuild(run);
  const url = await serverUrl(factory.store, run.row.slug, target);
  const deployment = await run.write((tx, row) => deploymentFor(tx, row, target, build));
  try {
    if (deployment.status !== 'live') await bringUp(factory, run.row, deployment, run);
  } catch (error) {
    await run.write((tx, row) => markFailed(tx, row, deployment, messageOf(error)));
    throw error;
  }
  run.log(`Build ${build.version} serves at ${url}`);
  await run.write(async (tx, row) => {
    await goLive(tx, row, deployment, url);
    await openGate(tx, row, url);
  });
}
