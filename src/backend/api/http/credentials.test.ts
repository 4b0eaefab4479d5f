import { expect, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { startBackend } from '../../../../e2e/support/backend.ts';

const UNAUTHORIZED = { status: 401 };

test('a password signs in, a wrong one does not, and logging out ends the tokens', async () => {
  const { api, url } = await startBackend();
  const login = { email: 'owner@example.test', password: 'a long enough password' };
  await api.put('/v1/auth/password', login);
  const stranger = apiAt(url, '');
  await expect(
    stranger.post('/v1/auth/login', { ...login, password: 'wrong' }),
  ).rejects.toMatchObject(UNAUTHORIZED);
  const { access_token, refresh_token } = await stranger.post('/v1/auth/login', login);
  const signedIn = apiAt(url, access_token);
  await signedIn.post('/v1/auth/logout');
  await expect(signedIn.get('/v1/tasks')).rejects.toMatchObject(UNAUTHORIZED);
  await expect(stranger.post('/v1/auth/refresh', { refresh_token })).rejects.toMatchObject(
    UNAUTHORIZED,
  );
});

test('a key has only its scopes, cannot make a wider one, and ends when it is rotated', async () => {
  const { api, url } = await startBackend();
  const narrow = apiAt(
    url,
    (await api.post('/v1/auth/keys', { name: 'Reader', scopes: ['tasks:read'] })).api_key,
  );
  await expect(narrow.get('/v1/pipelines')).rejects.toMatchObject({ status: 403 });
  await expect(
    narrow.post('/v1/auth/keys', { name: 'Wider', scopes: ['tasks:approve'] }),
  ).rejects.toMatchObject({ status: 403 });
  const rotated = await narrow.post('/v1/auth/keys/rotate', {});
  expect(rotated.scopes).toEqual(['tasks:read']);
  await expect(narrow.get('/v1/tasks')).rejects.toMatchObject(UNAUTHORIZED);
  expect(await apiAt(url, rotated.api_key).get('/v1/tasks')).toEqual([]);
});

test('a key past its rate is told when to retry, and holds up no other', async () => {
  const { api, apiAs } = await startBackend({ env: { GOOSEFACTORY_RATE_LIMIT: '2' } });
  await api.get('/v1/tasks');
  await api.get('/v1/tasks');
  const refused = await api.fetch('/v1/tasks');
  expect([refused.status, (await refused.json()).error.code]).toEqual([429, 'RATE_LIMITED']);
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  expect(await (await apiAs('viewer')).get('/v1/tasks')).toEqual([]);
});

test('a POST that repeats its Idempotency-Key is done once, and one that differs is refused', async () => {
  const { api } = await startBackend();
  const send = async (name) => {
    const body = JSON.stringify({ name, platform: 'shop', config: { manual: true } });
    return (
      await api.fetch('/v1/pipelines', {
        method: 'POST',
        body,
        headers: { 'idempotency-key': 'once' },
      })
    ).json();
  };
  const [first, second] = await Promise.all([send('Shop'), send('Shop')]);
  expect(second.data).toEqual(first.data);
  expect((await send('Other')).ok).toBe(false);
  expect(await api.get('/v1/pipelines')).toHaveLength(1);
});
