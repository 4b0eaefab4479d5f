import { Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from 'kysely';
import type pg from 'pg';
import { DatabaseAwayError } from '../engine.ts';
import type { Database, Db } from '../schema.ts';
import { isConnectionError, patiently } from './connections.ts';

/** Held until the commit, so events become visible in the order of their numbers. */
export const WRITE_LOCK = `select pg_advisory_xact_lock(hashtext('goosefactory'))`;

async function run<Row>(
  client: pg.Pool | pg.PoolClient,
  { sql, parameters }: CompiledQuery,
): Promise<QueryResult<Row>> {
  // PostgreSQL's text cannot hold a NUL. In JSON it is an escape, and stays.
  const values = parameters.map((value) =>
    typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value,
  );
  const { rows, rowCount } = await client.query(sql, values);
  return { rows: rows as Row[], numAffectedRows: BigInt(rowCount ?? 0) };
}

function noStreams(): never {
  throw new Error('The store reads in pages, not in streams.');
}

function kyselyOn(pool: pg.Pool, driver: Omit<Driver, 'init' | 'destroy'>): Db {
  return new Kysely<Database>({
    dialect: {
      createDriver: () => ({ ...driver, init: async () => {}, destroy: () => pool.end() }),
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
  });
}

export function readerOn(pool: pg.Pool): Db {
  const connection: DatabaseConnection = {
    executeQuery: (query) => patiently(() => run(pool, query)),
    streamQuery: noStreams,
  };
  const refuse = (): Promise<void> => Promise.reject(new Error('The reader has no transactions.'));
  return kyselyOn(pool, {
    acquireConnection: async () => connection,
    releaseConnection: async () => {},
    beginTransaction: refuse,
    commitTransaction: refuse,
    rollbackTransaction: refuse,
  });
}

/** One transaction. It leaves a receipt, by which a commit whose answer was lost can be told. */
class Writing implements DatabaseConnection {
  readonly #pool: pg.Pool;
  readonly #writerId: string;
  readonly #serial: number;
  #client: pg.PoolClient | undefined;
  streamQuery = noStreams;

  constructor(pool: pg.Pool, writerId: string, serial: number) {
    this.#pool = pool;
    this.#writerId = writerId;
    this.#serial = serial;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (!this.#client) throw new Error('The writer works only in a transaction.');
    return run<Row>(this.#client, query).catch((error: unknown) => {
      throw isConnectionError(error) ? new DatabaseAwayError(error) : error;
    });
  }

  begin(): Promise<void> {
    return patiently(async () => {
      this.release(true);
      this.#client = await this.#pool.connect();
      await this.#client.query(`begin isolation level read committed; ${WRITE_LOCK}`);
    });
  }

  async commit(): Promise<void> {
    const receipt = `insert into receipts values ('${this.#writerId}', ${this.#serial}, now())
      on conflict (writer) do update set serial = excluded.serial, at = excluded.at`;
    try {
      await this.#client?.query(
        `${receipt}; notify goosefactory, '${this.#writerId} commit  '; commit`,
      );
    } catch (error) {
      if (!isConnectionError(error)) throw error;
      if (!(await this.#hasCommitted())) throw new DatabaseAwayError(error);
    }
  }

  async rollback(): Promise<void> {
    // A broken connection has rolled back by itself.
    await this.#client?.query('rollback').catch(() => this.release(true));
  }

  release(isBroken = false): void {
    this.#client?.release(isBroken);
    this.#client = undefined;
  }

  async #hasCommitted(): Promise<boolean> {
    // The lock comes free only once the old connection's transaction has ended, either way.
    await this.begin();
    const found = await this.#client?.query(
      'select from receipts where writer = $1 and serial = $2',
      [this.#writerId, this.#serial],
    );
    await this.rollback();
    return found?.rowCount === 1;
  }
}

export function writerOn(pool: pg.Pool, writerId: string): Db {
  let serial = 0;
  /** Transactions wait here, so that a receipt is looked for before the next replaces it. */
  let line = Promise.resolve();
  const turns = new WeakMap<DatabaseConnection, () => void>();
  return kyselyOn(pool, {
    async acquireConnection() {
      const [earlier, turn] = [line, Promise.withResolvers<void>()];
      line = turn.promise;
      await earlier;
      const writing = new Writing(pool, writerId, ++serial);
      turns.set(writing, turn.resolve);
      return writing;
    },
    async releaseConnection(writing: Writing) {
      writing.release();
      turns.get(writing)?.();
    },
    beginTransaction: (writing: Writing) => writing.begin(),
    commitTransaction: (writing: Writing) => writing.commit(),
    rollbackTransaction: (writing: Writing) => writing.rollback(),
  });
}
