import type * as http from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { VERSION } from '../product.ts';
import type { Guard } from './addresses.ts';
import { guardAgent } from './guard.ts';
import type { Resolver } from './guard.ts';

const LOOPBACK = /^(?:localhost|.+\.localhost|127\.[\d.]+|\[::1\])$/;
const WITHOUT_BODY = [204, 205, 304];
/** Shorter than the five seconds after which most servers close an idle connection. */
const IDLE_MS = 3000;

export type Fetch = (url: string | URL, init?: RequestInit) => Promise<Response>;
export type Variables = Record<string, string | undefined>;

export interface Route {
  socket?: { origin: string; path: string };
  /** With one, no proxy is used: it would resolve names out of the guard's sight. */
  guard?: Guard;
  resolve?: Resolver;
}

/**
 * A `fetch` on `node:http`, which follows no redirect. The global one ignores proxy variables,
 * cannot use a Unix socket, and cuts a stream after five silent minutes, as when a person is asked.
 */
export function createFetch(env: Variables, route: Route = {}): Fetch {
  const { socket, guard } = route;
  const agents = new Map<string, http.Agent>();
  return async (address, init = {}) => {
    const url = new URL(address);
    const transport = await (url.protocol === 'https:'
      ? import('node:https')
      : import('node:http'));
    const socketPath = url.origin === socket?.origin ? socket.path : undefined;
    let agent = agents.get(url.origin);
    if (!agent) {
      const proxyEnv = guard || socketPath || LOOPBACK.test(url.hostname) ? undefined : env;
      agent = new transport.Agent({ keepAlive: true, timeout: IDLE_MS, proxyEnv });
      if (guard) guardAgent(agent, guard, route.resolve);
      agents.set(url.origin, agent);
    }
    const headers = new Headers(init.headers);
    if (!headers.has('user-agent')) headers.set('user-agent', `GooseFactory/${VERSION}`);
    const options = {
      agent,
      socketPath,
      method: init.method,
      headers: Object.fromEntries(headers),
      signal: init.signal ?? undefined,
    };
    const message = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const request = transport.request(url, options, resolve).on('error', reject);
      // Callers send only bytes, text and forms.
      request.end(init.body instanceof Uint8Array ? init.body : init.body?.toString());
    });
    return toResponse(message);
  };
}

function toResponse(message: http.IncomingMessage): Response {
  const { statusCode: status = 0, statusMessage: statusText } = message;
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(message.headersDistinct)) {
    for (const value of values) headers.append(name, value);
  }
  if (WITHOUT_BODY.includes(status)) {
    message.resume();
    return new Response(null, { status, statusText, headers });
  }
  const isPacked = /^(?:gzip|deflate)$/.test(headers.get('content-encoding') ?? '');
  const body = isPacked ? pipeline(message, createUnzip(), () => {}) : message;
  return new Response(Readable.toWeb(body) as ReadableStream, { status, statusText, headers });
}
