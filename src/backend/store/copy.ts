// Copies a store in SQLite into a team's empty one.
import { sql } from 'kysely';
import type { Kysely } from 'kysely';
import { AppError } from '../base/errors.ts';
import type { Transaction } from './transaction.ts';

/**
 * In the order of their making, which puts each after those that it refers to. Leases belong to
 * running processes, and each database keeps its jobs and its search index in its own form.
 */
export const COPIED_TABLES = `select name from sqlite_master where type = 'table'
  and name not in ('leases', 'jobs') and name not glob 'sqlite_*' and name not glob 'message_search*'
  order by rowid`;
const OWN_META = ['formatVersion', 'signingKey', 'keyProof'];
const ROWS_AT_ONCE = 200;

type Row = Record<string, unknown>;
type AnyDb = Kysely<Record<string, Row>>;

async function copyTable(from: AnyDb, to: AnyDb, table: string): Promise<number> {
  let count = 0;
  for (let after = 0; ;) {
    const { rows } = await sql<Row & { _row: number }>`
      select rowid as _row, * from ${sql.table(table)} where rowid > ${after}
      order by rowid limit ${ROWS_AT_ONCE}`.execute(from);
    after = rows.at(-1)?._row ?? 0;
    if (after === 0) return count;
    const values = rows
      .map(({ _row, ...row }) => row)
      .filter(({ key }) => table !== 'meta' || !OWN_META.includes(key as string));
    if (values.length > 0) await to.insertInto(table).values(values).execute();
    count += values.length;
  }
}

async function continueNumbering(db: AnyDb): Promise<void> {
  const { rows } = await sql<{ table: string; column: string }>`
    select table_name as table, column_name as column from information_schema.columns
    where is_identity = 'YES' and table_schema = current_schema()`.execute(db);
  for (const { table, column } of rows) {
    await sql`select setval(pg_get_serial_sequence(quote_ident(${table}), ${column}), max(${sql.ref(column)}))
      from ${sql.table(table)}`.execute(db);
  }
}

/** Both transactions stay open throughout, so it is whole or not at all. Gives each table's rows. */
export async function copyStore(
  from: Transaction,
  to: Transaction,
): Promise<Record<string, number>> {
  if (await to.db.selectFrom('users').select('id').executeTakeFirst()) {
    throw new AppError('CONFLICT', 'That database is in use already. Name an empty one.');
  }
  await to.db.deleteFrom('events').execute();
  const [fromDb, toDb] = [from.db as unknown as AnyDb, to.db as unknown as AnyDb];
  const counts: Record<string, number> = {};
  const tables = await sql.raw<{ name: string }>(COPIED_TABLES).execute(fromDb);
  for (const { name } of tables.rows) counts[name] = await copyTable(fromDb, toDb, name);
  await continueNumbering(toDb);
  const jobs = await from.jobs.list(from.db);
  for (const { kind, subject, runAt } of jobs) await to.enqueue(kind, subject, runAt);
  return { ...counts, jobs: jobs.length };
}
