// Wires the backend's parts together. Opening it starts no extension, server or worker.
import { answerAcceptance, EVIDENCE_JOB } from './acceptance/answer.ts';
import { verifyCheck } from './acceptance/turn-check.ts';
import { APP_CALL_JOB, runAppCall } from './agent/apps/calls.ts';
import { findChatRow } from './agent/chats/chat-records.ts';
import { Live } from './agent/live.ts';
import { relayLive } from './agent/live-relay.ts';
import { Permissions } from './agent/permissions.ts';
import { Providers } from './agent/providers/providers.ts';
import { retryCheck } from './agent/recipes/retry.ts';
import { isScheduleJob, scheduleJobs } from './agent/schedules/jobs.ts';
import { chatAnswerHandlers } from './agent/turn/answers.ts';
import { finalOutputCheck } from './agent/turn/final-output.ts';
import { TURN_JOB } from './agent/turn/lifecycle.ts';
import { seeTurnThrough } from './agent/turn/running.ts';
import type { Services } from './api/services.ts';
import { inBackground } from './base/log.ts';
import { outerBuiltIns } from './built-ins.ts';
import { answerPairing } from './channels/signal/pairing-answer.ts';
import { Config } from './config/config.ts';
import type { Environment } from './config/paths.ts';
import { runClock, TASK_CLOCK_JOB } from './decisions/clock.ts';
import { Extensions } from './extensions/extensions.ts';
import { answerInstall, INSTALL_JOB, runInstall } from './extensions/installs/carrying-out.ts';
import { Children } from './extensions/process/children.ts';
import { bucketUrlOf, openBucket } from './factory/assets/bucket.ts';
import { countApproval, pipelineAnswerHandlers } from './factory/gates/answers.ts';
import { wakeOwnAgents } from './factory/oversight/agent-records.ts';
import { Supervisor } from './factory/servers/supervisor.ts';
import { SYSTEM } from './identity/access.ts';
import { secretsOf } from './identity/team-secrets.ts';
import { learnFrom, learningAnswerHandlers, predictNewTasks } from './learning/hooks.ts';
import { followRights } from './rights.ts';
import { RENEW_INTERVAL_MS, renewOwnLeases } from './store/leases.ts';
import { Store } from './store/store.ts';
import { Worker } from './store/worker.ts';
import type { JobFilter } from './store/worker.ts';

export type Backend = Services & AsyncDisposable;
export type RunningWorker = AsyncDisposable & Pick<Worker, 'drain'>;

export async function openBackend(env: Environment): Promise<Backend> {
  const config = new Config(env);
  const bucketUrl = bucketUrlOf(config);
  const store = await Store.open(config);
  const sharing =
    store.team &&
    (await (
      await import('./store/shared-config.ts')
    ).shareConfig(store, store.team.key, config.paths));
  const secrets = await secretsOf(config, store);
  const live = new Live();
  if (store.team) relayLive(live, store.team.broadcast);
  if (bucketUrl) store.reactions.push(openBucket(bucketUrl, config, secrets));
  const answerHandlers = {
    ...chatAnswerHandlers(config),
    ...pipelineAnswerHandlers,
    ...learningAnswerHandlers,
    install: answerInstall,
    acceptance: answerAcceptance,
    pairing: answerPairing,
  };
  store.reactions.push(predictNewTasks, followRights(config.paths));
  const queue = { store, answerHandlers, countApproval, learnFrom };
  const extensions = new Extensions({ config, secrets, builtIns: outerBuiltIns(() => backend) });
  const children = new Children(config);
  const supervisor = new Supervisor({ config, store, secrets, children });
  const renewal = setInterval(
    () => inBackground('Renewing leases', store.write(SYSTEM, renewOwnLeases)),
    RENEW_INTERVAL_MS,
  );
  const backend: Backend = {
    config,
    secrets,
    ...queue,
    extensions,
    children,
    supervisor,
    providers: new Providers({ config, secrets }),
    permissions: new Permissions(config),
    live,
    checks: [finalOutputCheck, retryCheck(children), verifyCheck(children)],
    async [Symbol.asyncDispose]() {
      clearInterval(renewal);
      await extensions.close();
      await supervisor[Symbol.asyncDispose]();
      children.close();
      await sharing?.[Symbol.asyncDispose]();
      await store[Symbol.asyncDispose]();
    },
  };
  return backend;
}

/** Runs turns and timers in this process, beginning with those that a crash left. */
export async function startWorker(agent: Services, only?: JobFilter): Promise<RunningWorker> {
  const { store } = agent;
  // These load the generator's readers, which a command that only commits has no use for.
  const { factoryJobs } = await import('./factory/jobs.ts');
  const { channelJobs, startChannels } = await import('./channels/running.ts');
  const { wireEventOf } = await import('./api/http/events/wire.ts');
  const worker = new Worker(
    store,
    SYSTEM,
    {
      ...factoryJobs(agent),
      ...scheduleJobs(agent),
      ...channelJobs(agent),
      [TURN_JOB]: (chatId, shutdown) =>
        seeTurnThrough(agent, chatId, { runner: 'worker', shutdown }),
      [APP_CALL_JOB]: (callId, shutdown) => runAppCall(agent, callId, shutdown),
      [INSTALL_JOB]: (taskId, shutdown) => runInstall(agent, taskId, shutdown),
      [EVIDENCE_JOB]: async (runId) =>
        (await import('./acceptance/evidence.ts')).refreshEvidence(store.db, runId),
      [TASK_CLOCK_JOB]: (taskId) => store.write(SYSTEM, (tx) => runClock(tx, taskId)),
    },
    only,
  );
  await store.write(SYSTEM, wakeOwnAgents);
  await worker.start();
  const held = new AsyncDisposableStack();
  held.use(startChannels(agent, { wireEventOf, hasGateway: !only }));
  held.defer(() => worker.stop());
  return Object.assign(held, { drain: () => worker.drain() });
}

/** Runs pipelines, and leaves a person's chats to a process that has a window to stream them to. */
export function startFactoryWorker(agent: Services): Promise<AsyncDisposable> {
  return startWorker(agent, async ({ kind, subject }) =>
    kind === TURN_JOB
      ? (await findChatRow(agent.store.db, subject))?.origin === 'factory'
      : kind !== APP_CALL_JOB && kind !== INSTALL_JOB && !isScheduleJob(kind),
  );
}
