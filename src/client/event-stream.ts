import type { ClientMessage, ServerEvent, ServerMessage } from '../contracts/events.ts';
import type { Access, Credentials } from './credentials.ts';

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 3000;
const PING_EVERY_MS = 20_000;

export interface Subscriber {
  onEvent(event: ServerEvent): void;
  /** The channel is live, at first or again. Nothing that happens from now on will be missed. */
  onLive?(): void;
}

/** The part of a WebSocket that browsers and the `ws` package have in common. */
export interface Socket {
  send(text: string): void;
  close(): void;
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
}

export interface EventStreamOptions {
  credentials: Credentials;
  openSocket(url: string): Socket;
  /** `cause` is given when no credential could be had. */
  onStatus?(status: 'online' | 'offline', cause?: unknown): void;
}

const OF_ALL_PIPELINES = /^(?!pipeline\.log$)(pipeline|server|approval|asset|deploy)\./;

function pipelineIdOf({ data }: ServerEvent): string | null {
  if ('pipelineId' in data) return data.pipelineId;
  if ('task' in data) return data.task.pipelineId;
  return 'approval' in data ? data.approval.pipelineId : null;
}

/** Whether a subscriber to `channel` wants this event, which the server sends only once. */
function belongsTo(channel: string, event: ServerEvent): boolean {
  if (event.channel === channel) return true;
  if (event.type === 'chat.created' || event.type === 'chat.updated') {
    return channel === 'chats:*' || channel === `chat:${event.data.chat.id}`;
  }
  if (event.type === 'chat.deleted') {
    return channel === 'chats:*' || channel === `chat:${event.data.chatId}`;
  }
  if (channel === 'pipeline:*') return OF_ALL_PIPELINES.test(event.type);
  if (channel.startsWith('pipeline:')) return channel === `pipeline:${pipelineIdOf(event)}`;
  return channel === 'tasks:*' && event.type.startsWith('task.');
}

/** The WebSocket, kept open: after a break it resumes from the last event that it saw. */
export class EventStream {
  readonly #options: EventStreamOptions;
  readonly #subscribers = new Map<string, Set<Subscriber>>();
  /** Who awaits the reply to each `subscribe`, oldest first. */
  #requested: Subscriber[][] = [];
  #socket: Socket | undefined;
  #isOpen = false;
  #isStopped = false;
  #lastSeq: number | undefined;
  #retryMs = FIRST_RETRY_MS;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: EventStreamOptions) {
    this.#options = options;
    void this.#connect();
  }

  /** Returns the way to stop. */
  subscribe(channel: string, subscriber: Subscriber): () => void {
    const subscribers = this.#subscribers.get(channel) ?? new Set();
    this.#subscribers.set(channel, subscribers.add(subscriber));
    if (this.#isOpen) this.#request([channel], [subscriber]);
    return () => {
      if (!subscribers.delete(subscriber) || subscribers.size > 0) return;
      this.#subscribers.delete(channel);
      this.#send({ type: 'unsubscribe', channels: [channel] });
    };
  }

  close(): void {
    this.#isStopped = true;
    if (this.#socket) this.#drop(this.#socket);
    clearTimeout(this.#timer);
  }

  async #connect(): Promise<void> {
    try {
      const access = await this.#options.credentials.get();
      if (!this.#isStopped) this.#open(access);
    } catch (cause) {
      this.#retry(cause);
    }
  }

  #open(access: Access): void {
    const origin = access.url.replace(/^http/, 'ws');
    const url = `${origin}/v1/ws?token=${encodeURIComponent(access.token)}`;
    const socket = (this.#socket = this.#options.openSocket(url));
    const lose = (): void => {
      if (socket !== this.#socket) return;
      this.#drop(socket);
      this.#options.credentials.discard(access);
      this.#retry();
    };
    let heard = true;
    // A connection that died in a laptop's sleep never says so.
    const keepAlive = (): void => {
      if (!heard) return lose();
      heard = false;
      this.#send({ type: 'ping' });
      this.#timer = setTimeout(keepAlive, PING_EVERY_MS);
    };
    this.#timer = setTimeout(keepAlive, PING_EVERY_MS);

    socket.addEventListener('open', () => {
      this.#isOpen = true;
      this.#request([...this.#subscribers.keys()], this.#everyone(), this.#lastSeq);
    });
    socket.addEventListener('message', ({ data }) => {
      heard = true;
      if (socket === this.#socket) this.#receive(JSON.parse(String(data)) as ServerMessage);
    });
    socket.addEventListener('error', lose);
    socket.addEventListener('close', lose);
  }

  #drop(socket: Socket): void {
    clearTimeout(this.#timer);
    this.#socket = undefined;
    this.#isOpen = false;
    this.#requested = [];
    socket.close();
  }

  #retry(cause?: unknown): void {
    if (this.#isStopped) return;
    this.#options.onStatus?.('offline', cause);
    this.#timer = setTimeout(() => void this.#connect(), this.#retryMs);
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
  }

  #everyone(): Subscriber[] {
    return [...this.#subscribers.values()].flatMap((subscribers) => [...subscribers]);
  }

  #request(channels: string[], waiting: Subscriber[], since?: number): void {
    this.#requested.push(waiting);
    this.#send({ type: 'subscribe', channels, since });
  }

  #send(message: ClientMessage): void {
    if (this.#isOpen) this.#socket?.send(JSON.stringify(message));
  }

  #receive(message: ServerMessage): void {
    if (message.type === 'pong') return;
    if (message.type === 'error') {
      this.#requested.shift();
    } else if (message.type === 'subscribed') {
      this.#lastSeq ??= message.head;
      this.#retryMs = FIRST_RETRY_MS;
      this.#options.onStatus?.('online');
      for (const subscriber of this.#requested.shift() ?? []) {
        if (this.#everyone().includes(subscriber)) subscriber.onLive?.();
      }
    } else {
      this.#lastSeq = message.seq ?? this.#lastSeq;
      for (const [channel, subscribers] of this.#subscribers) {
        if (belongsTo(channel, message)) subscribers.forEach((each) => each.onEvent(message));
      }
    }
  }
}
