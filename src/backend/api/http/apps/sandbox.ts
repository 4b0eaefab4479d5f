import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { AppError } from '../../../base/errors.ts';
import { log } from '../../../base/log.ts';
import { savedPort } from '../../../store/meta.ts';
import type { Store } from '../../../store/store.ts';
import type { Services } from '../../services.ts';
import { relayDocument } from './documents.ts';
import { appPolicy, EMPTY_POLICY, isFramable, relayPolicy } from './policy.ts';
import { StoredPages } from './stored-pages.ts';
import { WaitingPages } from './waiting-pages.ts';
import { wildcardOf } from './wildcard.ts';
import type { Wildcard } from './wildcard.ts';

const LOOPBACK = '127.0.0.1';
const RELAY = 'relay';

/** A key may be too long for a host name, or hold characters that one cannot. */
function nameOf(extension: string): string {
  return `app-${createHash('sha256').update(extension).digest('hex').slice(0, 32)}`;
}

/**
 * Serves apps and nothing else. For a team that is at a wildcard host, through any node. Otherwise
 * it is on a loopback port of its own, which opens with the first app: browsers take `*.localhost`
 * for this machine and for a secure context, with no certificate.
 */
export class Sandbox implements Disposable {
  readonly #store: Store;
  readonly #apiPort: () => number;
  readonly #wildcard: Wildcard | undefined;
  readonly #pages: WaitingPages | StoredPages;
  readonly #server: Server = createServer((request, response) => this.#serve(request, response));
  #port: Promise<number> | undefined;

  constructor({ store, config }: Pick<Services, 'store' | 'config'>, apiPort: () => number) {
    this.#store = store;
    this.#apiPort = apiPort;
    this.#wildcard = wildcardOf(config.env);
    this.#pages = this.#wildcard ? new StoredPages(store) : new WaitingPages();
    // Node's own error replies would have no policy.
    this.#server.on('clientError', (_error, socket) => socket.destroy());
  }

  /** What the window must be allowed to frame, if that is not on loopback. */
  get relaySource(): string | undefined {
    return this.#wildcard && `${this.#wildcard.protocol}//${RELAY}.${this.#wildcard.domain}`;
  }

  /** Takes the requests for the wildcard host, so that the API never answers at an app's origin. */
  before(api: RequestListener): RequestListener {
    const domain = this.#wildcard?.domain.replace(/:\d+$/, '');
    if (!domain) return api;
    return (request, response) =>
      URL.parse(`http://${request.headers.host}`)?.hostname.endsWith(`.${domain}`)
        ? this.#serve(request, response)
        : api(request, response);
  }

  /** Gives the address of a relay that frames this page at the extension's origin. */
  async offerPage(
    extension: string,
    page: { html: string; csp: unknown; query: URLSearchParams },
  ): Promise<string> {
    const policy = appPolicy(page.csp, await this.#ownPorts());
    const address = await this.#offer(nameOf(extension), page.html, policy);
    return this.#offerRelay(`${address}?${page.query}`);
  }

  async offerExternal(url: string): Promise<string> {
    if (isFramable(new URL(url).origin, await this.#ownPorts())) return this.#offerRelay(url);
    throw new AppError('FORBIDDEN', `${url} cannot be shown as an app.`);
  }

  [Symbol.dispose](): void {
    this.#server.close().closeAllConnections();
  }

  #offerRelay(address: string): Promise<string> {
    return this.#offer(RELAY, relayDocument(address), relayPolicy(new URL(address).origin));
  }

  async #offer(name: string, html: string, policy: string): Promise<string> {
    const { protocol = 'http:', domain = `localhost:${await this.#listening()}` } =
      this.#wildcard ?? {};
    const host = `${name}.${domain}`;
    return `${protocol}//${host}${await this.#pages.add({ host, html, policy })}`;
  }

  async #ownPorts(): Promise<number[]> {
    return [this.#apiPort(), ...(this.#wildcard ? [] : [await this.#listening()])];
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

  #serve(request: IncomingMessage, response: ServerResponse): void {
    this.#answer(request, response).catch((error: unknown) => {
      log.error('Serving an app failed', { error });
      response.destroy();
    });
  }

  async #answer(
    { method, headers, url = '' }: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const page =
      method === 'GET' ? await this.#pages.take(headers.host, url.replace(/\?.*/, '')) : undefined;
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
