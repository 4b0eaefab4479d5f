// The OAuth server for MCP clients: open registration, the code flow with PKCE, rotating refresh tokens.
import { generateKeyPairSync } from 'node:crypto';
import Provider, { errors } from 'oidc-provider';
import type { Configuration } from 'oidc-provider';
import { log } from '../../base/log.ts';
import type { Store } from '../../store/store.ts';
import { stillStands } from '../credentials.ts';
import { OAuthRecords } from './records.ts';
import { isMcpPath, MCP_SCOPE } from './tokens.ts';

export const REQUEST_COOKIE = 'goosefactory_oauth';

const MINUTE = 60;
const GRANT_SECONDS = 30 * 24 * 60 * MINUTE;
const OFF = { enabled: false };

function features(origin: string): Configuration['features'] {
  return {
    devInteractions: OFF,
    dPoP: OFF,
    pushedAuthorizationRequests: OFF,
    rpInitiatedLogout: OFF,
    userinfo: OFF,
    registration: { enabled: true, issueRegistrationAccessToken: false },
    revocation: {
      enabled: true,
      allowedPolicy: (_context, client, token) => token.clientId === client.clientId,
    },
    resourceIndicators: {
      enabled: true,
      defaultResource: (_context, _client, granted) => granted ?? `${origin}/mcp`,
      useGrantedResource: () => true,
      getResourceServerInfo(_context, resource) {
        if (!resource.startsWith(origin) || !isMcpPath(resource.slice(origin.length))) {
          throw new errors.InvalidTarget(`The resource must be an MCP server at ${origin}.`);
        }
        return { scope: MCP_SCOPE, audience: resource, accessTokenFormat: 'opaque' };
      },
    },
  };
}

export function createProvider(store: Store, origin: string, cookieKey: string): Provider {
  // The library wants a key for ID tokens. None is issued, so nodes need not share it.
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const provider = new Provider(origin, {
    adapter: (model) => new OAuthRecords(store, model, () => new errors.InvalidGrant('used twice')),
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    features: features(origin),
    routes: {
      authorization: '/oauth/authorize',
      token: '/oauth/token',
      registration: '/oauth/register',
      revocation: '/oauth/revoke',
      jwks: '/oauth/jwks',
    },
    scopes: [MCP_SCOPE],
    responseTypes: ['code'],
    clientAuthMethods: ['none', 'client_secret_basic', 'client_secret_post'],
    // As a native client it may return to a loopback port, to https, or to an editor's own scheme.
    clientDefaults: { application_type: 'native', id_token_signed_response_alg: 'ES256' },
    pkce: { required: () => true },
    cookies: { keys: [cookieKey], names: { interaction: REQUEST_COOKIE } },
    interactions: { url: (_context, { uid }) => `/#/authorize/${uid}` },
    findAccount: async (_context, accountId, token) =>
      (await stillStands(store.db, token && 'grantId' in token ? token.grantId : undefined))
        ? { accountId, claims: () => ({ sub: accountId }) }
        : undefined,
    expiresWithSession: () => false,
    issueRefreshToken: (_context, client) => client.grantTypeAllowed('refresh_token'),
    rotateRefreshToken: true,
    clientBasedCORS: () => false,
    ttl: {
      AccessToken: 60 * MINUTE,
      Interaction: 15 * MINUTE,
      Session: MINUTE,
      Grant: GRANT_SECONDS,
      RefreshToken: GRANT_SECONDS,
    },
    // A registration may name URLs, and a stranger must not make us fetch them.
    fetch: () => Promise.reject(new Error('This server fetches nothing for a client.')),
    renderError(context, { error, error_description: cause }) {
      context.type = 'text/plain';
      context.body = `This sign-in cannot go on: ${cause ?? error}.\nStart it again from your MCP client.`;
    },
  });
  // We tell it the origin in the headers of a proxy.
  provider.proxy = true;
  provider.on('server_error', (_context, error) => log.error('An OAuth request failed', { error }));
  return provider;
}
