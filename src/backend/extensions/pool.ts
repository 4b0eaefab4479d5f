import { specId } from './config/spec.ts';
import type { ServerSpec } from './config/spec.ts';
import { Connection } from './connection.ts';
import type { Services } from './session.ts';

/** Servers keep state, such as an open browser, that the next message may count on. */
const KEEP_ALIVE_MS = 30 * 60_000;
const MAX_IDLE = 32;

export interface Lease extends Disposable {
  readonly connection: Connection;
  /** Has it close with its last holder, and not stay for another turn. */
  dismiss(): void;
}

interface Slot {
  id: string;
  connection: Connection;
  holders: number;
  /** A chat brought it along, so the config has no say over it. */
  guest: boolean;
  dismissed?: true;
  idleTimer?: NodeJS.Timeout;
}

/** One connection for each spec and folder, shared by all who hold it. */
export class Pool {
  readonly #services: Services;
  readonly #onChange: () => void;
  readonly #isWanted: (spec: ServerSpec) => boolean;
  /** The one that was last taken comes last. */
  readonly #slots = new Map<string, Slot>();
  /** By key, and still there after it closed: it knows the tools, the error and the output. */
  readonly #latest = new Map<string, Connection>();
  readonly #closing = new Set<Promise<void>>();
  #closed = false;

  constructor(services: Services, isWanted: (spec: ServerSpec) => boolean, onChange: () => void) {
    this.#services = services;
    this.#isWanted = isWanted;
    this.#onChange = onChange;
  }

  acquire(spec: ServerSpec, cwd: string, guest = false): Lease {
    const id = JSON.stringify([spec, cwd, guest]);
    const slot = this.#slots.get(id) ?? this.#create(id, spec, cwd, guest);
    this.#slots.delete(id);
    this.#slots.set(id, slot);
    if (!guest) this.#latest.set(spec.key, slot.connection);
    clearTimeout(slot.idleTimer);
    slot.holders++;
    if (this.#closed) this.#drop(slot);
    let held = true;
    return {
      connection: slot.connection,
      dismiss: () => void (slot.dismissed = true),
      [Symbol.dispose]: () => {
        if (held && --slot.holders === 0) this.#rest(slot);
        held = false;
      },
    };
  }

  /** The connection of this spec that was last used, running or not. */
  latest(spec: ServerSpec): Connection | undefined {
    const connection = this.#latest.get(spec.key);
    return connection && specId(connection.spec) === specId(spec) ? connection : undefined;
  }

  /** The open connections of a configured extension, in every folder. */
  connections(key: string): Connection[] {
    const slots = [...this.#slots.values()];
    return slots
      .filter(({ guest, connection }) => !guest && connection.spec.key === key)
      .map(({ connection }) => connection);
  }

  /** Closes idle connections that the config no longer wants, and the oldest of too many. */
  prune(): void {
    const idle = [...this.#slots.values()].filter(({ holders }) => holders === 0);
    idle.forEach((slot, index) => {
      const wanted = slot.guest || this.#isWanted(slot.connection.spec);
      if (!wanted || index < idle.length - MAX_IDLE) this.#drop(slot);
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const slot of this.#slots.values()) this.#drop(slot);
    await Promise.all(this.#closing);
  }

  #create(id: string, spec: ServerSpec, cwd: string, guest: boolean): Slot {
    const connection = new Connection(spec, cwd, this.#services, this.#onChange);
    return { id, connection, holders: 0, guest };
  }

  #rest(slot: Slot): void {
    if (this.#closed) return;
    if (slot.dismissed) return this.#drop(slot);
    slot.idleTimer = setTimeout(() => this.#drop(slot), KEEP_ALIVE_MS).unref();
    this.prune();
  }

  #drop(slot: Slot): void {
    clearTimeout(slot.idleTimer);
    this.#slots.delete(slot.id);
    const closing = slot.connection.close().finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
  }
}
