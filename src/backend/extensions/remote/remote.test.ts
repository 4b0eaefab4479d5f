import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { expect, test } from 'vitest';
import { listen, startHttpServer } from '../../../../e2e/support/mcp/http-server.ts';
import { startOAuthServer } from '../../../../e2e/support/mcp/oauth-server.ts';
import { NEVER, OWNER, scratch, setUp } from '../../../../e2e/support/mcp/rig.ts';

const HI = ['a__echo', { text: 'hi' }];

test('headers are sent with their variables filled in', async () => {
  using server = await startHttpServer('modern');
  const headers = { Authorization: 'Bearer ${TOKEN}', 'X-Team': '$TEAM, $5' };
  const entry = { uri: server.uri, headers, envs: { TEAM: 'geese' }, env_keys: ['TOKEN'] };
  const chat = setUp({ a: entry }, { TOKEN: 'token-for-a' }).openChat();
  expect(await chat.text(...HI)).toBe('hi');
  for (const request of server.requests) {
    expect(request.headers).toMatchObject({
      authorization: 'Bearer token-for-a',
      'x-team': 'geese, $5',
    });
  }
});

test('a server is reached through a Unix socket', async () => {
  using server = await startHttpServer('modern');
  const socket = join(scratch(), 'mcp.sock');
  await using relay = createServer((near) => {
    pipeline(near, connect(Number(new URL(server.uri).port), '127.0.0.1'), near, () => {});
  }).listen(socket);
  await once(relay, 'listening');
  const host = setUp({ a: { uri: 'http://localhost:1/mcp', socket } });
  expect(await host.openChat().text(...HI)).toBe('hi');
  await host.extensions.close();
  server.cutConnections();
});

test('an SSE address works when it is given as Streamable HTTP', async () => {
  using server = await startHttpServer('sse');
  const chat = setUp({ a: { type: 'streamable_http', uri: server.uri } }).openChat();
  expect(await chat.text(...HI)).toBe('hi');
});

test.each(['modern', 'legacy', 'sse'])(
  'when a %s server restarts, the open call fails and the next one works',
  async (form) => {
    using server = await startHttpServer(form);
    const chat = setUp({ a: { uri: server.uri } }).openChat();
    const waiting = chat.call('a__wait');
    await expect.poll(() => chat.json('a__waits')).toMatchObject({ waiting: 1 });
    server.forgetSessions();
    expect(await waiting).toMatchObject({ isError: true });
    expect(await chat.text(...HI)).toBe('hi');
  },
);

test('an address that is no MCP server is told apart from one that is down', async () => {
  using site = await listen((request, response) => {
    const status = Number(request.url.slice(1));
    response.writeHead(status, { 'content-type': 'text/html' }).end('<h1>Hello</h1>');
  });
  const down = await listen(() => {});
  down[Symbol.dispose]();
  const { failures } = await setUp({
    down: { uri: down.origin },
    page: { uri: `${site.origin}/200` },
    wrong: { uri: `${site.origin}/404` },
    refused: { uri: `${site.origin}/401`, headers: { Authorization: 'Bearer old' } },
  })
    .openChat()
    .inventory();
  expect(failures.map(({ message }) => message.replace(/^\S+ /, ''))).toEqual([
    'cannot be reached: nothing is listening there.',
    'answered, but not as an MCP server. Check the address.',
    'answered with HTTP 404. Check the address: most end in /mcp or /sse.',
    'answered with HTTP 401. Check its key or token.',
  ]);
});

async function signIn({ extensions }) {
  const page = await fetch(await extensions.signIn(OWNER, 'a', NEVER));
  expect(await page.text()).toContain('You are signed in');
}

test.each(['modern', 'legacy', 'sse'])(
  'a sign-in to a %s server registers, is renewed once for all callers, and outlives us',
  async (form) => {
    using server = await startOAuthServer({ form });
    const host = setUp({ a: { uri: server.uri, headers: { 'X-Key': 'for-the-server' } } });
    const chat = host.openChat();
    await chat.inventory();
    expect(await host.detail('a')).toMatchObject({ status: 'needs_sign_in', signedIn: false });
    expect(server.seen.registrations).toBe(0);

    await signIn(host);
    const elsewhere = host.openChat({ cwd: scratch() });
    const callTwice = () => Promise.all([chat.text(...HI), elsewhere.text(...HI)]);
    expect(await callTwice()).toEqual(['hi', 'hi']);
    server.expireAccessTokens();
    expect(await callTwice()).toEqual(['hi', 'hi']);

    const shown = JSON.stringify(await host.detail('a')) + readFileSync(host.config.filePath);
    for (const token of server.seen.tokens) expect(shown).not.toContain(token);
    await host.extensions.close();
    expect(
      await setUp(undefined, {}, host.home)
        .openChat()
        .text(...HI),
    ).toBe('hi');
    expect(server.seen).toMatchObject({
      registrations: 1,
      grants: ['authorization_code', 'refresh_token'],
      refusals: [],
    });
    expect(JSON.stringify(server.seen.headers)).not.toContain('for-the-server');
  },
);

test('a revoked sign-in is asked for again, and a sign-out forgets it', async () => {
  using server = await startOAuthServer();
  const host = setUp({ a: { uri: server.uri } });
  await signIn(host);
  const chat = host.openChat();
  await chat.inventory();
  server.revokeAll();
  expect(await chat.text(...HI)).toContain('It needs you to sign in');
  expect(await host.detail('a')).toMatchObject({ status: 'needs_sign_in', signedIn: false });
  await signIn(host);
  expect(await chat.text(...HI)).toBe('hi');
  expect(await host.extensions.signIn(OWNER, 'a', NEVER)).toBeNull();

  await host.extensions.signOut(OWNER, 'a');
  expect(await chat.ids()).not.toContain('a__echo');
  expect(await host.detail('a')).toMatchObject({ status: 'needs_sign_in', signedIn: false });
});

test('a redirect with another state or issuer signs nobody in', async () => {
  using server = await startOAuthServer();
  const host = setUp({ a: { uri: server.uri } });
  const page = await fetch(await host.extensions.signIn(OWNER, 'a', NEVER), { redirect: 'manual' });
  for (const name of ['state', 'iss']) {
    const back = new URL(page.headers.get('location'));
    back.searchParams.set(name, 'http://127.0.0.1:1');
    expect((await fetch(back)).status).toBe(400);
  }
  expect(server.seen.grants).toEqual([]);
});

test('a server with no registration asks for a client ID, and then takes it', async () => {
  const client = { client_id: 'known', client_secret: 'client-secret-value' };
  using server = await startOAuthServer({ client });
  const host = setUp({ a: { uri: server.uri } });
  await expect(host.extensions.signIn(OWNER, 'a', NEVER)).rejects.toThrow('give it a client ID');
  await host.extensions.update(OWNER, 'a', {
    type: 'streamable_http',
    name: 'a',
    uri: server.uri,
    clientId: client.client_id,
    clientSecret: client.client_secret,
  });
  await signIn(host);
  expect(await host.openChat().text(...HI)).toBe('hi');
  expect(readFileSync(host.config.filePath, 'utf8')).not.toContain(client.client_secret);
});

test('tokens are not sent to the new address of an edited entry', async () => {
  using first = await startOAuthServer();
  using second = await startHttpServer('modern');
  const host = setUp({ a: { uri: first.uri } });
  await signIn(host);
  host.configure({ a: { uri: second.uri, description: 'Moved.' } });
  expect(await host.openChat().text(...HI)).toBe('hi');
  expect(second.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});
