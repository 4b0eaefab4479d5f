import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import type { SQLInputValue, StatementSync } from 'node:sqlite';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Kysely,
  sql as query,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from 'kysely';
import { AppError, diskFaultOf, hasCode, messageOf } from '../base/errors.ts';
import { backUpBeforeMigrating, sqliteSnapshot } from './backup/snapshot.ts';
import { StorageError } from './engine.ts';
import type { Engine } from './engine.ts';
import { tableJobs } from './jobs.ts';
import { META_TABLE, migrate } from './migrate.ts';
import type { Database, Db } from './schema.ts';
import { explainFault, resultCodeOf, SQLITE } from './sqlite-faults.ts';

const BUSY_TIMEOUT_MS = 15_000;
const MAX_CACHED_STATEMENTS = 300;

/** One connection. Kysely lets one transaction or query use it at a time. */
class SqliteDriver implements Driver, DatabaseConnection {
  readonly #database: DatabaseSync;
  readonly #statements = new Map<string, { statement: StatementSync; givesRows: boolean }>();

  readonly #writer: SqliteDriver | undefined;

  /** A reader is given the driver that writes to its file. */
  constructor(database: DatabaseSync, writer?: SqliteDriver) {
    this.#database = database;
    this.#writer = writer;
  }

  #explaining<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explainFault(this.#database.location() ?? '', error);
    }
  }

  async executeQuery<Row>(compiled: CompiledQuery): Promise<QueryResult<Row>> {
    // A commit empties every other connection's page cache. Between commits, both see the same.
    const writer = compiled.query.kind === 'SelectQueryNode' ? this.#writer : undefined;
    const driver = writer && !writer.#database.isTransaction ? writer : this;
    return this.#explaining(() => driver.#run(compiled));
  }

  #run<Row>({ sql, parameters }: CompiledQuery): QueryResult<Row> {
    let prepared = this.#statements.get(sql);
    if (!prepared) {
      if (this.#statements.size >= MAX_CACHED_STATEMENTS) this.#statements.clear();
      const statement = this.#database.prepare(sql);
      prepared = { statement, givesRows: statement.columns().length > 0 };
      this.#statements.set(sql, prepared);
    }
    const values = parameters as SQLInputValue[];
    if (prepared.givesRows) return { rows: prepared.statement.all(...values) as Row[] };
    return { rows: [], numAffectedRows: BigInt(prepared.statement.run(...values).changes) };
  }

  streamQuery(): never {
    throw new Error('The store reads in pages, not in streams.');
  }

  async beginTransaction(): Promise<void> {
    // Taking the write lock at once makes other processes wait, where a later upgrade would fail.
    this.#explaining(() => this.#database.exec('BEGIN IMMEDIATE'));
  }

  async commitTransaction(): Promise<void> {
    this.#explaining(() => this.#database.exec('COMMIT'));
  }

  async rollbackTransaction(): Promise<void> {
    // SQLite has already rolled back after some errors, such as a full disk.
    if (this.#database.isTransaction) this.#database.exec('ROLLBACK');
  }

  async init(): Promise<void> {}

  async acquireConnection(): Promise<DatabaseConnection> {
    return this;
  }

  async releaseConnection(): Promise<void> {}

  async destroy(): Promise<void> {
    this.#database.close();
  }
}

/** The busy timeout does not cover this switch, which processes race for on a new file. */
async function switchToWal(database: DatabaseSync): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      return database.exec('PRAGMA journal_mode = WAL');
    } catch (error) {
      if (resultCodeOf(error) !== SQLITE.busy || Date.now() > deadline) throw error;
      await sleep(10);
    }
  }
}

async function connect(path: string, use: 'read' | 'write'): Promise<DatabaseSync> {
  const database = new DatabaseSync(path, { timeout: BUSY_TIMEOUT_MS });
  // SQLite's own `lower` knows only ASCII.
  database.function('lower_any', { deterministic: true }, (text) =>
    String(text ?? '').toLowerCase(),
  );
  try {
    if (use === 'write') await switchToWal(database);
    database.exec(use === 'write' ? 'PRAGMA synchronous = FULL' : 'PRAGMA query_only = ON');
  } catch (error) {
    database.close();
    throw error;
  }
  return database;
}

function queriesOn(driver: SqliteDriver): Db {
  return new Kysely<Database>({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
}

export function databasePath(dataFolder: string): string {
  return join(dataFolder, 'goosefactory.db');
}

/** SQLite would make the file readable by everyone. */
function createPrivately(path: string): void {
  try {
    // Never opens an existing file: closing it would drop this process's locks on it.
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) throw error;
  }
}

export async function openSqliteEngine(dataFolder: string): Promise<Engine> {
  const place = databasePath(dataFolder);
  const held = new AsyncDisposableStack();
  const hold = (driver: SqliteDriver): Db => held.adopt(queriesOn(driver), (db) => db.destroy());
  try {
    mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
    createPrivately(place);
    const writing = new SqliteDriver(await connect(place, 'write'));
    const writer = hold(writing);
    await query.raw(META_TABLE).execute(writer);
    const backUp = (format: number): Promise<void> =>
      backUpBeforeMigrating(dataFolder, format, sqliteSnapshot(place));
    await migrate({ reader: writer, writer, backUp });
    const reader = hold(new SqliteDriver(await connect(place, 'read'), writing));
    return {
      kind: 'sqlite',
      place,
      reader,
      writer,
      jobs: tableJobs,
      close: () => held.disposeAsync(),
    };
  } catch (cause) {
    await held.disposeAsync();
    const explained = explainFault(place, cause);
    if (explained instanceof StorageError) throw explained;
    const reason = diskFaultOf(cause) ?? messageOf(cause);
    const message = `The database ${place} cannot be opened: ${reason}.`;
    throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
  }
}

/** The first fault that SQLite's integrity check finds, if there is one. */
export async function findDamage(db: Db): Promise<string | undefined> {
  const { rows } = await query<{ integrity_check: string }>`PRAGMA integrity_check(1)`.execute(db);
  const verdict = rows[0]?.integrity_check;
  return verdict === 'ok' ? undefined : verdict;
}
