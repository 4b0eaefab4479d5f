import { type BackendChild, type Command, type Endpoint, spawnBackend } from './child.ts';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 10_000;
/** A run that lasted this long was not part of a crash loop. */
const STEADY_AFTER_MS = 30_000;

/** Keeps a backend running until it is stopped. */
export class Backend {
  readonly #command: Command;
  #child: BackendChild;
  #running: Endpoint | undefined;
  #retryMs = FIRST_RETRY_MS;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #isDown = false;
  #isStopped = false;

  constructor(command: Command) {
    this.#command = command;
    this.#child = this.#launch();
  }

  /** Nothing while no backend runs, so that nothing is trusted then. */
  get fingerprint(): string | undefined {
    return this.#running?.fingerprint;
  }

  /** Waits for a backend that is starting. Between runs it rejects, with the cause. */
  async endpoint(): Promise<Endpoint> {
    const endpoint = await this.#child.endpoint;
    if (this.#isDown) throw new Error('The backend has stopped, and is being started again.');
    return endpoint;
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#retry);
    return this.#child.stop();
  }

  #launch(): BackendChild {
    const startedAt = Date.now();
    const child = spawnBackend(this.#command);
    this.#isDown = false;
    child.endpoint.then(
      (endpoint) => (this.#running = endpoint),
      () => {},
    );
    void child.ended.then(() => this.#restart(Date.now() - startedAt));
    return child;
  }

  #restart(lastedMs: number): void {
    this.#running = undefined;
    this.#isDown = true;
    if (this.#isStopped) return;
    if (lastedMs > STEADY_AFTER_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#retry = setTimeout(() => (this.#child = this.#launch()), this.#retryMs);
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
  }
}
