// A company's sign-in service: a real OpenID provider on loopback, which signs in `provider.person`.
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

/** Follows redirects as a browser does, with cookies, until the address is one that `isEnd` likes. */
export function createBrowser() {
  const jar = new Map();
  const cookie = () => Array.from(jar, (pair) => pair.join('=')).join('; ');
  async function follow(address, isEnd) {
    let url = new URL(address);
    while (!isEnd(url)) {
      const response = await fetch(url, { redirect: 'manual', headers: { cookie: cookie() } });
      for (const line of response.headers.getSetCookie())
        jar.set(...line.split(';')[0].split(/=(.*)/, 2));
      if (!response.headers.has('location')) throw new Error(await response.text());
      url = new URL(response.headers.get('location'), url);
    }
    return url;
  }
  return { cookie, follow };
}

export async function startIdentityProvider() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const client = { client_id: 'factory', client_secret: 'the secret of the factory' };
  const service = {
    person: undefined,
    env: {
      GOOSEFACTORY_OIDC_ISSUER: issuer,
      GOOSEFACTORY_OIDC_CLIENT_ID: client.client_id,
      GOOSEFACTORY_OIDC_CLIENT_SECRET: client.client_secret,
      GOOSEFACTORY_OIDC_NAME: 'Example ID',
    },
    /** Registers the product, once its address is known. */
    admit(origin) {
      const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
      const provider = new Provider(issuer, {
        clients: [{ ...client, redirect_uris: [`${origin}/`] }],
        jwks: { keys: [privateKey.export({ format: 'jwk' })] },
        cookies: { keys: ['for the cookies of the test'] },
        claims: { email: ['email', 'email_verified'], profile: ['name'] },
        features: { devInteractions: { enabled: false } },
        pkce: { required: () => true },
        ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
        findAccount: (_context, accountId) => ({ accountId, claims: () => service.person }),
      });
      server.on('request', async (request, response) => {
        if (!request.url.startsWith('/interaction/')) return provider.callback()(request, response);
        const accountId = service.person.sub;
        const grant = new provider.Grant({ accountId, clientId: client.client_id });
        grant.addOIDCScope('openid email profile');
        const result = { login: { accountId }, consent: { grantId: await grant.save() } };
        return provider.interactionFinished(request, response, result);
      });
    },
    close: () => void server.close().closeAllConnections(),
  };
  return service;
}
