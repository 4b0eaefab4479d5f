import { createHash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toNodeHandler } from '@modelcontextprotocol/node';
import { createMcpHandler, Server } from '@modelcontextprotocol/server';
import { messageOf, Refusal } from '../errors.ts';
import type { JsonObject } from '../json.ts';
import { announce, log } from '../log.ts';
import type { Service } from './service.ts';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i;
/** Room for a file in base64. */
const MAX_REQUEST_BYTES = 64 * 1024 * 1024;
const DRAIN_MS = 25_000;

interface Guard {
  isLoopback: boolean;
  token: string | undefined;
  origins: string[];
}

function createSdkServer(service: Service): Server {
  const { info, capabilities, instructions } = service;
  const server = new Server(info, { capabilities, instructions });
  for (const [method, handler] of Object.entries(service.handlers)) {
    // The SDK types each method apart, and checks requests and results when it runs.
    server.setRequestHandler(method as 'ping', (request, { mcpReq }) =>
      handler(request.params ?? {}, {
        signal: mcpReq.signal,
        notify: (name, params) =>
          void mcpReq
            .notify({ method: name, params })
            .catch((error: unknown) => log('debug', 'unsent', { message: messageOf(error) })),
      }),
    );
  }
  return server;
}

function namesLoopback(url: string): boolean {
  return URL.canParse(url) && LOOPBACK.test(new URL(url).hostname);
}

function isSameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

function objection({ headers }: IncomingMessage, guard: Guard): [number, string] | undefined {
  const { origin, host = '', authorization = '' } = headers;
  const isLocalPage = guard.isLoopback && namesLoopback(origin ?? '');
  if (origin !== undefined && !isLocalPage && !guard.origins.includes(origin)) {
    return [403, 'This origin is not in MCP_ALLOWED_ORIGINS.'];
  }
  if (!guard.token) {
    // With no token, only the host's name tells a page that has rebound its own to this machine.
    return namesLoopback(`http://${host}`) ? undefined : [403, 'The host must be localhost.'];
  }
  const given = /^Bearer +(.+)$/i.exec(authorization)?.[1] ?? '';
  return isSameSecret(given, guard.token) ? undefined : [401, 'A bearer token is needed.'];
}

function reply(response: ServerResponse, status: number, body: JsonObject): void {
  const challenge = status === 401 && { 'www-authenticate': 'Bearer' };
  response.writeHead(status, { 'content-type': 'application/json', ...challenge });
  response.end(JSON.stringify(body));
}

function refuse(response: ServerResponse, status: number, message: string): void {
  reply(response, status, { jsonrpc: '2.0', id: null, error: { code: -32_000, message } });
}

export async function serveHttp(service: Service, port: string, host = '127.0.0.1'): Promise<void> {
  const { env } = service.settings;
  const guard: Guard = {
    isLoopback: LOOPBACK.test(host),
    token: env.MCP_AUTH_TOKEN?.trim() || undefined,
    origins: (env.MCP_ALLOWED_ORIGINS ?? '').split(/[\s,]+/).filter(Boolean),
  };
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new Refusal(`--http takes a port from 0 to 65535, not "${port}".`);
  }
  if (!guard.isLoopback && !guard.token) {
    throw new Refusal(`Set MCP_AUTH_TOKEN to listen on ${host}: others can reach that address.`);
  }
  // A server that cannot list its tools must not report itself healthy.
  const tools = (await service.tools()).length;
  const limit = { maxRequestBodySize: MAX_REQUEST_BYTES };
  const mcp = createMcpHandler(() => createSdkServer(service), limit);
  const handleMcp = toNodeHandler(mcp, limit);
  const open = new Set<ServerResponse>();
  let isDraining = false;

  const exitWhenDrained = (): void => {
    if (!isDraining || open.size > 0) return;
    announce('info', 'stopped');
    process.exit(0);
  };
  const server = createServer((request, response) => {
    const path = request.url?.split('?')[0];
    if (isDraining) return refuse(response, 503, 'The server is stopping.');
    if (path === '/health' || path === '/ready') {
      return reply(response, 200, { status: 'ok', ...service.info, tools });
    }
    const refusal = objection(request, guard);
    if (refusal) return refuse(response, ...refusal);
    if (path !== '/mcp') return refuse(response, 404, 'MCP is served at /mcp.');
    // A subscription never ends, so a drain does not wait for it.
    if (request.headers['mcp-method'] !== 'subscriptions/listen') open.add(response);
    response.on('close', () => {
      open.delete(response);
      exitWhenDrained();
    });
    void handleMcp(request, response);
  });
  await once(server.listen(Number(port), host), 'listening');

  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.once(signal, () => {
      isDraining = true;
      server.close();
      announce('info', 'draining', { requests: open.size });
      setTimeout(() => process.exit(1), DRAIN_MS);
      exitWhenDrained();
    });
  }
  const bound = (server.address() as AddressInfo).port;
  const url = `http://${host.includes(':') ? `[${host}]` : host}:${bound}/mcp`;
  announce('info', 'listening', { port: bound, url });
}
