import type { IncomingHttpHeaders } from 'node:http';
import type { Actor } from '../../../contracts/identity.ts';
import type { Config } from '../../config/config.ts';
import type { Authenticator } from '../../identity/authenticator.ts';
import type { Exchange } from './context.ts';
import { RateLimiter } from './rate-limit.ts';

const DEFAULT_PER_MINUTE = 1000;
/** A window makes many small requests for one person's click. */
const SIGNED_IN_FACTOR = 10;
const LOGINS_PER_MINUTE = 20;

export function credentialIn(headers: IncomingHttpHeaders): string | undefined {
  return (
    headers['x-api-key']?.toString() ?? /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
  );
}

/** Says who a request is from, and holds them to their rate. */
export class Door {
  readonly #authenticator: Authenticator;
  readonly #limit: number;
  readonly #limiter = new RateLimiter();

  constructor(authenticator: Authenticator, { env }: Config) {
    this.#authenticator = authenticator;
    this.#limit = Number(env.GOOSEFACTORY_RATE_LIMIT) || DEFAULT_PER_MINUTE;
  }

  async admit(
    exchange: Exchange,
    credential = credentialIn(exchange.env.incoming.headers),
  ): Promise<Actor> {
    const actor = await this.#authenticator.authenticate(credential);
    const limit = this.#limit * (credential?.startsWith('gfk_') ? 1 : SIGNED_IN_FACTOR);
    exchange.set('rateLimit', this.#limiter.take(actor.credentialId ?? actor.id, limit));
    return actor;
  }

  /** Only a password can be guessed. */
  admitStranger(exchange: Exchange): undefined {
    const isLogin = exchange.req.path.endsWith('/login');
    if (isLogin)
      this.#limiter.take(`login ${exchange.env.incoming.socket.remoteAddress}`, LOGINS_PER_MINUTE);
  }
}
