import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIPv6 } from 'node:net';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { AppError, hasCode, messageOf } from '../../base/errors.ts';
import type { Authenticator } from '../../identity/authenticator.ts';
import { savePublicUrl } from '../../store/meta.ts';
import type { Services } from '../services.ts';
import { AcpEntrance } from './acp.ts';
import type { AcpOptions } from './acp.ts';
import { createApp } from './app.ts';
import { Sandbox } from './apps/sandbox.ts';
import { callerCheck } from './callers.ts';
import type { Exposure } from './callers.ts';
import { loadCertificate } from './certificate.ts';
import type { Certificate } from './certificate.ts';
import { Door } from './door.ts';
import { acceptSockets } from './events/sockets.ts';
import { openGateway } from './gateway.ts';
import { Operations } from './operations/operations.ts';

export interface ServerOptions extends Exposure, AcpOptions {
  port: number;
  tls: boolean;
  /** In place of the self-signed one. */
  certificate?: Certificate;
}

export interface RunningServer extends AsyncDisposable {
  url: string;
  fingerprint: string | null;
  drain: Operations['drain'];
}

async function listen(server: Server, { host, port }: ServerOptions): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    if (hasCode(cause, 'EADDRINUSE')) {
      const message = `Port ${port} is in use. Choose another with --port, or 0 for any free one.`;
      throw new AppError('CONFLICT', message, { cause });
    }
    throw new AppError('BAD_REQUEST', `Cannot listen on ${host}: ${messageOf(cause)}`, { cause });
  }
  return (server.address() as AddressInfo).port;
}

/** An address that a client on this machine can reach. */
function reachable(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return isIPv6(host) ? `[${host}]` : host;
}

export async function startServer(
  services: Services,
  authenticator: Authenticator,
  options: ServerOptions,
): Promise<RunningServer> {
  const { config } = services;
  await savePublicUrl(services.store, config.env.GOOSEFACTORY_PUBLIC_URL);
  const checkCaller = callerCheck(config, options);
  const sandbox: Sandbox = new Sandbox(services, () => port);
  const closing = new AbortController();
  const acp = new AcpEntrance(services, authenticator, options);
  const operations = new Operations(services.store, config);
  const door = new Door(authenticator, services, options.behindProxy);
  const app = createApp(services, door, checkCaller, sandbox, acp, operations, closing.signal);
  // The model and MCP clients in this process need Node's own Request and Response.
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const withApps = sandbox.before(listener);
  const tls = options.tls
    ? (options.certificate ?? (await loadCertificate(config.paths.data, options.host)))
    : undefined;
  const server = tls
    ? createSecureServer({ key: tls.pem, cert: tls.pem }, withApps)
    : createServer(withApps);
  const port = await listen(server, options);
  const sockets = acceptSockets(
    server,
    services,
    authenticator,
    checkCaller,
    (...upgrade) => void acp.upgrade(...upgrade),
  );
  const gateway = await openGateway(services.store, listener);
  return {
    url: `${tls ? 'https' : 'http'}://${reachable(options.host)}:${port}`,
    fingerprint: tls?.fingerprint ?? null,
    drain: (deadline) => operations.drain(deadline),
    async [Symbol.asyncDispose]() {
      closing.abort();
      sockets[Symbol.dispose]();
      sandbox[Symbol.dispose]();
      gateway[Symbol.dispose]();
      server.close().closeAllConnections();
      await acp[Symbol.asyncDispose]();
    },
  };
}
