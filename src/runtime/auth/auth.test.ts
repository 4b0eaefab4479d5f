import { spawn } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import {
  openapi,
  startApi,
  startGenerated,
  takes,
  textOf,
} from '../../../e2e/support/generated.ts';

const KEYS = {
  head: { type: 'apiKey', in: 'header', name: 'X-Key' },
  query: { type: 'apiKey', in: 'query', name: 'key' },
  jar: { type: 'apiKey', in: 'cookie', name: 'sid' },
  token: { type: 'http', scheme: 'bearer' },
};
const ALL = {
  API_KEY: 'head/secret',
  API_KEY_QUERY: 'query+secret',
  API_KEY_JAR: 'jar-secret',
  API_TOKEN: 'token-secret',
};
const secured = (securitySchemes, security, more?) =>
  openapi(
    {
      '/a': { get: { operationId: 'read' }, post: { operationId: 'write', ...takes({}) } },
      ...more,
    },
    { components: { securitySchemes }, security },
  );
const everyKey = secured(KEYS, [{ head: [], query: [], jar: [], token: [] }]);
const oauth = (flows) => secured({ main: { type: 'oauth2', flows } }, [{ main: ['read'] }]);
const formOf = ({ body }) => Object.fromEntries(new URLSearchParams(body));

test('the first alternative that is set is sent, and a public operation gets none', async () => {
  const description = secured(KEYS, [{ head: [], jar: [] }, { token: [] }], {
    '/open': { get: { operationId: 'open', security: [] } },
  });
  await using server = await startGenerated(description, {
    env: { API_KEY: 'half-of-it', API_TOKEN: 'token-secret' },
  });
  const { headers } = await server.sent('read');
  expect([headers.authorization, headers['x-key']]).toEqual(['Bearer token-secret', undefined]);
  expect((await server.sent('open')).headers.authorization).toBeUndefined();
});

test('a refusal names the variables that are not set', async () => {
  await using server = await startGenerated(secured(KEYS, [{ query: [] }, { token: [] }]), {
    reply: () => ({ status: 401 }),
  });
  expect(textOf(await server.call('read'))).toMatch(/HTTP 401[^]*set API_KEY_QUERY, or API_TOKEN/);
});

test('credentials follow a redirect within the origin, and never to another', async () => {
  using other = await startApi();
  const reply = ({ path, url }) => ({
    status: 307,
    headers: { location: path === '/a' ? '/b' : `${other.origin}${url}&sig=1` },
  });
  await using server = await startGenerated(everyKey, {
    reply,
    env: { ...ALL, API_HEADERS: '{"X-Tenant":"acme"}' },
  });
  await server.call('read');
  expect(server.requests[1]).toMatchObject({
    url: '/b?key=query%2Bsecret',
    headers: { 'x-key': 'head/secret', cookie: 'sid=jar-secret', 'x-tenant': 'acme' },
  });
  expect(other.requests[0].url).toBe('/b?sig=1');
  expect(JSON.stringify(other.requests[0].headers)).not.toMatch(/secret|acme/);
});

test('a credential that the API echoes is in no result and no log', async () => {
  const reply = ({ method, url, headers }) => ({
    status: method === 'GET' ? 200 : 400,
    body: JSON.stringify({ url, headers }).replaceAll('/', '\\/').replaceAll('-', '\\u002d'),
  });
  await using server = await startGenerated(everyKey, {
    reply,
    env: { ...ALL, LOG_LEVEL: 'debug' },
  });
  const results = JSON.stringify([
    await server.call('read'),
    await server.call('write', { body: {} }),
  ]);
  await expect.poll(server.log).toMatch(/"tool":"write"/);
  expect(results).toContain('[redacted]');
  expect(results + server.log()).not.toContain('secret');
});

test('the hook signs the request as it is sent', async () => {
  const hook = `import { createHmac } from 'node:crypto';
    export function signRequest({ url, headers, body }) {
      headers['x-sig'] = createHmac('sha256', process.env.SIGNING_KEY).update(url.search + body).digest('hex');
    }`;
  await using server = await startGenerated(everyKey, {
    env: ALL,
    files: { 'hooks.mjs': hook, '.env': 'SIGNING_KEY=k' },
  });
  const { headers } = await server.sent('write', { body: { a: 1 } });
  expect(headers['x-sig']).toBe(
    createHmac('sha256', 'k').update('?key=query%2Bsecret{"a":1}').digest('hex'),
  );
});

