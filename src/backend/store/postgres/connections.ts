import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { DatabaseAwayError } from '../engine.ts';

/** Long enough for a restart or a failover. */
const PATIENCE_MS = 30_000;
const RETRY_MS = 200;
/** A lost connection, a shutdown, a server that is starting, and one with no connection to spare. */
const PASSING_STATES = /^(08|57P0[1-3]|53300|25P03)/;
const { INT8, NUMERIC } = pg.types.builtins;

export function settingsFor(connectionString: string): pg.ClientConfig {
  const parsers = new pg.TypeOverrides();
  for (const type of [INT8, NUMERIC]) parsers.setTypeParser(type, Number);
  return {
    connectionString,
    application_name: 'goosefactory',
    types: parsers,
    keepAlive: true,
    connectionTimeoutMillis: PATIENCE_MS,
    // A node that hangs must not hold the write lock for good.
    idle_in_transaction_session_timeout: PATIENCE_MS,
  };
}

export function openPool(url: string, max: number): pg.Pool {
  const pool = new pg.Pool({ ...settingsFor(url), max });
  // A broken connection fails its query, or leaves the pool. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return pool;
}

export function isConnectionError(error: unknown): error is Error {
  if (error instanceof pg.DatabaseError) return PASSING_STATES.test(error.code ?? '');
  return (
    error instanceof Error && ('syscall' in error || /connect|not queryable/i.test(error.message))
  );
}

/** For what is safe to repeat: it waits for a database that is away. */
export async function patiently<Value>(attempt: () => Promise<Value>): Promise<Value> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!isConnectionError(error)) throw error;
      if (Date.now() > deadline) throw new DatabaseAwayError(error);
      await sleep(RETRY_MS);
    }
  }
}
