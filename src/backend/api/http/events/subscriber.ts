import type { WebSocket } from 'ws';
import { ClientMessage } from '../../../../contracts/events.ts';
import type { LivePayloads } from '../../../../contracts/events.ts';
import type { Actor } from '../../../../contracts/identity.ts';
import type { Agent } from '../../../agent/agent.ts';
import { AppError, asAppError, parseInput } from '../../../base/errors.ts';
import { parseJson } from '../../../base/json.ts';
import { endsStanding, mayEndStanding } from '../../../identity/standing.ts';
import type { LoggedEvent } from '../../../store/event-log.ts';
import { channelsOf, chatIdOf, mayListen } from './channels.ts';
import { payloadOf } from './payloads.ts';

const MAX_UNSENT_BYTES = 32 * 2 ** 20;
const MAX_WAITING_STEPS = 50_000;
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;
const TRY_AGAIN_LATER = 1013;

/** Each with the last event that the client already had. */
type Channels = Map<string, number>;

export interface Signal {
  type: keyof LivePayloads;
  data: object;
}

/** One client. All that it is sent passes through one line, so the order is that of the causes. */
export class Subscriber {
  readonly #socket: WebSocket;
  readonly #agent: Agent;
  readonly #channels = new Map<string, number>();
  /** Nothing once the credential has been refused. */
  #line: Promise<Actor | undefined>;
  #waiting = 0;

  constructor(socket: WebSocket, agent: Agent, signIn: Promise<Actor>) {
    this.#socket = socket;
    this.#agent = agent;
    this.#line = signIn.catch((error: unknown) => this.#fail(error, POLICY_VIOLATION));
    socket.on('message', (data) => this.#receive(String(data)));
  }

  hear(event: LoggedEvent): void {
    if (mayEndStanding(event)) this.#inTurn((actor) => this.#closeIfEnded(actor, event));
    this.#inTurn((actor) => this.#sendEvent(actor, event, this.#channels));
  }

  signal(channel: string, signal: Signal): void {
    this.#inTurn(() => this.#sendSignal(channel, signal));
  }

  async #closeIfEnded(actor: Actor, event: LoggedEvent): Promise<void> {
    if (!(await endsStanding(this.#agent.store.db, actor, event))) return;
    const message = 'That key or sign-in has ended, or its rights have changed.';
    this.#fail(new AppError('UNAUTHORIZED', message), POLICY_VIOLATION);
  }

  #receive(text: string): void {
    try {
      const message = parseInput(ClientMessage, parseJson('The message', text));
      if (message.type === 'subscribe') this.#subscribe(message.channels, message.since);
      else if (message.type === 'ping') this.#inTurn(() => this.#send({ type: 'pong' }));
      else this.#inTurn(() => message.channels.forEach((name) => this.#channels.delete(name)));
    } catch (error) {
      this.#inTurn(() => this.#sendError(error));
    }
  }

  #subscribe(wanted: string[], since: number | undefined): void {
    const { store, live } = this.#agent;
    // Both are read now, since whatever comes after them takes its place behind this step.
    const { head } = store.events;
    const recaps = wanted.map((channel) => {
      const chatId = chatIdOf(channel);
      return { channel, signals: chatId ? live.recap(chatId) : [] };
    });
    this.#inTurn(async (actor) => {
      let channels: string[];
      try {
        const allowed = await Promise.all(wanted.map((name) => mayListen(store.db, actor, name)));
        channels = wanted.filter((_name, index) => allowed[index]);
      } catch (error) {
        return this.#sendError(error);
      }
      this.#send({ type: 'subscribed', channels, head });
      if (since !== undefined)
        await this.#replay(actor, new Map(channels.map((name) => [name, since])), since, head);
      // A client that comes from another node may be ahead of this one.
      if (since !== undefined && since > head) await store.events.catchUp();
      const seen = Math.min(since ?? 0, store.events.head);
      for (const channel of channels) this.#channels.set(channel, seen);
      for (const { channel, signals } of recaps) {
        for (const signal of signals) this.#sendSignal(channel, signal);
      }
    });
  }

  async #replay(actor: Actor, channels: Channels, since: number, head: number): Promise<void> {
    for (let cursor = since; cursor < head && this.#isOpen;) {
      const page = await this.#agent.store.events.after(cursor);
      for (const event of page) {
        if (event.seq <= head) await this.#sendEvent(actor, event, channels);
      }
      cursor = page.at(-1)?.seq ?? head;
      // A ping is written after the page, so this keeps to the pace at which the client reads.
      await new Promise((resolve) => this.#socket.ping(undefined, undefined, resolve));
      await new Promise(setImmediate);
    }
  }

  async #sendEvent(actor: Actor, event: LoggedEvent, channels: Channels): Promise<void> {
    const channel = channelsOf(event).find((name) => event.seq > (channels.get(name) ?? Infinity));
    const data = channel && (await payloadOf(this.#agent.store.db, actor, event));
    const { type, seq, createdAt: timestamp } = event;
    if (data) this.#send({ type, seq, timestamp, channel, data });
  }

  #sendSignal(channel: string, signal: Signal): void {
    if (!this.#channels.has(channel)) return;
    this.#send({ ...signal, timestamp: new Date().toISOString(), channel });
  }

  #sendError(error: unknown): void {
    const { code, message } = asAppError(error);
    this.#send({ type: 'error', error: { code, message } });
  }

  #send(message: object): void {
    if (this.#socket.bufferedAmount > MAX_UNSENT_BYTES) this.#dropAsTooSlow();
    else if (this.#isOpen) this.#socket.send(JSON.stringify(message));
  }

  #inTurn(step: (actor: Actor) => void | Promise<void>): void {
    if (this.#waiting > MAX_WAITING_STEPS) return this.#dropAsTooSlow();
    this.#waiting += 1;
    this.#line = this.#line
      .then(async (actor) => {
        this.#waiting -= 1;
        if (actor && this.#isOpen) await step(actor);
        return actor;
      })
      // Going on would skip an event. A client that is closed resumes from its last one.
      .catch((error: unknown) => this.#fail(error, INTERNAL_ERROR));
  }

  get #isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  #dropAsTooSlow(): void {
    this.#socket.close(TRY_AGAIN_LATER, 'Too slow. Subscribe again with `since`.');
  }

  #fail(error: unknown, closeCode: number): undefined {
    if (this.#isOpen) this.#sendError(error);
    this.#socket.close(closeCode);
  }
}
