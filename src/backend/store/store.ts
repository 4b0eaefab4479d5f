import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Actor } from '../../contracts/identity.ts';
import { Emitter } from '../base/emitter.ts';
import { AppError, hasCode, messageOf } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { EventLog } from './event-log.ts';
import { migrate } from './migrate.ts';
import type { Db } from './schema.ts';
import { openSqlite } from './sqlite.ts';
import { Transaction } from './transaction.ts';
import type { Reaction } from './transaction.ts';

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

export class Store implements AsyncDisposable {
  /** For reading. It sees only what is committed. */
  readonly db: Db;
  readonly events: EventLog;
  readonly jobsAdded: Emitter = new Emitter();
  readonly reactions: Reaction[] = [];
  readonly #writer: Db;

  private constructor(reader: Db, writer: Db, events: EventLog) {
    this.db = reader;
    this.#writer = writer;
    this.events = events;
  }

  static async open(dataFolder: string): Promise<Store> {
    const path = databasePath(dataFolder);
    let writer: Db | undefined;
    try {
      mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
      createPrivately(path);
      writer = await openSqlite(path, 'write');
      await migrate(writer);
      const reader = await openSqlite(path, 'read');
      return new Store(reader, writer, await EventLog.open(reader));
    } catch (cause) {
      await writer?.destroy();
      const message = `The database ${path} cannot be opened: ${messageOf(cause)}.`;
      throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
    }
  }

  /**
   * Runs `work` as the only writer, commits, and tells listeners. Other processes wait meanwhile,
   * so `work` must await nothing but the transaction.
   */
  async write<Result>(actor: Actor, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    const { tx, result } = await this.#writer.transaction().execute(async (db) => {
      const opened = new Transaction(db, actor, this.reactions);
      return { tx: opened, result: await work(opened) };
    });
    // The commit stands even if this read fails, and the next one makes up for it.
    await this.events.catchUp().catch((error) => log.error('Reading events failed', { error }));
    if (tx.hasNewJobs) this.jobsAdded.emit();
    return result;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.events.close();
    await this.db.destroy();
    await this.#writer.destroy();
  }
}
