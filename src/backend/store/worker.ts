import type { Actor } from '../../contracts/identity.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import { inBackground, log } from '../base/log.ts';
import { newId } from './ids.ts';
import type { Job } from './jobs.ts';
import { acquireLease, listLeases, releaseLease, revokeLease } from './leases.ts';
import type { Lease } from './leases.ts';
import type { Db } from './schema.ts';
import type { Store } from './store.ts';

/** Polling by the wall clock also catches timers that fell due during sleep. */
const POLL_INTERVAL_MS = 500;
const PRESENCE = 'worker:';
const JOB = 'job:';

/** It runs at least once, so it must be safe to run again. `signal` aborts on shutdown. */
export type JobHandler = (subject: string, signal: AbortSignal) => Promise<void>;

export type JobFilter = (job: Job) => Promise<boolean>;

/** Counts only workers that take every job. */
export async function countWorkers(db: Db): Promise<number> {
  return (await listLeases(db, PRESENCE)).filter(({ live }) => live).length;
}

export async function isWorkerAlive(db: Db): Promise<boolean> {
  return (await countWorkers(db)) > 0;
}

/** Runs the jobs that are due. A job stays in the store, under a lease, until it is done. */
export class Worker {
  readonly #store: Store;
  readonly #actor: Actor;
  readonly #handlers: ReadonlyMap<string, JobHandler>;
  readonly #only: JobFilter | undefined;
  readonly #presence = `${PRESENCE}${newId()}`;
  readonly #running = new Map<string, Promise<void>>();
  readonly #stopping = new AbortController();
  #looking: Promise<void> | undefined;
  #mustLookAgain = false;
  #stopPolling: Unsubscribe = () => {};

  constructor(store: Store, actor: Actor, handlers: Record<string, JobHandler>, only?: JobFilter) {
    this.#only = only;
    this.#store = store;
    this.#actor = actor;
    this.#handlers = new Map(Object.entries(handlers));
  }

  async start(): Promise<void> {
    await this.#store.write(this.#actor, async (tx) => {
      for (const { key, live } of await listLeases(tx.db, '')) {
        if (!live) await revokeLease(tx, key);
      }
      if (!this.#only) await acquireLease(tx, this.#presence);
    });
    const poll = (): void => inBackground('Looking for jobs', this.#lookForJobs());
    const timer = setInterval(poll, POLL_INTERVAL_MS);
    const stopListening = this.#store.jobsAdded.on(poll);
    this.#stopPolling = () => {
      clearInterval(timer);
      stopListening();
    };
    poll();
  }

  /** Takes no more jobs, and waits for those that it has. */
  async drain(): Promise<void> {
    this.#stopPolling();
    await Promise.allSettled([this.#looking]);
    await Promise.allSettled(this.#running.values());
  }

  /** Unfinished jobs stay for the next worker. */
  async stop(): Promise<void> {
    this.#stopPolling();
    this.#stopping.abort();
    await Promise.allSettled([this.#looking, ...this.#running.values()]);
    await this.#store.insist(this.#actor, (tx) => revokeLease(tx, this.#presence));
  }

  /** However often it is called, one search runs, and at most one more after it. */
  #lookForJobs(): Promise<void> {
    this.#mustLookAgain = true;
    const look = async (): Promise<void> => {
      while (this.#mustLookAgain && !this.#stopping.signal.aborted) {
        this.#mustLookAgain = false;
        await this.#startDueJobs();
      }
    };
    return (this.#looking ??= look().finally(() => (this.#looking = undefined)));
  }

  async #startDueJobs(): Promise<void> {
    const { db, jobs } = this.#store;
    const due = (await jobs.due(db)).filter(({ id }) => !this.#running.has(id));
    const leases = due.length > 0 ? await listLeases(db, JOB) : [];
    const taken = new Set(leases.filter(({ live }) => live).map(({ key }) => key));
    for (const job of due) {
      const handler = this.#handlers.get(job.kind);
      if (!handler || taken.has(JOB + job.id) || this.#stopping.signal.aborted) continue;
      const run = this.#run(job, handler).finally(() => this.#running.delete(job.id));
      this.#running.set(job.id, run);
      inBackground(`The job ${job.kind}`, run);
    }
  }

  async #claim(job: Job): Promise<Lease | undefined> {
    if (this.#only && !(await this.#only(job))) return undefined;
    return this.#store.write(this.#actor, async (tx) =>
      (await this.#store.jobs.begin(tx.db, job)) ? acquireLease(tx, JOB + job.id) : undefined,
    );
  }

  async #run(job: Job, handler: JobHandler): Promise<void> {
    const lease = await this.#claim(job);
    if (!lease) return;
    const { signal } = this.#stopping;
    let failed = false;
    try {
      await handler(job.subject, signal);
    } catch (error) {
      failed = true;
      if (!signal.aborted) log.error(`The job ${job.kind} failed and will run again`, { error });
    }
    const { jobs } = this.#store;
    await this.#store.insist(this.#actor, async (tx) => {
      await releaseLease(tx, lease);
      if (!signal.aborted) await (failed ? jobs.retryLater(tx.db, job) : jobs.finish(tx.db, job));
    });
  }
}
