import type { Actor } from '../../contracts/identity.ts';
import { Emitter } from '../base/emitter.ts';
import { inBackground, log } from '../base/log.ts';
import type { Config } from '../config/config.ts';
import { DatabaseAwayError, StorageError } from './engine.ts';
import type { Broadcast, Engine } from './engine.ts';
import { EventLog } from './event-log.ts';
import type { Jobs } from './jobs.ts';
import type { Db } from './schema.ts';
import { openSqliteEngine } from './sqlite.ts';
import { TeamKey } from './team-key.ts';
import { Transaction } from './transaction.ts';
import type { Reaction } from './transaction.ts';

/** How soon another process's commit is seen, if nothing tells of it. */
const POLL_MS = { sqlite: 200, postgres: 1000 };
const INSISTING_PAUSE_MS = 500;

export class Store implements AsyncDisposable {
  /** For reading. It sees only what is committed. */
  readonly db: Db;
  readonly events: EventLog;
  readonly jobs: Jobs;
  readonly jobsAdded: Emitter = new Emitter();
  readonly reactions: Reaction[] = [];
  /** Set on PostgreSQL, which is what makes this a team server. */
  readonly team: { key: TeamKey; broadcast: Broadcast } | undefined;
  readonly #engine: Engine;
  #isClosed = false;

  private constructor(engine: Engine, events: EventLog, key?: TeamKey) {
    const { reader, jobs, broadcast } = engine;
    this.#engine = engine;
    this.db = reader;
    this.jobs = jobs;
    this.events = events;
    this.team = key && broadcast && { key, broadcast };
    broadcast?.on('commit', () => inBackground('Reading events', events.catchUp()));
    broadcast?.on('jobs', () => this.jobsAdded.emit());
  }

  /** PostgreSQL if `DATABASE_URL` is set, and else the file in our data folder. */
  static async open({ env, paths }: Pick<Config, 'env' | 'paths'>): Promise<Store> {
    const key = env.DATABASE_URL ? new TeamKey(env.GOOSEFACTORY_SECRET_KEY) : undefined;
    const engine = env.DATABASE_URL
      ? await (await import('./postgres/postgres.ts')).openPostgres(env.DATABASE_URL, paths.data)
      : await openSqliteEngine(paths.data);
    const store = new Store(engine, await EventLog.open(engine.reader, POLL_MS[engine.kind]), key);
    try {
      await key?.verify(store);
    } catch (error) {
      await store[Symbol.asyncDispose]();
      throw error;
    }
    return store;
  }

  get kind(): Engine['kind'] {
    return this.#engine.kind;
  }

  get place(): string {
    return this.#engine.place;
  }

  /**
   * Runs `work` as the only writer, commits, and tells listeners. Other processes wait meanwhile,
   * so `work` must await nothing but the transaction.
   */
  async write<Result>(actor: Actor, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    const { tx, result } = await this.#engine.writer.transaction().execute(async (db) => {
      const opened = new Transaction(db, actor, this);
      return { tx: opened, result: await work(opened) };
    });
    // The commit stands even if this read fails, and the next one makes up for it.
    await this.events.catchUp().catch((error) => log.error('Reading events failed', { error }));
    if (tx.hasNewJobs) this.jobsAdded.emit();
    return result;
  }

  /**
   * For work that must not be left undone, such as giving up a lease. It may run more than once.
   * While the disk is full or the database is away, it goes on trying after it has returned.
   */
  async insist(actor: Actor, work: (tx: Transaction) => Promise<unknown>): Promise<void> {
    try {
      if (!this.#isClosed) await this.write(actor, work);
    } catch (error) {
      if (!(error instanceof DatabaseAwayError || error instanceof StorageError)) throw error;
      const again = (): void => inBackground('A delayed write', this.insist(actor, work));
      setTimeout(again, INSISTING_PAUSE_MS).unref();
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#isClosed = true;
    await this.events.close();
    await this.#engine.close();
  }
}
