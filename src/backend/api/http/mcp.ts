import { inBackground } from '../../base/log.ts';
import { requireScope } from '../../identity/access.ts';
import type { McpEndpoint } from '../mcp/endpoint.ts';
import type { Services } from '../services.ts';
import { MAX_BODY_BYTES } from './bind.ts';
import { parseJsonBody, readBytes } from './body.ts';
import type { App } from './context.ts';
import type { Door } from './door.ts';

/** The MCP SDK loads with the first request. */
export function serveFactoryMcp(
  app: App,
  services: Services,
  door: Door,
  closing: AbortSignal,
): void {
  let opened: Promise<McpEndpoint> | undefined;
  const open = async (): Promise<McpEndpoint> => {
    const endpoint = new (await import('../mcp/endpoint.ts')).McpEndpoint(services);
    closing.addEventListener('abort', () => inBackground('Closing /mcp', endpoint.close()));
    return endpoint;
  };
  app.on(['POST', 'GET', 'DELETE'], '/mcp', async (exchange) => {
    const actor = await door.admitMcpClient(exchange);
    requireScope(actor, 'pipelines:read');
    const { method, url, raw } = exchange.req;
    const body =
      method === 'POST'
        ? parseJsonBody(await readBytes(exchange.env.incoming, MAX_BODY_BYTES))
        : undefined;
    const request = new Request(url, { method, headers: raw.headers, signal: raw.signal });
    return (await (opened ??= open())).answer(actor, request, body);
  });
}
