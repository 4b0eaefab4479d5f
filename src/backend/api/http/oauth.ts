// How an MCP client finds the OAuth server, and reaches it. The library loads with the first one.
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type Provider from 'oidc-provider';
import { AppError } from '../../base/errors.ts';
import { countAttempt } from '../../identity/login-limits.ts';
import { isMcpPath, MCP_SCOPE } from '../../identity/oauth/tokens.ts';
import type { Store } from '../../store/store.ts';
import type { App, Exchange } from './context.ts';
import { RESOURCE_METADATA } from './door.ts';
import type { Caller, Door } from './door.ts';

/** With no public address, each name that we are reached by is an issuer. */
const MAX_ISSUERS = 8;
/** What a stranger can make us store, from one network in 15 minutes. */
const LIMITS: Record<string, number> = { '/oauth/register': 60, '/oauth/authorize': 300 };

export class OAuthEntrance {
  readonly #store: Store;
  readonly #door: Door;
  readonly #providers = new Map<string, Provider>();

  constructor(store: Store, door: Door) {
    this.#store = store;
    this.#door = door;
  }

  route(app: App): void {
    app.get(`${RESOURCE_METADATA}/*`, async (exchange) => {
      const path = exchange.req.path.slice(RESOURCE_METADATA.length) || '/mcp';
      if (!isMcpPath(path)) throw new AppError('NOT_FOUND', `${path} is no MCP server.`);
      const origin = await this.#door.originOf(this.#door.callerOf(exchange.env.incoming));
      return exchange.json({
        resource: origin + path,
        authorization_servers: [origin],
        scopes_supported: [MCP_SCOPE],
        bearer_methods_supported: ['header'],
      });
    });
    app.get('/.well-known/oauth-authorization-server', (exchange) => this.#pass(exchange));
    app.on(['GET', 'POST'], '/oauth/*', (exchange) => this.#pass(exchange));
  }

  async providerFor(caller: Caller): Promise<Provider> {
    const origin = await this.#door.originOf(caller);
    const { createProvider } = await import('../../identity/oauth/provider.ts');
    const known = this.#providers.get(origin);
    if (known) return known;
    if (this.#providers.size >= MAX_ISSUERS) this.#providers.clear();
    const provider = createProvider(this.#store, origin, this.#door.authenticator.keyFor('oauth'));
    this.#providers.set(origin, provider);
    return provider;
  }

  async #pass(exchange: Exchange): Promise<Response> {
    const { incoming, outgoing } = exchange.env;
    this.#door.admitStranger(exchange);
    const caller = this.#door.callerOf(incoming);
    const provider = await this.providerFor(caller);
    const url = new URL(incoming.url ?? '', provider.issuer);
    // The library's router ignores case and a slash at the end.
    const endpoint = url.pathname.toLowerCase().replace(/\/+$/, '');
    const limit = LIMITS[endpoint];
    if (limit) await countAttempt(this.#store, new Map([[`${endpoint} ${caller.network}`, limit]]));
    // Clients ask for scopes of all sorts, or for none.
    if (endpoint === '/oauth/authorize') url.searchParams.set('scope', MCP_SCOPE);
    const { protocol, host } = new URL(provider.issuer);
    incoming.url = url.pathname + url.search;
    incoming.headers['x-forwarded-proto'] = protocol.slice(0, -1);
    incoming.headers['x-forwarded-host'] = host;
    outgoing.setHeader('X-Content-Type-Options', 'nosniff');
    await provider.callback()(incoming, outgoing);
    return RESPONSE_ALREADY_SENT;
  }
}
