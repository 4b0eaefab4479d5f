// The addresses of deployed servers: on the API's own port, and on a loopback port that never changes.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { RequestListener } from 'node:http';
import { DeployTarget } from '../../../contracts/stage.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { inBackground, log } from '../../base/log.ts';
import type { Factory } from '../../factory/factory.ts';
import { gatewayPort, SERVER_ROUTE } from '../../factory/servers/address.ts';
import { forward } from '../../factory/servers/calls.ts';
import type { Store } from '../../store/store.ts';
import { MAX_BODY_BYTES } from './bind.ts';
import { readBytes } from './body.ts';
import type { App } from './context.ts';
import type { Door } from './door.ts';

const TRY_AGAIN_MS = 2000;

export function serveDeployments(app: App, factory: Factory, door: Door): void {
  app.on(['POST', 'GET', 'DELETE'], SERVER_ROUTE, async (exchange) => {
    const actor = await door.admitMcpClient(exchange);
    const { method, raw, path } = exchange.req;
    const { data: target } = DeployTarget.safeParse(exchange.req.param('target'));
    if (!target) throw new AppError('NOT_FOUND', `${path} names no target.`);
    const body =
      method === 'POST'
        ? String(await readBytes(exchange.env.incoming, MAX_BODY_BYTES))
        : undefined;
    return forward(factory, actor, exchange.req.param('name'), target, {
      method,
      body,
      headers: raw.headers,
      signal: raw.signal,
    });
  });
}

/** It listens once anything is deployed. Another of our processes may have the port, until that one ends. */
export async function openGateway(store: Store, listener: RequestListener): Promise<Disposable> {
  const server = createServer((request, response) =>
    request.url?.startsWith('/servers/')
      ? listener(request, response)
      : response.writeHead(404).end(),
  );
  const held = new DisposableStack();
  let timer: NodeJS.Timeout | undefined;
  let state: 'closed' | 'wanted' | 'refused' = 'closed';
  const listen = async (): Promise<void> => {
    const port = await gatewayPort(store);
    if (held.disposed) return;
    await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
      if (state !== 'refused')
        log.warn(`Deployed servers are not served from here while port ${port} is taken`, {
          cause: messageOf(error),
        });
      state = 'refused';
      timer = setTimeout(() => inBackground('Opening the gateway', listen()), TRY_AGAIN_MS);
    });
  };
  const want = async (): Promise<void> => {
    if (state !== 'closed') return;
    state = 'wanted';
    await listen();
  };
  held.defer(
    store.events.on(
      ({ type }) => type === 'deploy.started' && inBackground('Opening the gateway', want()),
    ),
  );
  held.defer(() => {
    clearTimeout(timer);
    server.close().closeAllConnections();
  });
  if (await store.db.selectFrom('deployments').select('id').limit(1).executeTakeFirst())
    await want();
  return held;
}
