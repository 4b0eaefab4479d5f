import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { StreamableHTTPClientTransport, UnauthorizedError } from '@modelcontextprotocol/client';
import { expect, onTestFinished, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { createBrowser } from '../../../../e2e/support/identity-provider.ts';
import { connectClient } from '../../../../e2e/support/pipelines.ts';
import { startTeam } from '../../../../e2e/support/team.ts';

const REDIRECT = 'http://127.0.0.1:1/back';

/** Two nodes behind a proxy that sends each request to the other one. */
async function startBalancedTeam() {
  let turn = 0;
  const proxy = createServer((incoming, outgoing) => {
    const { url } = turn++ % 2 ? team : team.second;
    const passed = request(
      url + incoming.url,
      { method: incoming.method, headers: incoming.headers },
      (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(passed.on('error', () => outgoing.destroy()));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void proxy.close().closeAllConnections());
  await once(proxy, 'listening');
  const origin = `http://127.0.0.1:${proxy.address().port}`;
  const team = await startTeam({
    nodes: 2,
    hasWorker: false,
    env: { GOOSEFACTORY_PUBLIC_URL: origin },
  });
  return { ...team, origin };
}

function createAuthProvider() {
  const kept = {};
  return {
    kept,
    redirectUrl: REDIRECT,
    clientMetadata: {
      client_name: 'An editor',
      redirect_uris: [REDIRECT],
      grant_types: ['authorization_code', 'refresh_token'],
      token_endpoint_auth_method: 'none',
    },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: (state) => void (kept.discovery = state),
    redirectToAuthorization: (url) => void (kept.url = url),
  };
}

test('an MCP client registers and signs in through any node, for one server, until that is revoked', async () => {
  const team = await startBalancedTeam();
  const { origin } = team;
  const person = await team.join('operator');
  const api = apiAt(origin, person.api.key);
  const browser = createBrowser();

  async function signIn(path, answer) {
    const authProvider = createAuthProvider();
    const transport = () =>
      new StreamableHTTPClientTransport(new URL(origin + path), { authProvider });
    const connect = () => connectClient(transport(), { versionNegotiation: { mode: 'auto' } });
    const refused = transport();
    await expect(connectClient(refused)).rejects.toThrow(UnauthorizedError);
    const { hash } = await browser.follow(
      authProvider.kept.url,
      ({ pathname }) => pathname === '/',
    );
    const consent = hash.replace('#/authorize', '/v1/consents');
    // In a browser other than the one that began it.
    await expect(api.post(consent, { answer })).rejects.toMatchObject({ status: 404 });
    const init = {
      method: 'POST',
      headers: { cookie: browser.cookie() },
      body: JSON.stringify({ answer }),
    };
    const { data } = await (await api.fetch(consent, init)).json();
    const { searchParams } = await browser.follow(data.url, ({ href }) =>
      href.startsWith(REDIRECT),
    );
    if (searchParams.has('code')) await refused.finishAuth(searchParams);
    return { kept: authProvider.kept, connect, searchParams };
  }
  const statusAt = async (path, { tokens }) => {
    const headers = { authorization: `Bearer ${tokens.access_token}` };
    const body = '{"method":"tools/call"}';
    return (await fetch(origin + path, { method: 'POST', headers, body })).status;
  };
  const grant = async ({ client: { client_id } }, fields) => {
    const body = new URLSearchParams({ client_id, ...fields });
    return (await fetch(`${origin}/oauth/token`, { method: 'POST', body })).json();
  };
  const create = { name: 'factory_create_pipeline', arguments: { name: 'Shop', platform: 'shop' } };

  const { kept, connect } = await signIn('/mcp', 'allow');
  await (await connect()).callTool(create);
  expect(await api.get('/v1/pipelines')).toMatchObject([{ createdBy: person.id }]);
  const deployed = '/servers/shop/staging/mcp';
  expect([await statusAt(deployed, kept), await statusAt('/v1/chats', kept)]).toEqual([401, 401]);

  const { refresh_token } = kept.tokens;
  kept.tokens.access_token = 'expired';
  await (await connect()).listTools();
  expect(kept.tokens.refresh_token).not.toBe(refresh_token);
  expect((await grant(kept, { grant_type: 'refresh_token', refresh_token })).error).toBe(
    'invalid_grant',
  );
  expect(await statusAt('/mcp', kept)).toBe(401);

  const reader = await signIn('/mcp', 'allow_reading');
  expect((await (await reader.connect()).callTool(create)).content[0].text).toContain(
    'needs the scope',
  );
  const [{ id, name }] = await api.get('/v1/auth/sign-ins');
  expect(name).toBe('An editor, at /mcp');
  await api.delete(`/v1/auth/sign-ins/${id}`);
  expect(await statusAt('/mcp', reader.kept)).toBe(401);
  const renewal = { grant_type: 'refresh_token', refresh_token: reader.kept.tokens.refresh_token };
  expect((await grant(reader.kept, renewal)).error).toBe('invalid_grant');

  expect((await signIn('/mcp', 'deny')).searchParams.get('error')).toBe('access_denied');
  const atServer = await signIn(deployed, 'allow');
  // It is let in, and finds that nothing is deployed.
  expect([await statusAt(deployed, atServer.kept), await statusAt('/mcp', atServer.kept)]).toEqual([
    404, 401,
  ]);
  atServer.kept.url.searchParams.delete('code_challenge');
  atServer.kept.url.searchParams.delete('code_challenge_method');
  const withoutPkce = await browser.follow(atServer.kept.url, ({ href }) =>
    href.startsWith(REDIRECT),
  );
  expect(withoutPkce.searchParams.get('error')).toBe('invalid_request');
});
