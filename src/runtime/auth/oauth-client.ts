import { exchange } from '../client/wire.ts';
import { Refusal } from '../errors.ts';
import { isObject, type JsonObject } from '../json.ts';
import { baseUrlOf } from '../request/build.ts';
import { percentEncode } from '../request/styles.ts';
import { keepSecret } from '../secrets.ts';
import type { Settings } from '../settings.ts';
import { shorten } from '../text.ts';
import type { Api, OauthScheme } from '../types.ts';
import type { Tokens } from './token-file.ts';

/** Each address's variable, and its name in an OpenID Connect document. */
const ENDPOINTS = {
  tokenUrl: ['API_TOKEN_URL', 'token_endpoint'],
  refreshUrl: ['API_TOKEN_URL', 'token_endpoint'],
  authorizationUrl: ['API_AUTHORIZATION_URL', 'authorization_endpoint'],
  deviceUrl: ['API_DEVICE_URL', 'device_authorization_endpoint'],
} as const;

type Endpoint = keyof typeof ENDPOINTS;

export class OauthError extends Refusal {
  /** Such as `invalid_grant`. */
  readonly reason: string;

  constructor(status: number, { error, error_description: detail }: JsonObject) {
    const said = [error, detail].filter((part) => typeof part === 'string').join(': ');
    super(`The authorization server refused (HTTP ${status}). ${shorten(said, 300)}`.trim());
    this.reason = String(error);
  }
}

function fieldsOf(body: Buffer): JsonObject {
  try {
    const parsed: unknown = JSON.parse(body.toString());
    return isObject(parsed) ? parsed : {};
  } catch {
    return Object.fromEntries(new URLSearchParams(body.toString()));
  }
}

/** Talks to a scheme's authorization server. It follows no redirect. */
export class OauthClient {
  readonly #api: Api;
  readonly #settings: Settings;
  readonly #scheme: OauthScheme;

  constructor(api: Api, settings: Settings, scheme: OauthScheme) {
    this.#api = api;
    this.#settings = settings;
    this.#scheme = scheme;
  }

  setting(name: string): string | undefined {
    return this.#settings.env[name + this.#scheme.suffix]?.trim() || undefined;
  }

  /** Tokens belong to one client of one API address, and are never offered to another. */
  get storeKey(): string {
    const { baseUrl = this.#api.baseUrl ?? '' } = this.#settings;
    return `${baseUrl} oauth${this.#scheme.suffix}`;
  }

  get scope(): Record<string, string> {
    const scope = this.setting('API_SCOPES') ?? this.#scheme.scopes.join(' ');
    return scope ? { scope } : {};
  }

  #absolute(url: string): URL {
    return URL.canParse(url) ? new URL(url) : new URL(url, baseUrlOf(this.#api, this.#settings));
  }

  async url(endpoint: Endpoint): Promise<URL> {
    const [variable, discovered] = ENDPOINTS[endpoint];
    const { discoveryUrl, tokenUrl, suffix } = this.#scheme;
    let url: unknown = this.setting(variable) ?? this.#scheme[endpoint];
    if (endpoint === 'refreshUrl') url ??= tokenUrl;
    if (!url && discoveryUrl) {
      const request = { method: 'GET', url: this.#absolute(discoveryUrl), headers: {} };
      url = fieldsOf((await exchange(request, this.#settings.timeoutMs)).body)[discovered];
    }
    if (typeof url === 'string') return this.#absolute(url);
    throw new Refusal(
      `The description does not give this OAuth address. Set ${variable}${suffix}.`,
    );
  }

  /** A client with a secret uses Basic, which RFC 6749 demands, and the form if that is refused. */
  async post(endpoint: Endpoint, fields: Record<string, string>): Promise<JsonObject> {
    const url = await this.url(endpoint);
    const [id, secret] = [this.setting('API_CLIENT_ID'), this.setting('API_CLIENT_SECRET')];
    const send = async (extra: Record<string, string>, auth = {}): Promise<JsonObject> => {
      const headers = {
        accept: 'application/json',
        'content-type': 'application/x-www-form-urlencoded',
        ...auth,
      };
      const body = Buffer.from(new URLSearchParams({ ...fields, ...extra }).toString());
      const response = await exchange(
        { method: 'POST', url, headers, body },
        this.#settings.timeoutMs,
      );
      const answer = fieldsOf(response.body);
      if (response.status >= 300 || answer.error) throw new OauthError(response.status, answer);
      return answer;
    };
    if (!id || !secret) return send(id ? { client_id: id } : {});
    const basic = Buffer.from(`${percentEncode(id)}:${percentEncode(secret)}`).toString('base64');
    keepSecret(basic);
    return send({}, { authorization: `Basic ${basic}` }).catch((error: unknown) => {
      const isClientRefused =
        error instanceof OauthError && /client|invalid_request/.test(error.reason);
      if (!isClientRefused) throw error;
      return send({ client_id: id, client_secret: secret });
    });
  }

  async grant(fields: Record<string, string>): Promise<Tokens> {
    const answer = await this.post(fields.refresh_token ? 'refreshUrl' : 'tokenUrl', fields);
    const { access_token: accessToken, refresh_token: renewed } = answer;
    if (typeof accessToken !== 'string')
      throw new Refusal('The authorization server gave no token.');
    const refreshToken = typeof renewed === 'string' ? renewed : fields.refresh_token;
    for (const token of [accessToken, refreshToken ?? '']) keepSecret(token);
    const lifeMs = Number(answer.expires_in) * 1000;
    // Renewed a little early, so that it does not run out on the way.
    const expiresAt = lifeMs >= 0 ? Date.now() + lifeMs - Math.min(lifeMs / 10, 60_000) : undefined;
    return { accessToken, refreshToken, expiresAt };
  }
}
