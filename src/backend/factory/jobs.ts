import type { TestType } from '../../contracts/evidence.ts';
import { SYSTEM } from '../identity/access.ts';
import type { JobHandler } from '../store/worker.ts';
import { BLOB_JOB, bucketUrlOf, syncBlob } from './assets/bucket.ts';
import type { Factory } from './factory.ts';
import { AGENT_SILENCE_JOB, noticeSilence } from './oversight/agents.ts';
import { STAGE_JOB } from './pipelines/moves.ts';
import { DEPLOY_JOB } from './servers/deploy-requests.ts';
import { runDeployment } from './servers/deploy.ts';
import { DRIFT_JOB, runCheck } from './servers/drift.ts';
import { RETEST_JOB } from './stages/requests.ts';
import { runRetest, runStage } from './stages/running.ts';

export function factoryJobs(factory: Factory): Record<string, JobHandler> {
  const bucketUrl = bucketUrlOf(factory.config);
  return {
    ...(bucketUrl && {
      [BLOB_JOB]: (checksum: string) => syncBlob(factory.store, bucketUrl, checksum),
    }),
    [STAGE_JOB]: (pipelineId, signal) => runStage(factory, pipelineId, signal),
    [RETEST_JOB]: (subject, signal) => {
      const [pipelineId, type] = subject.split(' ') as [string, TestType];
      return runRetest(factory, pipelineId, type, signal);
    },
    [DEPLOY_JOB]: (id, signal) => runDeployment(factory, id, signal),
    [DRIFT_JOB]: (subject, signal) => runCheck(factory, subject, signal),
    [AGENT_SILENCE_JOB]: (agentId) =>
      factory.store.write(SYSTEM, (tx) => noticeSilence(tx, agentId)),
  };
}
