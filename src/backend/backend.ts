// Wires the backend's parts together. Opening it starts no extension, server or worker.
import { APP_CALL_JOB, runAppCall } from './agent/apps/calls.ts';
import { Live } from './agent/live.ts';
import { Permissions } from './agent/permissions.ts';
import { Providers } from './agent/providers/providers.ts';
import { chatAnswerHandlers } from './agent/turn/answers.ts';
import { TURN_JOB } from './agent/turn/lifecycle.ts';
import { seeTurnThrough } from './agent/turn/running.ts';
import type { Services } from './api/services.ts';
import { inBackground } from './base/log.ts';
import { Config } from './config/config.ts';
import type { Environment } from './config/paths.ts';
import { runClock, TASK_CLOCK_JOB } from './decisions/clock.ts';
import { Extensions } from './extensions/extensions.ts';
import { answerInstall, INSTALL_JOB, runInstall } from './extensions/installs/carrying-out.ts';
import { SYSTEM } from './identity/access.ts';
import { openSecrets } from './identity/secrets.ts';
import { RENEW_INTERVAL_MS, renewOwnLeases } from './store/leases.ts';
import { Store } from './store/store.ts';
import { Worker } from './store/worker.ts';

export type Backend = Services & AsyncDisposable;

export async function openBackend(env: Environment): Promise<Backend> {
  const config = new Config(env);
  const secrets = openSecrets(config);
  const store = await Store.open(config.paths.data);
  const extensions = new Extensions({ config, secrets });
  const renewal = setInterval(
    () => inBackground('Renewing leases', store.write(SYSTEM, renewOwnLeases)),
    RENEW_INTERVAL_MS,
  );
  return {
    config,
    secrets,
    store,
    extensions,
    providers: new Providers({ config, secrets }),
    permissions: new Permissions(config),
    live: new Live(),
    answerHandlers: { ...chatAnswerHandlers(config), install: answerInstall },
    async [Symbol.asyncDispose]() {
      clearInterval(renewal);
      await extensions.close();
      await store[Symbol.asyncDispose]();
    },
  };
}

/** Runs turns and timers in this process, beginning with those that a crash left. */
export async function startWorker(agent: Services): Promise<AsyncDisposable> {
  const { store } = agent;
  const worker = new Worker(store, SYSTEM, {
    [TURN_JOB]: (chatId, shutdown) => seeTurnThrough(agent, chatId, { runner: 'worker', shutdown }),
    [APP_CALL_JOB]: (callId, shutdown) => runAppCall(agent, callId, shutdown),
    [INSTALL_JOB]: (taskId, shutdown) => runInstall(agent, taskId, shutdown),
    [TASK_CLOCK_JOB]: (taskId) => store.write(SYSTEM, (tx) => runClock(tx, taskId)),
  });
  await worker.start();
  return { [Symbol.asyncDispose]: () => worker.stop() };
}
