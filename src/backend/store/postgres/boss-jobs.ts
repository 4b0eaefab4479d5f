// Jobs in pg-boss. It stores, delays and backs off; a lease says which worker has an active one.
import { sql } from 'kysely';
import type pg from 'pg';
import { fromKysely, PgBoss } from 'pg-boss';
import { log } from '../../base/log.ts';
import { MAX_BACKOFF_SECONDS } from '../jobs.ts';
import type { Job, Jobs } from '../jobs.ts';
import type { Db } from '../schema.ts';

const QUEUE = 'goosefactory';
const DAY_SECONDS = 86_400;
const BATCH = 100;

/** A job is never given up or thrown away. */
const OPTIONS = {
  retryLimit: 1_000_000,
  retryDelay: 1,
  retryBackoff: true,
  retryDelayMax: MAX_BACKOFF_SECONDS,
  retentionSeconds: 3650 * DAY_SECONDS,
};

/** pg-boss has no call that looks at what is due without taking it. */
export const WAITING_JOBS: string = `
  select id, data->>'kind' as kind, singleton_key as subject, start_after as "runAt",
    retry_count as attempts
  from pgboss.job where name = '${QUEUE}' and state <= 'active'`;

async function jobsWhere(db: Db, condition: unknown): Promise<Job[]> {
  const { rows } = await sql<Omit<Job, 'runAt'> & { runAt: Date }>`
    ${sql.raw(WAITING_JOBS)} and ${condition} order by start_after`.execute(db);
  return rows.map((row) => ({ ...row, runAt: row.runAt.toISOString() }));
}

export async function openBossJobs(pool: pg.Pool): Promise<Jobs & { stop(): Promise<void> }> {
  const boss = new PgBoss({
    db: { executeSql: (text, values) => pool.query(text, values) },
    // Finished jobs are deleted at once, and leases find the abandoned ones.
    supervise: false,
    schedule: false,
  });
  boss.on('error', (error) => log.warn('pg-boss reported a fault', { error }));
  await boss.start();
  if (!(await boss.getQueue(QUEUE))) {
    await pool.query('create index if not exists job_by_subject on pgboss.job (singleton_key)');
    await boss.createQueue(QUEUE, OPTIONS);
  }
  const within = (db: Db) => ({ db: fromKysely(db) });
  const list: Jobs['list'] = (db, subject) =>
    jobsWhere(db, subject === undefined ? sql`true` : sql`singleton_key = ${subject}`);

  return {
    list,
    async add(db, { kind, subject, runAt }) {
      const isLater = Date.parse(runAt) > Date.now();
      const when = isLater ? { startAfter: new Date(runAt) } : {};
      await boss.send(QUEUE, { kind }, { singletonKey: subject, ...when, ...within(db) });
      if (!isLater) await sql`notify goosefactory, 'any jobs  '`.execute(db);
    },
    async cancel(db, subject) {
      const ids = (await list(db, subject)).map(({ id }) => id);
      if (ids.length > 0) await boss.deleteJob(QUEUE, ids, within(db));
    },
    due: (db) => jobsWhere(db, sql`start_after <= now()`),
    async begin(db, { id }) {
      while ((await jobsWhere(db, sql`id = ${id} and state = 'active'`)).length === 0) {
        const fetched = await boss.fetch(QUEUE, { batchSize: BATCH, ...within(db) });
        if (fetched.length === 0) return false;
      }
      return true;
    },
    finish: async (db, { id }) => void (await boss.deleteJob(QUEUE, id, within(db))),
    retryLater: async (db, { id }) => void (await boss.fail(QUEUE, id, undefined, within(db))),
    stop: () => boss.stop({ graceful: false }),
  };
}
