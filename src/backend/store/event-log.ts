import type { Selectable } from 'kysely';
import { Emitter } from '../base/emitter.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import { inBackground } from '../base/log.ts';
import { prepared } from './prepared.ts';
import type { Database, Db } from './schema.ts';

const PAGE_SIZE = 500;

/** How the audit trail shows an event. By default it has the event's type, and its data as metadata. */
export interface AuditDetails {
  action?: string;
  changes?: Record<string, { from: unknown; to: unknown }>;
  metadata?: object;
}

export interface NewEvent {
  type: string;
  entityType: string;
  entityId: string;
  pipelineId?: string | null;
  /** The one user who may hear of it. */
  privateTo?: string | null;
  data?: object;
  /** False keeps it out of the trail. */
  audit?: AuditDetails | false;
}

export interface LoggedEvent extends Omit<Selectable<Database['events']>, 'data' | 'audit'> {
  data: object;
}

export function toLoggedEvent({
  audit: _audit,
  ...row
}: Selectable<Database['events']>): LoggedEvent {
  return { ...row, data: JSON.parse(row.data) as object };
}

const eventsAfter = prepared((db, seq: number) =>
  db.selectFrom('events').selectAll().where('seq', '>', seq).orderBy('seq').limit(PAGE_SIZE),
);

/** Reads the log, and tells listeners of each new event once, in order, whoever wrote it. */
export class EventLog {
  readonly #db: Db;
  readonly #arrived = new Emitter<LoggedEvent>();
  /** Thousands of calls may wait at once, and an event must not visit each. */
  readonly #byEntity = new Map<string, Emitter<LoggedEvent>>();
  readonly #timer: NodeJS.Timeout;
  #cursor: number;
  #isReadWaiting = false;
  #reading: Promise<void> = Promise.resolve();

  private constructor(db: Db, head: number, pollMs: number) {
    this.#db = db;
    this.#cursor = head;
    this.#timer = setInterval(() => inBackground('Reading events', this.catchUp()), pollMs);
  }

  static async open(db: Db, pollMs: number): Promise<EventLog> {
    const { head } = await db
      .selectFrom('events')
      .select(({ fn }) => fn.max<number | null>('seq').as('head'))
      .executeTakeFirstOrThrow();
    return new EventLog(db, head ?? 0, pollMs);
  }

  /** The last event that listeners have been told of. */
  get head(): number {
    return this.#cursor;
  }

  on(listener: (event: LoggedEvent) => void): Unsubscribe {
    return this.#arrived.on(listener);
  }

  onAbout(entityId: string, listener: (event: LoggedEvent) => void): Unsubscribe {
    const emitter = this.#byEntity.get(entityId) ?? new Emitter<LoggedEvent>();
    this.#byEntity.set(entityId, emitter);
    const stop = emitter.on(listener);
    return () => {
      stop();
      if (emitter.size === 0 && this.#byEntity.get(entityId) === emitter)
        this.#byEntity.delete(entityId);
    };
  }

  /** A page of events. An empty one is the end. */
  async after(seq: number): Promise<LoggedEvent[]> {
    return (await eventsAfter(this.#db, seq)).map(toLoggedEvent);
  }

  /** Resolves when listeners have heard of everything committed before the call. */
  catchUp(): Promise<void> {
    // A read that has yet to begin will see it all, so any number of callers can share that one.
    if (this.#isReadWaiting) return this.#reading;
    this.#isReadWaiting = true;
    const read = (): Promise<void> => this.#readNew();
    return (this.#reading = this.#reading.then(read, read));
  }

  /** Calls `check` now and after each event about the entity, until it gives a value. */
  async waitUntil<Value>(
    about: string | ((event: LoggedEvent) => boolean),
    check: () => Promise<Value | undefined>,
    signal: AbortSignal,
  ): Promise<Value> {
    let woken = Promise.withResolvers<void>();
    const wake = (): void => woken.resolve();
    const stop =
      typeof about === 'string'
        ? this.onAbout(about, wake)
        : this.on((event) => about(event) && wake());
    signal.addEventListener('abort', wake);
    try {
      for (;;) {
        signal.throwIfAborted();
        const value = await check();
        if (value !== undefined) return value;
        await woken.promise;
        woken = Promise.withResolvers();
      }
    } finally {
      stop();
      signal.removeEventListener('abort', wake);
    }
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.allSettled([this.#reading]);
  }

  async #readNew(): Promise<void> {
    this.#isReadWaiting = false;
    let page: LoggedEvent[];
    do {
      page = await this.after(this.#cursor);
      for (const event of page) {
        this.#cursor = event.seq;
        this.#arrived.emit(event);
        this.#byEntity.get(event.entityId)?.emit(event);
      }
    } while (page.length === PAGE_SIZE);
  }
}