test('client credentials are traded once for calls that come together, and again when refused', async () => {
  let [issued, valid] = [0, 'access-1'];
  const reply = ({ path, headers }) => {
    if (path === '/token')
      return { body: { access_token: `access-${++issued}`, expires_in: 3600 } };
    return { status: headers.authorization === `Bearer ${valid}` ? 200 : 401 };
  };
  const env = { API_CLIENT_ID: 'me', API_CLIENT_SECRET: 'p@ss word' };
  await using server = await startGenerated(oauth({ clientCredentials: { tokenUrl: '/token' } }), {
    reply,
    env,
  });
  await Promise.all([1, 2, 3].map(() => server.call('read')));
  expect(issued).toBe(1);
  expect(formOf(server.requests[0])).toEqual({ grant_type: 'client_credentials', scope: 'read' });
  expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa('me:p%40ss%20word')}`);
  valid = 'access-2';
  expect((await server.call('read')).isError).toBeUndefined();
  expect(issued).toBe(2);
});

test('a client that lacks some scopes gets a token for those that it has', async () => {
  const reply = (request) =>
    formOf(request).scope
      ? { status: 400, body: { error: 'invalid_scope' } }
      : { body: { access_token: 'narrow' } };
  const env = { API_CLIENT_ID: 'me', API_CLIENT_SECRET: 'password' };
  await using server = await startGenerated(oauth({ clientCredentials: { tokenUrl: '/token' } }), {
    reply,
    env,
  });
  await server.call('read');
  expect(server.requests.at(-1).headers.authorization).toBe('Bearer narrow');
});

async function logIn(server, flags, onLine) {
  const env = {
    API_BASE_URL: server.origin,
    API_CLIENT_ID: 'me',
    API_TOKEN_FILE: join(server.project.path, 'tokens.json'),
  };
  const child = spawn(process.execPath, [server.project.entry, 'login', ...flags], { env });
  createInterface(child.stdout).on('line', onLine);
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(statSync(env.API_TOKEN_FILE).mode & 0o077).toBe(0);
}

test('login trades a code with PKCE, and the server goes on from each rotated refresh token', async () => {
  let issued = 0;
  const reply = ({ path }) =>
    path === '/token'
      ? {
          body: {
            access_token: `access-${++issued}`,
            refresh_token: `refresh-${issued}`,
            expires_in: 0,
          },
        }
      : {};
  const description = oauth({
    authorizationCode: { authorizationUrl: '/authorize', tokenUrl: '/token' },
  });
  await using server = await startGenerated(description, { reply, env: { API_CLIENT_ID: 'me' } });
  let asked;
  await logIn(server, [], async (line) => {
    if (!line.startsWith('http')) return;
    asked = Object.fromEntries(new URL(line).searchParams);
    await fetch(`${asked.redirect_uri}?code=forged&state=wrong`);
    await fetch(`${asked.redirect_uri}?code=granted&state=${asked.state}`);
  });
  const { code, code_verifier: verifier } = formOf(server.requests[0]);
  expect([code, createHash('sha256').update(verifier).digest('base64url')]).toEqual([
    'granted',
    asked.code_challenge,
  ]);
  await server.call('read');
  await server.call('read');
  const steps = server.requests
    .slice(1)
    .map((each) => formOf(each).refresh_token ?? each.headers.authorization);
  expect(steps).toEqual(['refresh-1', 'Bearer access-2', 'refresh-2', 'Bearer access-3']);
});

test('login shows a device code and waits until it is entered', async () => {
  let polls = 0;
  const reply = ({ path }) => {
    if (path === '/device')
      return {
        body: {
          device_code: 'd',
          user_code: 'WXYZ',
          verification_uri: 'http://localhost/enter',
          interval: 0.01,
        },
      };
    if (path !== '/token') return {};
    return ++polls < 3
      ? { status: 400, body: { error: 'authorization_pending' } }
      : { body: { access_token: 'by-device' } };
  };
  await using server = await startGenerated(
    oauth({ deviceAuthorization: { deviceAuthorizationUrl: '/device', tokenUrl: '/token' } }),
    { reply },
  );
  const lines: string[] = [];
  await logIn(server, ['--device'], (line) => lines.push(line));
  expect(lines[0]).toBe('Open http://localhost/enter and enter the code WXYZ');
  expect((await server.sent('read')).headers.authorization).toBe('Bearer by-device');
});
