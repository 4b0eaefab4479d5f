import type { McpHttpHandler } from '@modelcontextprotocol/server';
import { holderOf } from '../../channels/signal/agents.ts';
import type { Services } from '../services.ts';
import { parseJsonBody, readBytes } from './body.ts';
import type { App } from './context.ts';
import { credentialIn } from './door.ts';
import { RateLimiter } from './rate-limit.ts';

const MAX_BODY_BYTES = 2 ** 20;
const REQUESTS_A_MINUTE = 600;

/** It takes only a Signal agent's key. The MCP SDK loads with the first request. */
export function serveSignalMcp(app: App, services: Services): void {
  const limiter = new RateLimiter();
  let opened: Promise<McpHttpHandler> | undefined;
  const open = async () => (await import('../mcp/signal.ts')).signalEndpoint(services);
  app.on(['POST', 'GET', 'DELETE'], '/signal/mcp', async ({ env: { incoming }, req }) => {
    const token = credentialIn(incoming.headers) ?? '';
    const { agent } = await holderOf(services.store.db, token);
    limiter.take(agent.id, REQUESTS_A_MINUTE);
    const { method, url, raw } = req;
    const parsedBody =
      method === 'POST' ? parseJsonBody(await readBytes(incoming, MAX_BODY_BYTES)) : undefined;
    const request = new Request(url, { method, headers: raw.headers, signal: raw.signal });
    const authInfo = { token, clientId: agent.id, scopes: [] };
    return (await (opened ??= open())).fetch(request, { authInfo, parsedBody });
  });
}
