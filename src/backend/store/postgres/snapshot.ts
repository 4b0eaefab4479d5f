import { DatabaseSync } from 'node:sqlite';
import type { SQLInputValue } from 'node:sqlite';
import pg from 'pg';
import type { Snapshot } from '../backup/snapshot.ts';
import { COPIED_TABLES } from '../copy.ts';
import { DatabaseAwayError } from '../engine.ts';
import type { Job } from '../jobs.ts';
import { META_TABLE, statementsUpTo } from '../migrate.ts';
import { WAITING_JOBS } from './boss-jobs.ts';
import { settingsFor } from './connections.ts';

const ROWS_AT_ONCE = 200;

async function copyTable(from: pg.Client, to: DatabaseSync, table: string): Promise<void> {
  const columns = to.prepare('select name, pk from pragma_table_info(?)').all(table);
  const names = columns.map(({ name }) => pg.escapeIdentifier(String(name)));
  // Keys rise with time, so a row comes after those in its table that it refers to.
  const keys = names.filter((_, at) => columns[at]?.pk);
  const quoted = pg.escapeIdentifier(table);
  const order = keys.length > 0 ? `order by ${keys.join()}` : '';
  await from.query(`declare copying cursor for select ${names.join()} from ${quoted} ${order}`);
  const insert = to.prepare(`insert into ${quoted} values (${names.map(() => '?').join()})`);
  for (;;) {
    const text = `fetch ${ROWS_AT_ONCE} from copying`;
    const { rows } = await from.query<SQLInputValue[]>({ text, rowMode: 'array' });
    if (rows.length === 0) break;
    for (const row of rows) insert.run(...row);
  }
  await from.query('close copying');
}

async function copyJobs(from: pg.Client, to: DatabaseSync): Promise<void> {
  const { rows } = await from.query<Omit<Job, 'runAt'> & { runAt: Date }>(WAITING_JOBS);
  const insert = to.prepare(
    `insert into jobs (id, kind, subject, "runAt", attempts)
     values (:id, :kind, :subject, :runAt, :attempts)`,
  );
  for (const job of rows) insert.run({ ...job, runAt: job.runAt.toISOString() });
}

/** It takes no lock, so the team works on meanwhile. */
export function postgresSnapshot(url: string): Snapshot {
  return async (path) => {
    await using held = new AsyncDisposableStack();
    const from = held.adopt(new pg.Client(settingsFor(url)), (client) => client.end());
    from.on('error', () => {});
    await from.connect().catch((error: Error) => Promise.reject(new DatabaseAwayError(error)));
    await from.query('begin isolation level repeatable read read only');
    const format = await from.query(`select value from meta where key = 'formatVersion'`);
    const to = held.use(new DatabaseSync(path, { enableForeignKeyConstraints: false }));
    to.exec(`begin; ${META_TABLE}`);
    for (const statement of statementsUpTo(Number(format.rows[0]?.value))) to.exec(statement);
    for (const { name } of to.prepare(COPIED_TABLES).all()) await copyTable(from, to, String(name));
    await copyJobs(from, to);
    to.exec('commit');
  };
}
