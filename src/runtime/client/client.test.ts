import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openapi, startGenerated, textOf } from '../../../e2e/support/generated.ts';
import { requestedDelay, Slots } from './limits.ts';

const API = openapi({
  '/a': {
    get: { operationId: 'read' },
    post: { operationId: 'write' },
    patch: { operationId: 'amend' },
  },
});
const NOW = Date.parse('2026-01-01T00:00:00Z');

test.each([
  [429, { 'retry-after': '3' }, 3000],
  [503, { 'retry-after': 'Thu, 01 Jan 2026 00:00:09 GMT' }, 9000],
  [200, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(NOW / 1000 + 60) }, 60_000],
  [200, { 'x-ratelimit-remaining': '7', 'x-ratelimit-reset': '60' }, undefined],
  [429, { 'x-ratelimit-reset-requests': '1m30s' }, 90_000],
  [200, { ratelimit: '"default";r=0;t=12' }, 12_000],
  [429, { 'retry-after': 'soon' }, undefined],
])('status %i with %j asks for a delay of %s ms', (status, headers, delay) => {
  expect(requestedDelay(status, headers, NOW)).toBe(delay);
});

test('a read is tried again with progress, and a POST or a PATCH is not', async () => {
  let failures = 2;
  const reply = ({ method }) =>
    method !== 'GET' || failures-- > 0 ? { status: 503, headers: { 'retry-after': '0.05' } } : {};
  await using server = await startGenerated(API, { reply });
  const messages: string[] = [];
  expect(
    (await server.call('read', {}, { onprogress: ({ message }) => messages.push(message) }))
      .structuredContent,
  ).toEqual({ ok: true });
  expect(messages[0]).toMatch(/asked for a pause/);
  for (const tool of ['write', 'amend'])
    expect(textOf(await server.call(tool))).toMatch(/HTTP 503/);
  expect(server.requests.map(({ method }) => method)).toEqual([
    'GET',
    'GET',
    'GET',
    'POST',
    'PATCH',
  ]);
});

test('a long rate limit is reported, and is not run into again', async () => {
  await using server = await startGenerated(API, {
    reply: () => ({ status: 429, headers: { 'retry-after': '3600' } }),
  });
  expect(textOf(await server.call('read'))).toMatch(/HTTP 429[^]*Try again in 3600 s/);
  expect(textOf(await server.call('read'))).toMatch(/nothing was sent/);
  expect(server.requests).toHaveLength(1);
});

test('a write that times out says that it may have taken effect', async () => {
  await using server = await startGenerated(API, {
    reply: () => new Promise(() => {}),
    env: { API_TIMEOUT_MS: '100' },
  });
  expect(textOf(await server.call('write'))).toMatch(
    /timed out after 100 ms.*may have taken effect/,
  );
});

test('a run of failures stops requests, until one is let through and succeeds', async () => {
  let status = 500;
  const env = { API_BREAKER_FAILURES: '2', API_BREAKER_PAUSE_MS: '1500' };
  await using server = await startGenerated(API, { reply: () => ({ status }), env });
  await server.call('write');
  await server.call('write');
  expect(textOf(await server.call('write'))).toMatch(/failed 2 times in a row/);
  status = 200;
  await expect.poll(async () => (await server.call('write')).isError).toBeUndefined();
  expect(server.requests).toHaveLength(3);
});

test('no more than the cap run at once, and a failure frees its slot', async () => {
  const slots = new Slots(2);
  let [running, most] = [0, 0];
  const work = async () => {
    most = Math.max(most, ++running);
    await new Promise(setImmediate);
    running--;
    throw new Error('failed');
  };
  const outcomes = await Promise.allSettled(Array.from({ length: 7 }, () => slots.use(work)));
  expect([outcomes.length, most]).toEqual([7, 2]);
});

test('the cache answers a repeated read until something is written', async () => {
  const reply = () => ({ headers: { 'content-encoding': 'gzip' }, body: gzipSync('{"n":1}') });
  await using server = await startGenerated(API, { reply, env: { API_CACHE_SECONDS: '600' } });
  for (const tool of ['read', 'read', 'write', 'read'])
    expect((await server.call(tool)).structuredContent).toEqual({ n: 1 });
  expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET']);
});

test('a read-only server neither lists nor runs a write', async () => {
  await using server = await startGenerated(API, { env: { API_READ_ONLY: 'true' } });
  expect(server.tools.map(({ name }) => name)).toEqual(['read']);
  expect(textOf(await server.call('write'))).toMatch(/read-only/);
  expect(server.requests).toEqual([]);
});
