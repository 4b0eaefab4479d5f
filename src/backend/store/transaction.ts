import type { Actor } from '../../contracts/identity.ts';
import type { NewEvent } from './event-log.ts';
import type { Jobs } from './jobs.ts';
import type { Db } from './schema.ts';

/** Sees each event inside its transaction, so that what follows from it commits with it. */
export type Reaction = (tx: Transaction, event: NewEvent) => Promise<void> | undefined;

interface Surroundings {
  jobs: Jobs;
  reactions: readonly Reaction[];
}

/** A change, its events and its follow-up jobs, which commit together or not at all. */
export class Transaction {
  readonly db: Db;
  readonly actor: Actor;
  readonly now: string = new Date().toISOString();
  readonly jobs: Jobs;
  readonly #reactions: readonly Reaction[];
  hasNewJobs = false;

  constructor(db: Db, actor: Actor, { jobs, reactions }: Surroundings) {
    this.jobs = jobs;
    this.#reactions = reactions;
    this.db = db;
    this.actor = actor;
  }

  async emit({ data = {}, audit = { metadata: data }, ...event }: NewEvent): Promise<void> {
    const { action = event.type, ...details } = audit || {};
    await this.db
      .insertInto('events')
      .values({
        ...event,
        ...(audit && { action, audit: JSON.stringify(details) }),
        actorType: this.actor.type,
        actorId: this.actor.id,
        actorName: this.actor.name,
        data: JSON.stringify(data),
        createdAt: this.now,
      })
      .execute();
    for (const react of this.#reactions) await react(this, { ...event, data });
  }

  /** A job names only its subject, such as a chat's id, and reads the rest when it runs. */
  async enqueue(kind: string, subject: string, runAt: string = this.now): Promise<void> {
    await this.jobs.add(this.db, { kind, subject, runAt });
    this.hasNewJobs = true;
  }

  async cancelJobs(subject: string): Promise<void> {
    await this.jobs.cancel(this.db, subject);
  }
}
