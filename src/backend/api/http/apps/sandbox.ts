import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { AppError } from '../../../base/errors.ts';
import { savedPort } from '../../../store/meta.ts';
import type { Store } from '../../../store/store.ts';
import { relayDocument } from './documents.ts';
import { appPolicy, EMPTY_POLICY, isFramable, relayPolicy } from './policy.ts';
import { WaitingPages } from './waiting-pages.ts';

const LOOPBACK = '127.0.0.1';
const RELAY_HOST = 'relay.localhost';

/** A key may be too long for a host name, or hold characters that one cannot. */
function hostOf(extension: string): string {
  return `app-${createHash('sha256').update(extension).digest('hex').slice(0, 32)}.localhost`;
}

/**
 * Serves apps and nothing else, on a loopback port of its own. Browsers take `*.localhost` for
 * this machine and for a secure context, with no certificate. It starts when the first app opens.
 */
export class Sandbox implements Disposable {
  readonly #store: Store;
  readonly #apiPort: () => number;
  readonly #pages = new WaitingPages();
  readonly #server: Server = createServer((request, response) => this.#serve(request, response));
  #port: Promise<number> | undefined;

  constructor(store: Store, apiPort: () => number) {
    this.#store = store;
    this.#apiPort = apiPort;
    // Node's own error replies would have no policy.
    this.#server.on('clientError', (_error, socket) => socket.destroy());
  }

  /** Gives the address of a relay that frames this page at the extension's origin. */
  async offerPage(
    extension: string,
    page: { html: string; csp: unknown; query: URLSearchParams },
  ): Promise<string> {
    const port = await this.#listening();
    const host = `${hostOf(extension)}:${port}`;
    const policy = appPolicy(page.csp, [port, this.#apiPort()]);
    const path = this.#pages.add({ host, html: page.html, policy });
    return this.#offerRelay(port, `http://${host}${path}?${page.query}`);
  }

  async offerExternal(url: string): Promise<string> {
    const port = await this.#listening();
    if (isFramable(new URL(url).origin, [port, this.#apiPort()]))
      return this.#offerRelay(port, url);
    throw new AppError('FORBIDDEN', `${url} cannot be shown as an app.`);
  }

  [Symbol.dispose](): void {
    this.#server.close().closeAllConnections();
  }

  #offerRelay(port: number, address: string): string {
    const host = `${RELAY_HOST}:${port}`;
    const policy = relayPolicy(new URL(address).origin);
    return `http://${host}${this.#pages.add({ host, html: relayDocument(address), policy })}`;
  }

  #listening(): Promise<number> {
    return (this.#port ??= this.#listen().catch((error: unknown) => {
      this.#port = undefined;
      throw error;
    }));
  }

  /** An app's storage belongs to its origin, so the port is kept for the store's life. */
  async #listen(): Promise<number> {
    const usual = await savedPort(this.#store, 'appPort');
    const listenOn = (port: number) => once(this.#server.listen(port, LOOPBACK), 'listening');
    await listenOn(usual).catch(() => listenOn(0));
    return (this.#server.address() as AddressInfo).port;
  }

  #serve({ method, headers, url = '' }: IncomingMessage, response: ServerResponse): void {
    const page =
      method === 'GET' ? this.#pages.take(headers.host, url.replace(/\?.*/, '')) : undefined;
    response.writeHead(page ? 200 : 404, {
      'Content-Type': `text/${page ? 'html' : 'plain'}; charset=utf-8`,
      'Content-Security-Policy': page?.policy ?? EMPTY_POLICY,
      'Cache-Control': 'no-store',
      'Origin-Agent-Cluster': '?1',
      'Referrer-Policy': 'no-referrer',
      'X-Content-Type-Options': 'nosniff',
      'X-DNS-Prefetch-Control': 'off',
    });
    response.end(page?.html ?? 'This address has been used, or has expired. Reload the app.');
  }
}
