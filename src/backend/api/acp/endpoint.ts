// ACP over Streamable HTTP and WebSocket. The SDK frames and buffers; this knows whose each
// connection is, and ends those whose client has gone without a word.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { AcpServer } from '@agentclientprotocol/sdk/experimental/server';
import type { AgentFactory } from '@agentclientprotocol/sdk/experimental/server';
import { WebSocketServer } from 'ws';
import type { WebSocket } from 'ws';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { inBackground } from '../../base/log.ts';
import type { Services } from '../services.ts';
import { connectAcp } from './connection.ts';

const CONNECTION_ID = 'Acp-Connection-Id';
const DEFAULT_PATIENCE_SECONDS = 60;
/** With this much unread, the agent's sends wait for the client. */
const MAX_BUFFERED_BYTES = 4 * 2 ** 20;

interface HttpClient {
  holder: string;
  /** Its streams, and its requests that are still open. */
  exchanges: number;
  absence?: NodeJS.Timeout;
}

/** A connection keeps the rights that it began with, so new rights need a new one. */
function holderOf({ id, credentialId, role, hasShell }: Actor): string {
  return [id, credentialId, role, hasShell].join(' ');
}

export class AcpEndpoint {
  readonly #services: Services;
  readonly #setup: ChatSetup;
  readonly #patienceMs: number;
  readonly #server: AcpServer;
  readonly #sockets: WebSocketServer;
  readonly #clients = new Map<string, HttpClient>();
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor(services: Services, setup: ChatSetup, maxMessageBytes: number) {
    const seconds = services.config.getNumber('GOOSEFACTORY_ACP_TIMEOUT');
    this.#services = services;
    this.#setup = setup;
    this.#patienceMs = Math.ceil((seconds || DEFAULT_PATIENCE_SECONDS) * 1000);
    this.#sockets = new WebSocketServer({ noServer: true, maxPayload: maxMessageBytes });
    this.#server = new AcpServer({
      createAgent() {
        throw new Error('Each connection brings its own agent.');
      },
      maxBufferedBytes: MAX_BUFFERED_BYTES,
      maxOutputStallMs: this.#patienceMs,
    });
  }

  async answer(actor: Actor, request: Request, outgoing: ServerResponse): Promise<Response> {
    const id = request.headers.get(CONNECTION_ID);
    if (id) {
      const client = this.#clients.get(id);
      if (client?.holder !== holderOf(actor)) {
        return new Response(`Unknown ${CONNECTION_ID}`, { status: 404 });
      }
      this.#attend(id, client, outgoing);
    }
    const response = await this.#server.handleRequest(request, this.#agentFor(actor));
    const newId = !id && response.headers.get(CONNECTION_ID);
    if (newId) {
      const client = { holder: holderOf(actor), exchanges: 0 };
      this.#clients.set(newId, client);
      this.#attend(newId, client, outgoing);
    }
    return response;
  }

  upgrade(actor: Actor, request: IncomingMessage, stream: Duplex, head: Buffer): void {
    if (stream.destroyed) return;
    const prepared = this.#server.prepareWebSocketUpgrade(this.#agentFor(actor));
    const addId = (headers: string[]): unknown =>
      headers.push(`${CONNECTION_ID}: ${prepared.connectionId}`);
    // With no `verifyClient`, `ws` has accepted or refused by the time it returns.
    this.#sockets.on('headers', addId);
    this.#sockets.handleUpgrade(request, stream, head, (socket) => {
      prepared.accept(socket);
      this.#watch(socket);
    });
    this.#sockets.off('headers', addId);
    prepared.reject();
  }

  async close(): Promise<void> {
    for (const { absence } of this.#clients.values()) clearTimeout(absence);
    this.#clients.clear();
    await this.#server.close();
    for (const socket of this.#sockets.clients) socket.terminate();
    await Promise.allSettled(this.#unfinished);
  }

  #agentFor(actor: Actor): { agent: ReturnType<AgentFactory> } {
    return {
      agent: {
        connect: (stream) => {
          const connection = connectAcp(this.#services, actor, stream, this.#setup);
          const leave = (): PromiseLike<void> => connection[Symbol.asyncDispose]();
          const left = connection.closed.then(leave, leave);
          this.#unfinished.add(left);
          inBackground(
            'Closing an ACP connection',
            left.finally(() => this.#unfinished.delete(left)),
          );
          return connection;
        },
      },
    };
  }

  /** HTTP has no end of its own: a client that keeps nothing open for a while has gone. */
  #attend(id: string, client: HttpClient, outgoing: ServerResponse): void {
    const forget = (): void => {
      this.#clients.delete(id);
      const init = { method: 'DELETE', headers: { [CONNECTION_ID]: id } };
      const ending = this.#server.handleRequest(new Request('http://localhost/acp', init));
      inBackground('Ending an ACP connection', ending);
    };
    const done = (): void => {
      if (--client.exchanges > 0 || !this.#clients.has(id)) return;
      client.absence = setTimeout(forget, this.#patienceMs).unref();
    };
    clearTimeout(client.absence);
    client.exchanges += 1;
    outgoing.socket?.setKeepAlive(true, this.#patienceMs);
    if (outgoing.closed || outgoing.destroyed) done();
    else outgoing.once('close', done);
  }

  /** A ping waits behind what is unread, so a client that is still reading counts as there. */
  #watch(socket: WebSocket): void {
    let [hasAnswered, unread] = [true, 0];
    const check = (): void => {
      const isThere = hasAnswered || socket.bufferedAmount < unread;
      if (!isThere) return socket.terminate();
      [hasAnswered, unread] = [false, socket.bufferedAmount];
      socket.ping();
    };
    const timer = setInterval(check, this.#patienceMs);
    socket.on('pong', () => (hasAnswered = true));
    socket.on('close', () => clearInterval(timer));
    // The SDK stops listening once it has closed the connection.
    socket.on('error', () => socket.terminate());
  }
}
