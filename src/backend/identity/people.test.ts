import { once } from 'node:events';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { apiAt } from '../../../e2e/support/api.ts';
import { createBrowser, startIdentityProvider } from '../../../e2e/support/identity-provider.ts';
import { manualAtReview } from '../../../e2e/support/pipelines.ts';
import { listen } from '../../../e2e/support/sockets.ts';
import { codeOf, PASSWORD, startTeam } from '../../../e2e/support/team.ts';
import { makeFirstOwner } from './first-owner.ts';
import { countAttempt, passwordLimits } from './login-limits.ts';

const refused = (promise, status) => expect(promise).rejects.toMatchObject({ status });

test('an invitation sets a password once, a reset ends old sign-ins, and guesses count on all nodes', async () => {
  const team = await startTeam({ nodes: 2, hasWorker: false, server: { behindProxy: true } });
  const [first, second] = [team, team.second].map(({ url }) => apiAt(url, ''));
  const { id, email, link, api } = await team.join('operator');
  const accept = (url) =>
    second.post('/v1/auth/link/accept', { code: codeOf(url), password: PASSWORD });
  const { url: reset } = await team.api.post(`/v1/people/${id}/password-link`);
  await refused(accept(link), 401);
  const own = apiAt(team.url, (await accept(reset)).access_token);
  await refused(accept(reset), 401);
  await refused(api.get('/v1/auth/me'), 401);
  await refused(
    own.put('/v1/auth/password', { email: 'ceo@example.test', password: PASSWORD }),
    403,
  );
  await refused(
    own.put('/v1/auth/password', { password: PASSWORD, current_password: 'wrong' }),
    400,
  );

  const logIn = (node, password, from) =>
    node.fetch('/v1/auth/login', {
      method: 'POST',
      headers: { 'x-forwarded-for': from },
      body: JSON.stringify({ email: email.toUpperCase(), password }),
    });
  for (let count = 0; count < 9; count++)
    await countAttempt(team.backend.store, passwordLimits(email, '192.0.2.1'));
  const guesses = await Promise.all(
    [first, second].map((node) => logIn(node, 'wrong', '192.0.2.1')),
  );
  expect(guesses.map(({ status }) => status).sort()).toEqual([401, 429]);
  const disguised = await logIn(first, PASSWORD, '192.0.2.9, 192.0.2.1');
  expect([disguised.status, Number(disguised.headers.get('retry-after')) > 0]).toEqual([429, true]);
  expect((await logIn(second, PASSWORD, '192.0.2.2')).status).toBe(200);
});

test('whatever is revoked on one node closes its sockets on another', async () => {
  const team = await startTeam({ nodes: 2, hasWorker: false });
  const bystander = await listen((await team.join('viewer')).onSecond, { channels: ['tasks:*'] });
  const refresh = (body) => apiAt(team.url, '').post('/v1/auth/refresh', body);
  const endings = {
    'a key': async ({ api }) => {
      const { api_key, key_id } = await api.post('/v1/auth/keys', {});
      return [api_key, () => team.api.delete(`/v1/auth/keys/${key_id}`)];
    },
    'a session': ({ api }) => [api.key, () => api.post('/v1/auth/logout')],
    'all sessions': ({ api, id }) => [api.key, () => team.api.delete(`/v1/people/${id}/sign-ins`)],
    'a role': ({ api, id }) => [
      api.key,
      () => team.api.patch(`/v1/people/${id}`, { role: 'viewer' }),
    ],
    'a user': ({ api, id }) => [api.key, () => team.api.delete(`/v1/people/${id}`)],
    'a copied refresh token': async ({ refresh_token }) => {
      const body = { refresh_token, retry_key: 'only the browser knows this' };
      const next = await refresh(body);
      expect(next.refresh_token).not.toBe(refresh_token);
      expect((await refresh(body)).refresh_token).toBe(next.refresh_token);
      const steal = async () => {
        await refused(refresh({ refresh_token }), 401);
        await refused(refresh({ refresh_token: next.refresh_token }), 401);
      };
      return [next.access_token, steal];
    },
  };
  for (const [what, prepare] of Object.entries(endings)) {
    const [credential, revoke] = await prepare(await team.join('operator'));
    const api = apiAt(team.second.url, credential);
    const { socket } = await listen(api, { channels: ['tasks:*'] });
    const acp = new WebSocket(`${api.url}/acp?token=${credential}`);
    await once(acp, 'open');
    const stream = await api.fetch('/mcp', LISTENING);
    const closed = [once(socket, 'close'), once(acp, 'close'), stream.text().catch(() => 'cut')];
    await revoke();
    const [[code], , streamed] = await Promise.all(closed);
    expect([code, streamed], what).toEqual([1008, 'cut']);
    expect((await api.fetch('/v1/chats')).status, what).toBe(what === 'a role' ? 403 : 401);
  }
  expect(bystander.socket.readyState).toBe(WebSocket.OPEN);
});

