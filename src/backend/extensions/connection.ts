import { setTimeout as sleep } from 'node:timers/promises';
import type { JsonObject } from '../../contracts/common.ts';
import type { ExtensionStatus } from '../../contracts/extension.ts';
import type { ToolPreview } from '../../contracts/tool.ts';
import { messageOf } from '../base/errors.ts';
import { redact } from '../base/redaction.ts';
import type { ServerSpec } from './config/spec.ts';
import { openSession } from './open-session.ts';
import { OutputTail } from './process/output-tail.ts';
import { SessionExpired, SignInNeeded } from './session.ts';
import type { Catalog, Challenge, Services, Session } from './session.ts';
import { unlessAborted, waitAtMost } from './waiting.ts';

/** How long a turn waits for a first start, and for another try after a failure. */
const START_PATIENCE_MS = 30_000;
const RETRY_PATIENCE_MS = 2000;
/** The pause before each restart of a server that keeps crashing. Then it counts as failed. */
const RESTART_DELAYS_MS = [0, 250, 500, 1000, 2000];
/** A server that ran this long has its earlier crashes forgiven. */
const STABLE_MS = 30_000;
const FIRST_RETRY_MS = 5000;
const LAST_RETRY_MS = 300_000;

/** Replaced as a whole on each change, so that readers can compare it by identity. */
export interface ConnectionState {
  status: Exclude<ExtensionStatus, 'disabled' | 'invalid'>;
  error?: string;
  /** What it offered when it last ran. */
  catalog?: Catalog;
  /** Whether the catalog's tools can be called, at once or after a restart that is under way. */
  usable: boolean;
  challenge?: Challenge;
}

/** Keeps one server running in one folder: starts it, and starts it again after a crash. */
export class Connection {
  readonly spec: ServerSpec;
  readonly cwd: string;
  readonly output = new OutputTail();
  readonly #services: Services;
  readonly #onChange: () => void;
  #state: ConnectionState = { status: 'idle', usable: false };
  #session: Session | undefined;
  /** Aborts when the present start or session is given up. */
  #life = new AbortController();
  #starting: { done: Promise<void>; patientUntil: number } | undefined;
  #closing: Promise<unknown> = Promise.resolve();
  #closed = false;
  #crashes = 0;
  #failures = 0;
  #retryAt = 0;

  constructor(spec: ServerSpec, cwd: string, services: Services, onChange: () => void) {
    this.spec = spec;
    this.cwd = cwd;
    this.#services = services;
    this.#onChange = onChange;
  }

  get state(): ConnectionState {
    return this.#state;
  }

