import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { MODEL_KEY } from '../../../../e2e/support/model.ts';

async function statusOf(url, options) {
  const outgoing = request(url, options);
  outgoing.flushHeaders();
  const [response] = await once(outgoing, 'response');
  outgoing.destroy();
  return response.statusCode;
}

test('a foreign Host or Origin is refused, whatever its credential', async () => {
  const { url, api } = await startBackend();
  const status = (headers) =>
    statusOf(`${url}/v1/tasks`, { headers: { 'x-api-key': api.key, ...headers } });
  expect(await status({ origin: url })).toBe(200);
  expect(await status({ host: 'rebound.example' })).toBe(403);
  expect(await status({ origin: 'https://page.example' })).toBe(403);
  expect(await status({ origin: 'null' })).toBe(403);
});

test('a sign-in code works once, and gives tokens that no other secret stands in for', async () => {
  const { url, authenticator, owner } = await startBackend();
  const code = await authenticator.createSignInCode(owner);
  const stranger = apiAt(url, '');
  const { access_token, refresh_token } = await stranger.post('/v1/auth/exchange', { code });
  await expect(stranger.post('/v1/auth/exchange', { code })).rejects.toMatchObject({ status: 401 });
  const me = (token) =>
    fetch(`${url}/v1/auth/me`, { headers: { authorization: `Bearer ${token}` } });
  const renewed = await stranger.post('/v1/auth/refresh', { refresh_token });
  expect((await (await me(renewed.access_token)).json()).data).toMatchObject(owner);
  const unsigned = `${btoa('{"alg":"none"}')}.${access_token.split('.')[1]}.`;
  for (const token of [refresh_token, unsigned]) expect((await me(token)).status).toBe(401);
});

test("replies have the contract's envelope, and echo a request's id", async () => {
  const { api } = await startBackend();
  const headers = { 'x-request-id': 'trace-7' };
  expect(await (await api.fetch('/v1/tasks', { headers })).json()).toMatchObject({
    ok: true,
    data: [],
    meta: { requestId: 'trace-7', pagination: { page: 1, limit: 20, total: 0, hasNext: false } },
  });
  expect(await (await api.fetch('/v1/tasks?limit=101', { headers })).json()).toMatchObject({
    ok: false,
    error: { code: 'VALIDATION_ERROR', field: 'limit', requestId: 'trace-7' },
  });
  await expect(api.get('/v1/nothing')).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('a body that is malformed, too deep or too large is refused with the cause', async () => {
  const { api, url } = await startBackend();
  const send = async (body) => (await api.fetch('/v1/chats', { method: 'POST', body })).json();
  expect((await send('{"title":')).error.message).toContain('not valid JSON');
  expect((await send('['.repeat(1e5) + ']'.repeat(1e5))).error.message).toContain('nested');
  expect((await send('\uFEFF{"title":"Marked"}')).data.title).toBe('Marked');
  const headers = { 'x-api-key': api.key, 'content-length': 2 ** 30 };
  expect(await statusOf(`${url}/v1/chats`, { method: 'POST', headers })).toBe(400);
});

test("a provider's key is in no reply", async () => {
  const { api } = await startBackend();
  for (const path of ['/v1/providers', '/v1/settings']) {
    expect(JSON.stringify(await api.get(path))).not.toContain(MODEL_KEY);
  }
});
