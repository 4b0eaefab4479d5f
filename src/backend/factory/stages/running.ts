// Runs a pipeline's stage under a lease, as one of our agents.
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { TestType } from '../../../contracts/evidence.ts';
import type { PipelineStage } from '../../../contracts/stage.ts';
import type { AgentType } from '../../../contracts/worker-agent.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { inBackground, log } from '../../base/log.ts';
import { SYSTEM } from '../../identity/access.ts';
import { DatabaseAwayError } from '../../store/engine.ts';
import { acquireLease, LeaseLostError, releaseLease, stillHolds } from '../../store/leases.ts';
import type { Factory } from '../factory.ts';
import { changeAgent, ownActor, ownAgent, recordRun } from '../oversight/agent-records.ts';
import { stageLeaseKey } from '../pipelines/moves.ts';
import { block } from '../pipelines/questions.ts';
import { findPipeline } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { building, scaffolding } from './building.ts';
import { deploying } from './deploying.ts';
import { intake } from './intake.ts';
import { publishing } from './publishing.ts';
import { StageRun } from './stage-run.ts';
import { retesting, testing } from './testing.ts';

const STAND_BY_MS = 500;

interface Work {
  agent: AgentType;
  run(run: StageRun): Promise<void>;
}

const WORK: Partial<Record<PipelineStage, Work>> = {
  intake: { agent: 'ai_builder', run: intake },
  scaffolding: { agent: 'ai_builder', run: scaffolding },
  building: { agent: 'ai_builder', run: building },
  testing: { agent: 'test_runner', run: testing },
  staging: { agent: 'deployer', run: deploying },
  production: { agent: 'deployer', run: deploying },
  published: { agent: 'deployer', run: publishing },
};

/** Each agent has its own, so that a queue of builds does not hold up a deployment. */
const turns = {
  ai_builder: pLimit(4),
  test_runner: pLimit(2),
  deployer: pLimit(4),
  monitor: pLimit(1),
};

/** Says whether it failed. A failure is the person's to see, not the job's to repeat. */
async function attempt(run: StageRun, work: Work): Promise<boolean> {
  try {
    await work.run(run);
    return false;
  } catch (error) {
    if (run.signal.aborted || error instanceof LeaseLostError) return false;
    // The job runs again, once the database is back.
    if (error instanceof DatabaseAwayError) throw error;
    if (!(error instanceof AppError))
      log.error('A stage failed', { error, pipelineId: run.row.id });
    const summary = messageOf(error);
    run.log(summary);
    if (run.row.hasWork) await run.write((tx, row) => block(tx, row, { cause: 'error', summary }));
    return true;
  }
}

/** Does nothing if someone else is at work on the pipeline, or it has moved since `seen`. */
async function perform(
  factory: Factory,
  seen: PipelineRow,
  work: Work,
  shutdown: AbortSignal,
): Promise<boolean> {
  const { store } = factory;
  const actor = await ownActor(store, work.agent);
  const claim = await store.write(actor, async (tx) => {
    const row = await findPipeline(tx.db, { id: seen.id });
    const isAsSeen =
      row?.visit === seen.visit && row.status === seen.status && row.hasWork === seen.hasWork;
    const lease = isAsSeen && !shutdown.aborted && (await acquireLease(tx, stageLeaseKey(row.id)));
    if (!lease) return undefined;
    await changeAgent(tx, await ownAgent(tx, work.agent), {
      status: 'active',
      currentPipelineId: row.id,
    });
    return { row, lease };
  });
  if (!claim) return false;

  const over = new AbortController();
  const stopIfFenced = async (): Promise<void> => {
    if (!(await stillHolds(store.db, claim.lease))) over.abort(new LeaseLostError(claim.lease));
  };
  const stopListening = store.events.on(({ entityId, type }) => {
    if (entityId === seen.id && type !== 'pipeline.log') inBackground('Stopping', stopIfFenced());
  });
  const run = new StageRun(factory, {
    ...claim,
    actor,
    signal: AbortSignal.any([over.signal, shutdown]),
  });
  const began = performance.now();
  let failed = true;
  try {
    failed = await attempt(run, work);
    return true;
  } finally {
    stopListening();
    await run.flush();
    await store.insist(SYSTEM, async (tx) => {
      await releaseLease(tx, claim.lease);
      if (!shutdown.aborted) await recordRun(tx, actor.id, performance.now() - began, failed);
      const isLast = turns[work.agent].activeCount === 1;
      if (isLast)
        await changeAgent(tx, await ownAgent(tx, work.agent), {
          status: 'idle',
          currentPipelineId: null,
        });
    });
  }
}

/** Each entry of a stage has a job. This one ends when that visit has no work left. */
export async function runStage(
  factory: Factory,
  pipelineId: string,
  shutdown: AbortSignal,
): Promise<void> {
  const read = () => findPipeline(factory.store.db, { id: pipelineId });
  const visit = (await read())?.visit;
  while (!shutdown.aborted) {
    const row = await read();
    const work = row && WORK[row.currentStage];
    if (!work || row.visit !== visit || !row.hasWork || row.status !== 'active') return;
    if (!(await turns[work.agent](() => perform(factory, row, work, shutdown))))
      await sleep(STAND_BY_MS);
  }
}

/** Tests the current build again, once the pipeline has no other work. */
export async function runRetest(
  factory: Factory,
  pipelineId: string,
  type: TestType,
  shutdown: AbortSignal,
): Promise<void> {
  const work: Work = { agent: 'test_runner', run: (run) => retesting(run, type) };
  while (!shutdown.aborted) {
    const row = await findPipeline(factory.store.db, { id: pipelineId });
    if (!row || row.status === 'archived') return;
    if (!row.hasWork && (await turns.test_runner(() => perform(factory, row, work, shutdown))))
      return;
    await sleep(STAND_BY_MS);
  }
}