  /** Starts it, unless it runs, is starting, or failed a moment ago. */
  wake(): void {
    if (this.#session || this.#starting || this.#closed) return;
    if (this.#state.status === 'idle') this.#start(START_PATIENCE_MS);
    else if (performance.now() >= this.#retryAt) this.#start(RETRY_PATIENCE_MS, 0, this.#state);
  }

  /** What a turn should wait for before it reads `state`, if anything. */
  pending(): Promise<void> | undefined {
    this.wake();
    const left = (this.#starting?.patientUntil ?? 0) - performance.now();
    return this.#starting && left > 0 ? waitAtMost(left, this.#starting.done) : undefined;
  }

  /** Waits until no start is under way. */
  async settled(signal: AbortSignal): Promise<void> {
    while (this.#starting) await unlessAborted(this.#starting.done, signal);
  }

  /** Starts it afresh, with its past failures forgotten. */
  restart(): void {
    if (this.#closed) return;
    this.#crashes = this.#failures = 0;
    this.output.clear();
    this.#start(START_PATIENCE_MS);
  }

  async use<Value>(
    signal: AbortSignal,
    work: (session: Session) => Promise<Value>,
  ): Promise<Value> {
    const session = await this.#running(signal);
    try {
      return await work(session);
    } catch (error) {
      if (error instanceof SignInNeeded) this.#set({ ...this.#state, ...failureOf(error) });
      if (!(error instanceof SessionExpired)) throw error;
      if (this.#session === session) this.#start(START_PATIENCE_MS);
      return work(await this.#running(signal));
    }
  }

  async briefing(): Promise<string> {
    return (await this.#session?.briefing?.()) ?? '';
  }

  async preview(name: string, input: JsonObject): Promise<ToolPreview | undefined> {
    if (this.spec.type === 'builtin') await this.pending();
    return this.#session?.preview?.(name, input);
  }

  async close(): Promise<void> {
    this.#closed = true;
    const starting = this.#starting?.done;
    this.#endLife();
    const { status, catalog } = this.#state;
    const failed = status === 'failed' || status === 'needs_sign_in';
    this.#set({ ...(failed ? this.#state : { status: 'idle', catalog }), usable: false });
    await Promise.all([starting, this.#closing]);
  }

  async #running(signal: AbortSignal): Promise<Session> {
    this.wake();
    await this.settled(signal);
    if (this.#session) return this.#session;
    throw new Error(this.#state.error ?? 'It was stopped.');
  }

  /** A quiet retry passes the state that stays on show meanwhile. */
  #start(patienceMs: number, delayMs = 0, shown?: ConnectionState): void {
    this.#endLife();
    const { signal } = (this.#life = new AbortController());
    const done = this.#open(signal, delayMs).then(
      (session) => {
        if (signal.aborted) return session.close();
        this.#starting = undefined;
        this.#session = session;
        this.#failures = 0;
        this.#set({ status: 'running', catalog: session.catalog, usable: true });
      },
      (error: unknown) => (signal.aborted ? undefined : this.#fail(error)),
    );
    this.#starting = { done, patientUntil: performance.now() + patienceMs };
    const { catalog, usable } = this.#state;
    if (!shown) this.#set({ status: 'starting', catalog, usable });
  }

  async #open(life: AbortSignal, delayMs: number): Promise<Session> {
    // The old process may hold a port or a lock that the new one needs.
    await this.#closing;
    if (delayMs > 0) await sleep(delayMs, undefined, { signal: life });
    const { timeout } = this.spec;
    const late = new AbortController();
    const timer = setTimeout(
      () => late.abort(new Error(`It did not start within ${timeout} s.`)),
      timeout * 1000,
    );
    const startedAt = performance.now();
    try {
      return await openSession(this.spec, {
        ...this.#services,
        cwd: this.cwd,
        output: this.output,
        signal: AbortSignal.any([life, late.signal]),
        onChanged: () => {
          if (!this.#session || life.aborted) return;
          this.#set({ ...this.#state, catalog: this.#session.catalog });
        },
        onEnded: (cause) => {
          if (this.#session && !life.aborted) this.#recover(cause, startedAt);
        },
      });
    } catch (error) {
      throw late.signal.aborted ? late.signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  }

  #recover(cause: string, startedAt: number): void {
    if (performance.now() - startedAt > STABLE_MS) this.#crashes = 0;
    const delayMs = RESTART_DELAYS_MS[this.#crashes++];
    if (delayMs === undefined) this.#fail(new Error(`It keeps crashing. ${cause}`));
    else this.#start(START_PATIENCE_MS, delayMs);
  }

  #fail(error: unknown): void {
    this.#endLife();
    const doublings = Math.max(this.#failures++, this.#crashes - RESTART_DELAYS_MS.length - 1);
    this.#retryAt = performance.now() + Math.min(FIRST_RETRY_MS * 2 ** doublings, LAST_RETRY_MS);
    const failure = failureOf(error);
    if (failure.error === this.#state.error && !this.#state.usable) return;
    this.#set({ ...failure, catalog: this.#state.catalog, usable: false });
  }

  #endLife(): void {
    this.#life.abort(new Error('It was stopped.'));
    if (this.#session) this.#closing = Promise.allSettled([this.#closing, this.#session.close()]);
    this.#session = this.#starting = undefined;
  }

  #set(state: ConnectionState): void {
    this.#state = state;
    this.#onChange();
  }
}

function failureOf(error: unknown): Pick<ConnectionState, 'status' | 'error' | 'challenge'> {
  return error instanceof SignInNeeded
    ? { status: 'needs_sign_in', error: error.message, challenge: error.challenge }
    : { status: 'failed', error: redact(messageOf(error)) };
}