const LISTENING = {
  method: 'POST',
  headers: {
    'content-type': 'application/json',
    accept: 'application/json, text/event-stream',
    'mcp-protocol-version': '2026-07-28',
    'mcp-method': 'subscriptions/listen',
  },
  body: JSON.stringify({
    jsonrpc: '2.0',
    id: 1,
    method: 'subscriptions/listen',
    params: {
      notifications: { resourceSubscriptions: ['factory://dashboard/summary'] },
      _meta: {
        'io.modelcontextprotocol/protocolVersion': '2026-07-28',
        'io.modelcontextprotocol/clientInfo': { name: 'test', version: '1' },
        'io.modelcontextprotocol/clientCapabilities': {},
      },
    },
  }),
};

test('an admin cannot reach an owner or act as a person, and an owner always remains', async () => {
  const team = await startTeam({ hasWorker: false });
  const { store } = team.backend;
  const { person } = await makeFirstOwner(store, { email: 'first@example.test' }, team.url);
  expect(person).toMatchObject({ id: team.owner.id, name: 'first', role: 'owner' });
  await expect(makeFirstOwner(store, { email: 'b@example.test' }, '')).rejects.toThrow('already');
  const [admin, operator] = [await team.join('admin'), await team.join('operator')];
  await refused(admin.api.post('/v1/people', { email: 'o@example.test', role: 'owner' }), 403);
  await refused(admin.api.patch(`/v1/people/${admin.id}`, { role: 'owner' }), 403);
  await refused(admin.api.post(`/v1/people/${person.id}/password-link`), 403);
  await refused(admin.api.delete(`/v1/people/${person.id}`), 403);
  await refused(admin.api.post('/v1/people', { email: operator.email, role: 'viewer' }), 409);
  const { key_id } = await operator.api.post('/v1/auth/keys', {});
  await refused(admin.api.post('/v1/auth/keys/rotate', { key_id }), 403);
  await team.api.delete(`/v1/people/${person.id}`);
  const { id: lastOwner } = await team.api.get('/v1/auth/me');
  await refused(team.api.patch(`/v1/people/${lastOwner}`, { role: 'admin' }), 409);
});

