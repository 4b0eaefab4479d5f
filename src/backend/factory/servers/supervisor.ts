import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { describeExit } from '../../extensions/process/children.ts';
import type { Children } from '../../extensions/process/children.ts';
import type { Secrets } from '../../identity/secrets.ts';
import type { Store } from '../../store/store.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import { folderOfBuild } from '../assets/folders.ts';
import { EXAMPLE_SPEC, examplePath } from '../pipelines/config.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import type { DeploymentRow } from './deployments.ts';
import { guarded } from './guarding.ts';
import { Recorder } from './recorder.ts';
import { startListening } from './server-process.ts';
import type { Listening } from './server-process.ts';
import { readVariables, variablesStamp } from './variables.ts';

const DEFAULT_IDLE_SECONDS = 300;

/** A running server, which stays up until this is disposed. */
export interface Held extends Disposable {
  origin: string;
  /** Only we know it, so other programs on this machine must come through the gateway. */
  token: string;
}

interface Instance {
  deployment: DeploymentRow;
  token: string;
  running: Promise<Listening>;
  holds: number;
  /** A newer version or newer variables have taken over. */
  isRetired: boolean;
  idleTimer?: NodeJS.Timeout;
}

interface Parts {
  config: Config;
  store: Store;
  secrets: Secrets;
  children: Children;
}

/** The processes of deployed servers. Each starts on demand, and stops when it is idle. */
export class Supervisor implements AsyncDisposable {
  readonly recorder: Recorder;
  readonly #parts: Parts;
  readonly #instances = new Map<string, Instance>();
  readonly #stopListening: () => void;
  #exampleApi: Promise<Listening> | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.recorder = new Recorder(parts.store);
    this.#stopListening = parts.store.events.on(({ type, action, pipelineId, entityId, data }) => {
      const isOver = ['pipeline.archived', 'pipeline.deleted', 'server.variables_changed'].includes(
        action ?? '',
      );
      if (!isOver && type !== 'deploy.succeeded') return;
      const { target } = data as { target?: string };
      for (const [key, instance] of this.#instances) {
        const { deployment } = instance;
        const isReplaced = deployment.target === target && deployment.id !== entityId;
        if (deployment.pipelineId !== pipelineId || !(isOver || isReplaced)) continue;
        instance.isRetired = true;
        if (instance.holds === 0) this.#stop(key, instance);
      }
    });
  }

  async hold(row: PipelineRow, deployment: DeploymentRow): Promise<Held> {
    const key = `${deployment.id} ${await variablesStamp(this.#parts.store.db, row.id)}`;
    const instance = this.#instances.get(key) ?? this.#start(key, row, deployment);
    clearTimeout(instance.idleTimer);
    instance.holds += 1;
    const held = new DisposableStack();
    held.defer(() => this.#release(key, instance));
    try {
      const { origin } = await instance.running;
      return { origin, token: instance.token, [Symbol.dispose]: () => held.dispose() };
    } catch (error) {
      held.dispose();
      throw error;
    }
  }

  /** The address of the bundled example's API, which runs from the first time that it is needed. */
  async exampleApi(): Promise<string> {
    const launch = { args: [examplePath('api.mjs'), '0'], cwd: examplePath('.'), variables: {} };
    const running = (this.#exampleApi ??= startListening(this.#parts.children, launch));
    const forget = (): void => void (this.#exampleApi = undefined);
    running.then(({ child }) => child.exited).then(forget, forget);
    return (await running).origin;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#stopListening();
    for (const [key, instance] of this.#instances) this.#stop(key, instance);
    await this.recorder.close();
  }

  #start(key: string, row: PipelineRow, deployment: DeploymentRow): Instance {
    const token = randomBytes(32).toString('base64url');
    const instance: Instance = {
      deployment,
      token,
      running: this.#launch(row, deployment, token),
      holds: 0,
      isRetired: false,
    };
    this.#instances.set(key, instance);
    // The next request starts it again.
    const ended = (cause: string): void => {
      if (this.#instances.get(key) !== instance) return;
      this.#instances.delete(key);
      this.recorder.ended(deployment, cause);
    };
    instance.running
      .then(({ child }) => {
        this.recorder.started(deployment);
        return child.exited;
      })
      .then(
        (exit) => ended(`The server ${describeExit(exit)}.`),
        (error: unknown) => ended(messageOf(error)),
      );
    return instance;
  }

  async #launch(row: PipelineRow, deployment: DeploymentRow, token: string): Promise<Listening> {
    const { config, store, children } = this.#parts;
    const build = (await findBuild(store.db, deployment.buildId)) as Build;
    const cwd = await folderOfBuild(config, store.db, build);
    const isExample = row.config.spec === EXAMPLE_SPEC && !row.config.baseUrl;
    const variables = {
      // Ours may have one for another API, and the build has its own.
      API_BASE_URL: isExample ? await this.exampleApi() : '',
      ...(await readVariables(this.#parts, row.id)),
      MCP_AUTH_TOKEN: token,
    };
    const args = [join(cwd, 'dist', 'server.mjs'), '--http', '0'];
    return startListening(children, {
      args,
      cwd,
      variables: guarded(config, variables),
      onLine: (line) => this.recorder.logged(deployment, line),
    });
  }

  #release(key: string, instance: Instance): void {
    if (--instance.holds > 0) return;
    const seconds =
      this.#parts.config.getNumber('GOOSEFACTORY_SERVER_IDLE_SECONDS') ?? DEFAULT_IDLE_SECONDS;
    if (instance.isRetired) this.#stop(key, instance);
    else instance.idleTimer = setTimeout(() => this.#stop(key, instance), seconds * 1000).unref();
  }

  #stop(key: string, instance: Instance): void {
    clearTimeout(instance.idleTimer);
    if (this.#instances.get(key) === instance) this.#instances.delete(key);
    instance.running.then(
      ({ child }) => child.end(),
      () => {},
    );
  }
}
