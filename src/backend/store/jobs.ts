import { newId } from './ids.ts';
import { prepared } from './prepared.ts';
import type { Db } from './schema.ts';

export const MAX_BACKOFF_SECONDS = 300;

export interface Job {
  id: string;
  kind: string;
  subject: string;
  runAt: string;
  attempts: number;
}

/** Where jobs wait. Each method works in the transaction, or on the reader, that it is given. */
export interface Jobs {
  add(db: Db, job: Pick<Job, 'kind' | 'subject' | 'runAt'>): Promise<void>;
  cancel(db: Db, subject: string): Promise<void>;
  /** Every job, or those of one subject. */
  list(db: Db, subject?: string): Promise<Job[]>;
  /** With those that are running, since their worker may have died. */
  due(db: Db): Promise<Job[]>;
  /** Says whether the job is still there to be run. */
  begin(db: Db, job: Job): Promise<boolean>;
  finish(db: Db, job: Job): Promise<void>;
  retryLater(db: Db, job: Job): Promise<void>;
}

const jobsDueAt = prepared((db, now: string) =>
  db.selectFrom('jobs').selectAll().where('runAt', '<=', now).orderBy('runAt'),
);

export const tableJobs: Jobs = {
  async add(db, job) {
    await db
      .insertInto('jobs')
      .values({ ...job, id: newId(), attempts: 0 })
      .execute();
  },
  async cancel(db, subject) {
    await db.deleteFrom('jobs').where('subject', '=', subject).execute();
  },
  list: (db, subject) =>
    db
      .selectFrom('jobs')
      .selectAll()
      .where((where) => where.and({ subject }))
      .execute(),
  due: (db) => jobsDueAt(db, new Date().toISOString()),
  async begin(db, { id }) {
    const due = db.selectFrom('jobs').select('id').where('runAt', '<=', new Date().toISOString());
    return (await due.where('id', '=', id).execute()).length > 0;
  },
  async finish(db, { id }) {
    await db.deleteFrom('jobs').where('id', '=', id).execute();
  },
  async retryLater(db, { id, attempts }) {
    const delayMs = 1000 * Math.min(MAX_BACKOFF_SECONDS, 2 ** attempts);
    await db
      .updateTable('jobs')
      .set({ attempts: attempts + 1, runAt: new Date(Date.now() + delayMs).toISOString() })
      .where('id', '=', id)
      .execute();
  },
};
