// Input just past each limit in docs/limits.md that outsiders can reach, on a server with a small heap.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startProduct } from '../../../../e2e/support/backend.ts';

const MB = 2 ** 20;
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=192' };
const text = (length) => 'a'.repeat(length);
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const laughs = Array.from(
  { length: 12 },
  (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`,
);
const BOMB = ['openapi: 3.0.3', 'a0: &a0 ha', ...laughs].join('\n');

test('the server refuses each with its cause, and goes on', async () => {
  const { product } = await startProduct(SMALL_HEAP);
  const { api, url } = await product.serve();
  const chat = `/v1/chats/${(await api.post('/v1/chats', { cwd: product.work })).id}`;
  const pipeline = (config) => ({ name: 'Shop', platform: 'shop', config });
  const unpacking = deflateRawSync(Buffer.alloc(51 * MB)).toString('base64url');
  const cases = [
    ['/v1/chats', text(32 * MB + 1), '32 MB'],
    ['/v1/pipelines', text(80 * MB + 1), '80 MB'],
    ['/v1/auth/login', text(16 * 1024 + 1), '16 KB'],
    ['/v1/chats', nested(202), 'nested'],
    [`${chat}/messages`, { text: text(1_000_001) }, '1000000'],
    [`${chat}/messages`, { text: 'a', fileIds: Array(21).fill('a') }, '20'],
    [
      '/v1/files',
      { name: 'a.txt', mediaType: 'text/plain', base64: btoa(text(20 * MB + 1)) },
      '20 MB',
    ],
    ['/v1/links', { url: `goosefactory://recipe?config=${text(100_000)}` }, '100,000'],
    ['/v1/links', { url: `goosefactory://extension?name=a&cmd=npx&arg=${text(16_000)}` }, '16,000'],
    ['/v1/shared-chats', { link: `goosefactory://sessions/chat?data=${unpacking}` }, '50 MB'],
    ['/v1/recipes', { text: text(MB + 1) }, '1048576'],
    ['/v1/pipelines', pipeline({ manual: true, notes: text(100_001) }), '100 KB'],
  ];
  for (const [path, sent, cause] of cases) {
    const body = typeof sent === 'string' ? sent : JSON.stringify(sent);
    const { error } = await (await api.fetch(path, { method: 'POST', body })).json();
    expect.soft(error, path).toMatchObject({ message: expect.stringContaining(cause) });
  }

  const socket = new WebSocket(`${url}/v1/ws?token=${api.key}`);
  await once(socket, 'open');
  socket.send(text(64 * 1024 + 1));
  expect((await once(socket, 'close'))[0]).toBe(1009);
  expect(await api.get(`${chat}/messages`)).toEqual([]);
});

test.each([
  ['api.json', () => text(128 * MB + 1), 'build', '128 MB'],
  ['api.yaml', () => `openapi: 3.0.3\na: ${text(32 * MB)}`, 'build', '32 MB'],
  ['deep.json', () => `{"openapi": "3.0.3", "a": ${nested(100_000)}}`, 'build', '200'],
  ['bomb.yaml', () => BOMB, 'build', 'alias'],
  ['recipe.yaml', () => `title: ${text(MB)}`, 'recipe', '1 MB'],
  ['laughs.yaml', () => BOMB, 'recipe', 'alias'],
])('a command refuses %s with its cause', async (name, content, command, cause) => {
  const { product } = await startProduct(SMALL_HEAP);
  writeFileSync(join(product.work, name), content());
  const args = command === 'build' ? ['build', name, '--out', 'out'] : ['recipe', 'validate', name];
  const { code, stdout, stderr } = await product.run(args);
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining(cause)]);
});
