// LISTEN and NOTIFY, on a connection of their own. A payload is `sender topic more text`.
import pg from 'pg';
import { Emitter } from '../../base/emitter.ts';
import type { Unsubscribe } from '../../base/emitter.ts';
import type { Broadcast } from '../engine.ts';
import { settingsFor } from './connections.ts';

/** A payload holds under 8,000 bytes, and a character takes up to four. */
const PIECE = /[^]{1,1900}/gu;
const PAYLOAD = /^(\S+) (\S+) (\+?) ([^]*)$/;
const RECONNECT_MS = 500;

export class Notifications implements Broadcast {
  readonly #url: string;
  readonly #ownId: string;
  readonly #heard = new Emitter<{ topic: string; message: string }>();
  #client: pg.Client | undefined;
  #sending: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;
  /** The pieces of one message are sent in one transaction, so they arrive together. */
  #pieces = '';

  constructor(url: string, ownId: string) {
    this.#url = url;
    this.#ownId = ownId;
  }

  /** It keeps trying by itself. Meanwhile, polling finds events and jobs. */
  async connect(): Promise<void> {
    const client = new pg.Client(settingsFor(this.#url));
    client.on('notification', ({ payload = '' }) => this.#receive(payload));
    client.on('error', () => void client.end());
    client.once('end', () => {
      this.#client = undefined;
      this.#pieces = '';
      if (!this.#isClosed) this.#timer = setTimeout(() => void this.connect(), RECONNECT_MS);
    });
    try {
      await client.connect();
      await client.query('listen goosefactory');
      if (this.#isClosed) await client.end();
      else this.#client = client;
    } catch {
      await client.end();
    }
  }

  on(wanted: string, listener: (message: string) => void): Unsubscribe {
    return this.#heard.on(({ topic, message }) => topic === wanted && listener(message));
  }

  send(topic: string, message: string): void {
    const pieces = message.match(PIECE) ?? [''];
    // PostgreSQL drops a payload that repeats within a transaction, so each is numbered.
    const payloads = pieces.map(
      (piece, at) => `${this.#ownId}:${at} ${topic} ${at < pieces.length - 1 ? '+' : ''} ${piece}`,
    );
    const notify = `select pg_notify('goosefactory', payload) from unnest($1::text[]) as payload`;
    this.#sending = this.#sending
      .then(() => this.#client?.query(notify, [payloads]))
      .catch(() => {});
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#sending;
    await this.#client?.end();
  }

  #receive(payload: string): void {
    const [, sender = '', topic, hasMore, text] = PAYLOAD.exec(payload) ?? [];
    if (!topic || sender.startsWith(this.#ownId)) return;
    const message = this.#pieces + text;
    this.#pieces = hasMore ? message : '';
    if (!hasMore) this.#heard.emit({ topic, message });
  }
}
