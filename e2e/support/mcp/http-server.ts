// The fixture server on loopback, in each of the three forms that remote servers take.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { NodeStreamableHTTPServerTransport, toNodeHandler } from '@modelcontextprotocol/node';
import { createMcpHandler } from '@modelcontextprotocol/server';
import { createMemory, createServer } from './server.ts';

function stateless(memory) {
  const handler = createMcpHandler(() => createServer(memory), { legacy: 'reject' });
  memory.toolsChanged = () => handler.notify.toolsChanged();
  return toNodeHandler(handler);
}

function withSessions(memory, sessions) {
  return async (request, response) => {
    const id = request.headers['mcp-session-id'];
    if (id && !sessions.has(id)) return response.writeHead(404).end();
    if (id) return sessions.get(id).handleRequest(request, response);
    const transport = new NodeStreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (fresh) => sessions.set(fresh, transport),
    });
    await createServer(memory).connect(transport);
    return transport.handleRequest(request, response);
  };
}

/** HTTP+SSE of 2024-11-05, which the SDK no longer serves. */
function eventStream(memory, sessions) {
  return async (request, response) => {
    const transport = sessions.get(request.url);
    if (request.method === 'POST' && transport) {
      transport.onmessage(await json(request));
      return response.writeHead(202).end();
    }
    if (request.method !== 'GET') return response.writeHead(405).end();
    const path = `/messages?session=${randomUUID()}`;
    sessions.set(path, {
      start: async () => {},
      send: async (message) => void response.write(`data: ${JSON.stringify(message)}\n\n`),
      close: async () => void response.end(),
    });
    await createServer(memory).connect(sessions.get(path));
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.write(`event: endpoint\ndata: ${path}\n\n`);
  };
}

export async function listen(handle) {
  const server = createHttpServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    cutConnections: () => server.closeAllConnections(),
    [Symbol.dispose]() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** `intercept` may answer a request itself, and then gives true. */
export async function startHttpServer(form, intercept = async () => false) {
  const sessions = new Map();
  const serve = { modern: stateless, legacy: withSessions, sse: eventStream }[form];
  const handle = serve(createMemory(), sessions);
  const requests = [];
  const host = await listen(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers });
    if (!(await intercept(request, response))) await handle(request, response);
  });
  return {
    ...host,
    uri: `${host.origin}/mcp`,
    requests,
    /** What a restart of the server does to its clients. */
    forgetSessions() {
      sessions.clear();
      host.cutConnections();
    },
  };
}