test('a task goes from person to person, and two keys of one person are one approver', async () => {
  const team = await startTeam({ hasWorker: false });
  const [first, second] = [await team.join('admin'), await team.join('admin')];
  const [operator, viewer] = [await team.join('operator'), await team.join('viewer')];
  const facts = { template: 'mcp-server-enterprise', assigneeId: operator.id };
  const pipeline = await manualAtReview(team.api, facts);
  await pipeline.pass('review');
  const path = `/v1/tasks/${(await pipeline.gate('staging')).id}`;
  const mine = ({ api }) => api.get('/v1/tasks?open=true&assigneeId=me');
  const approve = (api) => api.post(`${path}/complete`, { decision: 'approved' });
  expect(await mine(operator)).toHaveLength(1);
  await operator.api.post(`${path}/claim`);
  await refused(first.api.post(`${path}/claim`), 409);
  await refused(approve(operator.api), 403);
  await refused(operator.api.post(`${path}/reassign`, { assigneeId: viewer.id }), 400);
  await team.api.delete(`/v1/people/${operator.id}`);
  expect(await team.api.get(path)).toMatchObject({
    status: 'pending',
    assigneeId: null,
    claimedBy: null,
  });

  await first.api.post(`${path}/reassign`, { assigneeId: second.id });
  await second.api.post(`${path}/complete`, {
    decision: 'escalated',
    decisionData: { escalateTo: first.id },
  });
  expect([await mine(second), await mine(first)]).toMatchObject([[], [{ escalationLevel: 1 }]]);
  expect(await approve(first.api)).toMatchObject({ decision: null, assigneeId: null });
  await refused(approve(apiAt(team.url, (await first.api.post('/v1/auth/keys', {})).api_key)), 409);
  expect(await approve(second.api)).toMatchObject({ decision: 'approved', decidedBy: second.id });
});

test('OpenID Connect signs in whoever was invited, by a verified address and then by subject', async () => {
  const provider = await startIdentityProvider();
  onTestFinished(provider.close);
  const team = await startTeam({ env: provider.env, hasWorker: false });
  provider.admit(team.url);
  const stranger = apiAt(team.url, '');
  async function signIn(person, { verifier: forged } = {}) {
    provider.person = { email_verified: true, ...person };
    const { url, verifier } = await stranger.post('/v1/auth/oidc');
    const { search: query } = await createBrowser().follow(
      url,
      ({ origin }) => origin === team.url,
    );
    const { access_token } = await stranger.post('/v1/auth/oidc/finish', {
      query,
      verifier: forged ?? verifier,
    });
    return apiAt(team.url, access_token).get('/v1/auth/me');
  }
  const { id, email } = await team.join('viewer');
  await refused(signIn({ sub: '1', email: 'outsider@example.test' }), 403);
  await refused(signIn({ sub: '1', email, email_verified: false }), 403);
  await refused(signIn({ sub: '1', email }, { verifier: 'x'.repeat(43) }), 401);
  expect(await signIn({ sub: '1', email, name: 'Viewer One' })).toMatchObject({
    id,
    name: 'Viewer One',
  });
  expect(await signIn({ sub: '1', email: 'moved@example.test' })).toMatchObject({ id });
  await refused(signIn({ sub: '2', email }), 403);
  team.home.writeConfig({ GOOSEFACTORY_OIDC_ROLE: 'operator' });
  await expect
    .poll(() => signIn({ sub: '3', email: 'new@example.test' }))
    .toMatchObject({ role: 'operator', hasShell: false });
});

test("no secret is in the clear in a team's database", async () => {
  const team = await startTeam({ hasWorker: false });
  const { api, link, refresh_token } = await team.join('admin');
  const { slug } = await manualAtReview(api);
  const secrets = ['key-of-the-provider', 'token-of-the-extension', 'key-of-the-api'];
  await api.patch('/v1/providers/anthropic', { values: { ANTHROPIC_API_KEY: secrets[0] } });
  await api.post('/v1/extensions', {
    type: 'stdio',
    name: 'own',
    commandLine: `TOKEN=${secrets[1]} true`,
  });
  await api.put(`/v1/servers/${slug}/variables`, { values: { API_KEY: secrets[2] } });
  const { db } = team.backend.store;
  const { rows } =
    await sql`select query_to_xml(format('select * from %I.%I', table_schema, table_name), true, false, '')::text as dump
    from information_schema.tables where table_schema not in ('pg_catalog', 'information_schema')`.execute(
      db,
    );
  const dump = rows.map((row) => row.dump).join();
  expect(dump).toContain('ANTHROPIC_API_KEY');
  for (const secret of [...secrets, team.api.key, refresh_token, codeOf(link)])
    expect(dump.includes(secret), secret).toBe(false);
});
