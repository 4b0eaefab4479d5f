import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import { deviceOf } from '../../../contracts/device-name.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { AppError } from '../../base/errors.ts';
import type { Authenticator } from '../../identity/authenticator.ts';
import { actorOfOAuthToken, MCP_SCOPE } from '../../identity/oauth/tokens.ts';
import { watchStanding } from '../../identity/standing.ts';
import { publicUrlOf } from '../../store/meta.ts';
import type { Store } from '../../store/store.ts';
import type { Services } from '../services.ts';
import type { Exchange } from './context.ts';
import { RateLimiter } from './rate-limit.ts';

export const RESOURCE_METADATA = '/.well-known/oauth-protected-resource';

const DEFAULT_PER_MINUTE = 1000;
/** A window makes many small requests for one person's click. */
const SIGNED_IN_FACTOR = 10;

/** Where a request comes from, before anyone is known. */
export interface Caller {
  /** An IPv4 address, or the /64 of an IPv6 one, since one machine has all of that. */
  network: string;
  /** What it knows this server as. */
  origin: string;
  /** Such as "Firefox on Linux". */
  device: string | null;
  cookies: string;
}

export function credentialIn(headers: IncomingHttpHeaders): string | undefined {
  return (
    headers['x-api-key']?.toString() ?? /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
  );
}

function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/, '');
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.slice(0, 4).join(':');
}

/** Says who a request is from, and holds them to their rate. */
export class Door {
  readonly authenticator: Authenticator;
  readonly #store: Store;
  readonly #limit: number;
  readonly #behindProxy: boolean;
  readonly #limiter = new RateLimiter();

  constructor(authenticator: Authenticator, { config, store }: Services, behindProxy: boolean) {
    this.authenticator = authenticator;
    this.#store = store;
    this.#limit = Number(config.env.GOOSEFACTORY_RATE_LIMIT) || DEFAULT_PER_MINUTE;
    this.#behindProxy = behindProxy;
  }

  async admit(
    exchange: Exchange,
    credential = credentialIn(exchange.env.incoming.headers),
  ): Promise<Actor> {
    const actor = await this.authenticator.authenticate(credential);
    return this.#count(exchange, actor, credential?.startsWith('gfk_') ? 1 : SIGNED_IN_FACTOR);
  }

  /** At an MCP server an OAuth token does too, and a refusal says where to get one. */
  admitMcpClient(exchange: Exchange): Promise<Actor> {
    const admitted = this.#mcpClientOf(exchange).catch(async (error: unknown) => {
      if (!(error instanceof AppError) || error.code !== 'UNAUTHORIZED') throw error;
      const origin = await this.originOf(this.callerOf(exchange.env.incoming));
      const metadata = URL.parse(origin + RESOURCE_METADATA + exchange.req.path)?.href;
      exchange.set('challenge', `Bearer resource_metadata="${metadata}", scope="${MCP_SCOPE}"`);
      throw error;
    });
    return this.whileStanding(exchange, admitted);
  }

  /** Where people and clients reach us: the public address, or else the one that was used. */
  async originOf({ origin }: Caller): Promise<string> {
    return (await publicUrlOf(this.#store.db)) ?? origin;
  }

  /** For a reply that may stream for long. It is cut when its key, sign-in or user is revoked. */
  whileStanding({ env: { outgoing } }: Exchange, admitted: Promise<Actor>): Promise<Actor> {
    if (!outgoing.closed)
      outgoing.once(
        'close',
        watchStanding(this.#store, admitted, () => outgoing.destroy()),
      );
    return admitted;
  }

  /** Wrong passwords have a tighter limit of their own, in the store. */
  admitStranger(exchange: Exchange): undefined {
    this.#limiter.take(
      `from ${this.callerOf(exchange.env.incoming).network}`,
      this.#limit * SIGNED_IN_FACTOR,
    );
  }

  callerOf({ headers, socket }: IncomingMessage): Caller {
    // A proxy adds its word to the end. What comes before is the client's own claim.
    const forwarded = (name: string): string | undefined =>
      this.#behindProxy
        ? headers[`x-forwarded-${name}`]?.toString().split(',').at(-1)?.trim()
        : undefined;
    const scheme = forwarded('proto') ?? ('encrypted' in socket ? 'https' : 'http');
    return {
      network: networkOf(forwarded('for')?.slice(0, 64) ?? socket.remoteAddress ?? ''),
      origin: `${scheme}://${forwarded('host') ?? headers.host}`,
      device: deviceOf(headers['user-agent']),
      cookies: headers.cookie ?? '',
    };
  }

  async #mcpClientOf(exchange: Exchange): Promise<Actor> {
    const token = credentialIn(exchange.env.incoming.headers);
    const mayBeOAuth = token && !/^gfk_|\./.test(token);
    const actor = mayBeOAuth && (await actorOfOAuthToken(this.#store, token, exchange.req.path));
    return actor ? this.#count(exchange, actor, 1) : this.admit(exchange);
  }

  #count(exchange: Exchange, actor: Actor, factor: number): Actor {
    exchange.set(
      'rateLimit',
      this.#limiter.take(actor.credentialId ?? actor.id, this.#limit * factor),
    );
    return actor;
  }
}
