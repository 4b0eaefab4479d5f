import { auth, extractWWWAuthenticateParams } from '@modelcontextprotocol/client';
import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { SignInNeeded } from '../session.ts';
import type { Services } from '../session.ts';
import { readCredentials } from './credentials.ts';
import type { Credentials } from './credentials.ts';
import type { Endpoint } from './endpoint.ts';
import type { Fetch } from '../../base/network/fetch.ts';
import { OAuthProvider } from './oauth-provider.ts';

/** By refresh token, for all connections: servers revoke a sign-in whose token is used twice. */
const refreshing = new Map<string, Promise<void>>();

/** Sends the stored token and renews it. When that is not enough, it rejects with `SignInNeeded`. */
export function authorizedFetch(endpoint: Endpoint, services: Services): Fetch {
  const { spec } = endpoint;
  const read = (): Promise<Credentials> => readCredentials(spec, services.secrets);
  const hasOwnKey = Object.keys(spec.headers).some((name) => /^authorization$/i.test(name));

  /** The credentials to use in place of `stale`. */
  async function renew(stale: Credentials, metadataUrl?: URL): Promise<Credentials> {
    const stored = await read();
    const token = stored.tokens?.refresh_token;
    if (!token || stored.tokens?.access_token !== stale.tokens?.access_token) return stored;
    const run = refreshing.get(token) ?? refresh(endpoint, services, stored, metadataUrl);
    refreshing.set(token, run);
    await run.finally(() => refreshing.delete(token));
    return read();
  }

  return async (url, init) => {
    const send = ({ tokens }: Credentials): Promise<Response> => {
      const headers = new Headers(init?.headers);
      if (tokens) headers.set('authorization', `Bearer ${tokens.access_token}`);
      return endpoint.fetch(url, { ...init, headers });
    };
    if (hasOwnKey) return endpoint.fetch(url, init);
    let used = await read();
    const hasEnded = used.expiresAt !== undefined && used.expiresAt < Date.now();
    if (hasEnded) used = await renew(used);
    let response = await send(used);
    if (response.status === 401 && !hasEnded) {
      const renewed = await renew(used, extractWWWAuthenticateParams(response).resourceMetadataUrl);
      if (renewed.tokens && renewed.tokens.access_token !== used.tokens?.access_token) {
        await response.body?.cancel();
        response = await send(renewed);
      }
    }
    return refuseIfUnauthorized(response);
  };
}

async function refuseIfUnauthorized(response: Response): Promise<Response> {
  if (response.status !== 401 && response.status !== 403) return response;
  const { error, scope, resourceMetadataUrl } = extractWWWAuthenticateParams(response);
  if (response.status === 403 && error !== 'insufficient_scope') return response;
  await response.body?.cancel();
  const wider = `It needs more access (${scope}). Sign in again, on the Extensions page.`;
  const message = response.status === 403 && scope ? wider : undefined;
  throw new SignInNeeded({ scope, resourceMetadataUrl }, message);
}

async function refresh(
  endpoint: Endpoint,
  services: Services,
  stored: Credentials,
  metadataUrl: URL | undefined,
): Promise<void> {
  try {
    await auth(new OAuthProvider(endpoint, services, stored.redirectUrl ?? ''), {
      serverUrl: endpoint.url,
      resourceMetadataUrl: metadataUrl ?? URL.parse(stored.resourceMetadataUrl ?? '') ?? undefined,
      fetchFn: endpoint.authFetch,
    });
  } catch (error) {
    // The request then meets a 401, and the person is asked to sign in.
    log.warn(`The sign-in of ${endpoint.spec.key} was not renewed`, { cause: messageOf(error) });
  }
}
