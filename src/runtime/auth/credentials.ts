import { own } from '../json.ts';
import { percentEncode } from '../request/styles.ts';
import { keepSecret } from '../secrets.ts';
import type { Settings } from '../settings.ts';
import type { Api, HttpRequest, Scheme } from '../types.ts';
import { OauthSession } from './oauth.ts';
import { howToSet, variablesOf } from './variables.ts';

function placeKey(scheme: Scheme & { kind: 'apiKey' }, key: string, request: HttpRequest): void {
  const { url, headers } = request;
  if (scheme.in === 'header') {
    headers[scheme.name.toLowerCase()] = key;
  } else if (scheme.in === 'cookie') {
    const value = key.replace(/[^!#-+\--:<-[\]-~]+/g, percentEncode);
    headers.cookie = [headers.cookie, `${scheme.name}=${value}`].filter(Boolean).join('; ');
  } else {
    // `searchParams` would write the other values again, in its own way.
    const start = `${percentEncode(scheme.name)}=`;
    const others = url.search
      .slice(1)
      .split('&')
      .filter((pair) => pair && !pair.startsWith(start));
    url.search = [...others, start + percentEncode(key)].join('&');
  }
}

/** Picks the first of an operation's alternatives whose credentials are all set. */
export class Credentials {
  readonly #api: Api;
  readonly #settings: Settings;
  readonly #sessions = new Map<string, OauthSession>();

  constructor(api: Api, settings: Settings) {
    this.#api = api;
    this.#settings = settings;
    for (const [name, scheme] of Object.entries(api.schemes)) {
      if (scheme.kind === 'oauth')
        this.#sessions.set(name, new OauthSession(api, settings, scheme));
      if (scheme.kind === 'basic' && this.isSet(name)) keepSecret(this.#basic(scheme));
    }
  }

  #values(scheme: Scheme): string[] {
    return variablesOf(scheme).map((name) => this.#settings.env[name] ?? '');
  }

  #basic(scheme: Scheme): string {
    const [username = '', password = ''] = this.#values(scheme);
    // With no password, the name is the key.
    if (!password) keepSecret(username);
    return Buffer.from(`${username}:${password}`).toString('base64');
  }

  isSet(name: string): boolean {
    const scheme = own(this.#api.schemes, name);
    if (!scheme) return false;
    return this.#sessions.get(name)?.isSet() ?? this.#values(scheme).some((value) => value.trim());
  }

  #chosen(security: string[][]): string[] {
    const isSet = (name: string): boolean => this.isSet(name);
    const whole = security.find((names) => names.length > 0 && names.every(isSet));
    // Descriptions often list alternatives as if all were needed, so a part is worth sending.
    return whole ?? security.find((names) => names.some(isSet))?.filter(isSet) ?? [];
  }

  async apply(security: string[][], request: HttpRequest): Promise<void> {
    for (const name of this.#chosen(security)) {
      const scheme = this.#api.schemes[name] as Scheme;
      const value =
        (await this.#sessions.get(name)?.token()) ?? this.#values(scheme)[0]?.trim() ?? '';
      if (scheme.kind === 'apiKey') placeKey(scheme, value, request);
      else if (scheme.kind === 'basic')
        request.headers.authorization = `Basic ${this.#basic(scheme)}`;
      else
        request.headers.authorization = `${(scheme.kind === 'bearer' && scheme.prefix) || 'Bearer'} ${value}`;
    }
  }

  /** Forgets tokens that the API has refused. Says whether new ones can be had. */
  expire(security: string[][]): boolean {
    return this.#chosen(security).filter((name) => this.#sessions.get(name)?.expire()).length > 0;
  }

  /** What to set, if no alternative is complete. */
  missingFor(security: string[][]): string | undefined {
    const named = security.filter((names) => names.length > 0);
    if (named.length === 0 || named.some((names) => names.every((name) => this.isSet(name))))
      return undefined;
    const ways = named.map((names) =>
      names.map((name) => howToSet(this.#api.schemes[name] as Scheme)).join(' and '),
    );
    return `A credential is missing. The server's owner must set ${[...new Set(ways)].join(', or ')}.`;
  }
}
