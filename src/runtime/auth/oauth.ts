import { createHash } from 'node:crypto';
import { messageOf, Refusal } from '../errors.ts';
import { log } from '../log.ts';
import { keepSecret } from '../secrets.ts';
import type { Settings } from '../settings.ts';
import type { Api, OauthScheme } from '../types.ts';
import { OauthClient, OauthError } from './oauth-client.ts';
import { readTokens, saveTokens, tokenFile, type Tokens } from './token-file.ts';

const isFresh = ({ accessToken, expiresAt = Infinity }: Tokens): boolean =>
  accessToken !== undefined && expiresAt > Date.now();

/** Keeps an access token at hand: a given one, one from `login`, a refreshed one or the client's own. */
export class OauthSession {
  readonly #client: OauthClient;
  readonly #scheme: OauthScheme;
  readonly #file: string;
  readonly #seed: string | undefined;
  #tokens: Tokens;
  #renewal: Promise<Tokens> | undefined;

  constructor(api: Api, settings: Settings, scheme: OauthScheme) {
    this.#client = new OauthClient(api, settings, scheme);
    this.#scheme = scheme;
    this.#file = tokenFile(api.name, settings.env);
    const refreshToken = this.#client.setting('API_REFRESH_TOKEN');
    this.#seed = refreshToken && createHash('sha256').update(refreshToken).digest('hex');
    this.#tokens = { accessToken: this.#client.setting('API_TOKEN'), refreshToken };
  }

  /** Read each time, since `login` or another process may have written newer ones. */
  #stored(): Tokens | undefined {
    const stored = readTokens(this.#file, this.#client.storeKey);
    if (!stored || (this.#seed && stored.seed !== this.#seed)) return undefined;
    for (const token of [stored.accessToken, stored.refreshToken]) keepSecret(token ?? '');
    return stored;
  }

  #hasOwnGrant(): boolean {
    const { clientCredentials, discoveryUrl } = this.#scheme;
    const isOffered = clientCredentials || discoveryUrl || this.#client.setting('API_TOKEN_URL');
    return Boolean(isOffered && this.#client.setting('API_CLIENT_SECRET'));
  }

  #canRenew(): boolean {
    return Boolean(this.#tokens.refreshToken || this.#hasOwnGrant() || this.#stored());
  }

  isSet(): boolean {
    return this.#tokens.accessToken !== undefined || this.#canRenew();
  }

  expire(): boolean {
    if (!this.#canRenew()) return false;
    this.#tokens = { ...this.#tokens, expiresAt: 0 };
    return true;
  }

  /** Calls that arrive together share one renewal, since a refresh token may work only once. */
  async token(): Promise<string> {
    if (!isFresh(this.#tokens)) {
      this.#renewal ??= this.#renew().finally(() => (this.#renewal = undefined));
      this.#tokens = await this.#renewal;
    }
    return this.#tokens.accessToken ?? '';
  }

  async #renew(): Promise<Tokens> {
    const stored = this.#stored();
    if (stored && isFresh(stored) && stored.accessToken !== this.#tokens.accessToken) return stored;
    const refreshToken = stored?.refreshToken ?? this.#tokens.refreshToken;
    let cause = 'The sign-in has run out.';
    if (refreshToken) {
      try {
        return this.#keep(
          await this.#client.grant({ grant_type: 'refresh_token', refresh_token: refreshToken }),
        );
      } catch (error) {
        if (!(error instanceof OauthError)) throw error;
        cause = error.message;
      }
    }
    if (!this.#hasOwnGrant())
      throw new Refusal(`${cause} The server's owner must run its login command.`);
    const own = { grant_type: 'client_credentials' };
    return this.#client.grant({ ...own, ...this.#client.scope }).catch((error: unknown) => {
      // A client seldom has every scope of an API. Asking for none gives those that it has.
      if (error instanceof OauthError && error.reason === 'invalid_scope')
        return this.#client.grant(own);
      throw error;
    });
  }

  #keep(tokens: Tokens): Tokens {
    try {
      saveTokens(this.#file, this.#client.storeKey, { ...tokens, seed: this.#seed });
    } catch (error) {
      log('warn', 'tokens_not_saved', { message: messageOf(error) });
    }
    return tokens;
  }
}
