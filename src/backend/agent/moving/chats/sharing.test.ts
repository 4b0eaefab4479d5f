import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chatAt, startBackend } from '../../../../../e2e/support/backend.ts';
import { call, MODEL_KEY } from '../../../../../e2e/support/model.ts';

test('a chat travels by link and by file, without the key or the folder, and goes on', async () => {
  const [here, there] = [await startBackend(), await startBackend()];
  const chat = await here.newChat({ mode: 'auto' });
  here.model.will(call('shell', { command: 'echo tide-table' }), 'High tide is at noon.');
  await chat.say(`When is high tide? My key is ${MODEL_KEY}`);
  const { link, file, fileName } = await here.api.get(`/v1/chats/${chat.id}/share`);
  expect(file).not.toContain(MODEL_KEY);
  expect(file).not.toContain(here.home.work);

  for (const source of [{ link }, { name: fileName, text: file }]) {
    expect(await there.api.post('/v1/shared-chats/preview', source)).toMatchObject({
      toolCalls: 1,
      damaged: 0,
    });
  }
  expect(await there.api.get('/v1/chats')).toEqual([]);
  const added = await there.api.post('/v1/shared-chats', { link });
  expect(added.mode).not.toBe('auto');
  await chatAt(there.api, added.id).say('And low tide?');
  expect(there.model.toolResults()).toEqual([expect.stringContaining('tide-table')]);
});

test('a link that is cut short, or that unpacks past the limit, is refused with its cause', async () => {
  const { api } = await startBackend();
  const linkTo = (bytes) => `goosefactory://sessions/chat?data=${bytes.toString('base64url')}`;
  const bomb = deflateRawSync(Buffer.alloc(51 * 2 ** 20));
  const add = (bytes) => api.post('/v1/shared-chats', { link: linkTo(bytes) });
  await expect(add(bomb)).rejects.toThrow('larger than 50 MB');
  await expect(add(bomb.subarray(0, 40))).rejects.toThrow('cut');
});
