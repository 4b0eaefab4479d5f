import type { Unsubscribe } from '../base/emitter.ts';
import { AppError } from '../base/errors.ts';
import type { Jobs } from './jobs.ts';
import type { Db } from './schema.ts';

/** What passes between the processes of a team, and is never stored. */
export interface Broadcast {
  /** `commit` and `jobs` are the store's own. */
  on(topic: string, listener: (message: string) => void): Unsubscribe;
  /** To every other process, in order. It is lost while the database is away. */
  send(topic: string, message: string): void;
}

/** One kind of database, open and migrated. */
export interface Engine {
  kind: 'sqlite' | 'postgres';
  /** Where it is, fit to show. */
  place: string;
  reader: Db;
  /** Its transactions run one at a time, across all processes. */
  writer: Db;
  jobs: Jobs;
  broadcast?: Broadcast;
  close(): Promise<void>;
}

/** The disk or the file has failed us, and the transaction did not commit. */
export class StorageError extends AppError {
  constructor(message: string, cause: unknown) {
    super('SERVICE_UNAVAILABLE', message, { cause });
  }
}

/** The connection broke, and the transaction did not commit. */
export class DatabaseAwayError extends AppError {
  constructor(cause: Error) {
    super('SERVICE_UNAVAILABLE', `The database cannot be reached: ${cause.message}`, { cause });
  }
}
