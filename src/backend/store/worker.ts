import type { Selectable } from 'kysely';
import type { Actor } from '../../contracts/identity.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import { inBackground, log } from '../base/log.ts';
import { newId } from './ids.ts';
import { acquireLease, isHeld, listLeases, releaseLease, revokeLease } from './leases.ts';
import type { Lease } from './leases.ts';
import type { Database, Db } from './schema.ts';
import type { Store } from './store.ts';

/** Polling by the wall clock also catches timers that fell due during sleep. */
const POLL_INTERVAL_MS = 500;
const MAX_BACKOFF_MS = 5 * 60_000;
const PRESENCE = 'worker:';

type Job = Selectable<Database['jobs']>;

/** It runs at least once, so it must be safe to run again. `signal` aborts on shutdown. */
export type JobHandler = (subject: string, signal: AbortSignal) => Promise<void>;

export type JobFilter = (job: Job) => Promise<boolean>;

/** Counts only workers that take every job. */
export async function isWorkerAlive(db: Db): Promise<boolean> {
  return (await listLeases(db, PRESENCE)).some(({ live }) => live);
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
    const poll = (): void => inBackground('Looking for jobs', this.#startDueJobs());
    const timer = setInterval(poll, POLL_INTERVAL_MS);
    const stopListening = this.#store.jobsAdded.on(poll);
    this.#stopPolling = () => {
      clearInterval(timer);
      stopListening();
    };
    poll();
  }

  /** Unfinished jobs stay for the next worker. */
  async stop(): Promise<void> {
    this.#stopPolling();
    this.#stopping.abort();
    await Promise.allSettled(this.#running.values());
    await this.#store.write(this.#actor, (tx) => revokeLease(tx, this.#presence));
  }

  async #startDueJobs(): Promise<void> {
    const due = await this.#store.db
      .selectFrom('jobs')
      .selectAll()
      .where('runAt', '<=', new Date().toISOString())
      .orderBy('runAt')
      .execute();
    for (const job of due) {
      const handler = this.#handlers.get(job.kind);
      if (!handler || this.#running.has(job.id) || this.#stopping.signal.aborted) continue;
      const run = this.#run(job, handler).finally(() => this.#running.delete(job.id));
      this.#running.set(job.id, run);
      inBackground(`The job ${job.kind}`, run);
    }
  }

  async #claim(job: Job): Promise<Lease | undefined> {
    const key = `job:${job.id}`;
    if (await isHeld(this.#store.db, key)) return undefined;
    if (this.#only && !(await this.#only(job))) return undefined;
    return this.#store.write(this.#actor, async (tx) => {
      const stillDue = await tx.db
        .selectFrom('jobs')
        .select('id')
        .where('id', '=', job.id)
        .where('runAt', '<=', tx.now)
        .executeTakeFirst();
      return stillDue && acquireLease(tx, key);
    });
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
    await this.#store.write(this.#actor, async (tx) => {
      await releaseLease(tx, lease);
      if (signal.aborted) return;
      if (!failed) return void (await tx.db.deleteFrom('jobs').where('id', '=', job.id).execute());
      const delay = Math.min(MAX_BACKOFF_MS, 1000 * 2 ** job.attempts);
      await tx.db
        .updateTable('jobs')
        .set({ attempts: job.attempts + 1, runAt: new Date(Date.now() + delay).toISOString() })
        .where('id', '=', job.id)
        .execute();
    });
  }
}
