import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { chatAt, startBackend } from '../../../../e2e/support/backend.ts';
import { call, MODEL_KEY, textOf } from '../../../../e2e/support/model.ts';

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');

const upload = (api, name, bytes) =>
  api.post('/v1/files', { name, mediaType: '', base64: bytes.toString('base64') });

test('a message that is sent twice counts once', async () => {
  const { newChat } = await startBackend();
  const chat = await newChat();
  const id = randomUUID();
  await chat.say('hello', { id });
  await chat.say('hello', { id });
  expect(await chat.transcript()).toEqual(['user: hello', 'assistant: Done.']);
});

test('an edited message replaces all from it on, and a fork made before keeps it', async () => {
  const { newChat, api, model } = await startBackend();
  model.will(call('tree', { path: '.' }), 'One.', 'Two.');
  const chat = await newChat();
  await chat.say('first');
  await chat.say('second');
  const fork = chatAt(api, (await api.post(`${chat.path}/fork`, {})).id);
  await chat.say('other', { replaces: (await chat.messages())[0].id });
  expect(model.requests.at(-1).messages.slice(1).map(textOf)).toEqual(['other']);
  await api.delete(chat.path);

  await fork.say('third');
  expect((await fork.transcript()).join()).toMatch(/first.*One.*second.*Two.*third/);
  expect(model.toolResults()).toHaveLength(1);
  expect(model.refusals).toEqual([]);
});

test('a fork leaves out a call that still waits', async () => {
  const { newChat, api, model } = await startBackend();
  model.will(call('shell', { command: 'true' }));
  const chat = await newChat();
  await chat.send('go');
  await chat.question();
  const fork = chatAt(api, (await api.post(`${chat.path}/fork`, {})).id);
  expect(await fork.calls()).toEqual([]);
});

test('a search finds titles and messages, and takes its words literally', async () => {
  const { newChat, api } = await startBackend();
  await (await newChat({ title: 'Birds' })).say('The Graugänse fly "south" at 5%');
  await (await newChat({ title: 'Fish' })).say('Herring OR cod');
  const found = async (search) =>
    (await api.get(`/v1/chats?${new URLSearchParams({ search })}`)).map(({ title }) => title);
  for (const words of ['bird', 'GÄNSE fly', '"south"', '%'])
    expect(await found(words)).toEqual(['Birds']);
  expect(await found('fly OR cod')).toEqual([]);
});

test('an image and a UTF-16 text file reach the model, and other bytes are refused', async () => {
  const { newChat, api, model } = await startBackend();
  const notes = await upload(api, 'notes.txt', Buffer.from('\uFEFFGrüße', 'utf16le'));
  const image = await upload(api, 'pasted', PNG);
  await (await newChat()).say('Look', { fileIds: [notes.id, image.id] });
  expect(model.requests[0].messages.at(-1).content).toMatchObject([
    { text: '<attachment name="notes.txt">\nGrüße\n</attachment>' },
    { image_url: { url: `data:image/png;base64,${PNG.toString('base64')}` } },
    { text: 'Look' },
  ]);
  await expect(upload(api, 'a.zip', Buffer.from('504b0304ff00fe', 'hex'))).rejects.toThrow(
    'a.zip cannot be attached',
  );
});

test.each(['markdown', 'json'])(
  'an export as %s has the whole chat, and no key',
  async (format) => {
    const { newChat, api, model } = await startBackend();
    model.will(call('shell', { command: 'echo honk' }));
    const chat = await newChat({ mode: 'auto', title: 'Keys\r\nX-Evil: 1' });
    await chat.say(`My key is ${MODEL_KEY}`);
    const response = await api.fetch(`${chat.path}/export?format=${format}`);
    expect(await response.text()).toMatch(/My key is \[redacted][^]*echo honk[^]*Done\./);
    expect(response.headers.get('content-disposition')).toContain('Keys-X-Evil-1.');
  },
);

test('deleting a chat withdraws its question, and removes its files and draft', async () => {
  const { newChat, api, model } = await startBackend();
  model.will(call('shell', { command: 'true' }));
  const chat = await newChat();
  const file = await upload(api, 'pasted', PNG);
  await chat.send('go', { fileIds: [file.id] });
  await api.put(`/v1/drafts/${chat.id}`, { text: 'Unsent', files: [] });
  expect(await api.get(`/v1/drafts/${chat.id}`)).toMatchObject({ text: 'Unsent' });
  const task = await chat.question();
  await api.delete(chat.path);
  expect(await api.get(`/v1/tasks/${task.id}`)).toMatchObject({ status: 'expired' });
  expect((await api.fetch(`/v1/files/${file.id}`)).status).toBe(404);
  expect(await api.get(`/v1/drafts/${chat.id}`)).toMatchObject({ text: '' });
});

test("an operator cannot see another's chat", async () => {
  const { newChat, apiAs } = await startBackend();
  const chat = await newChat();
  const operator = await apiAs('operator');
  expect(await operator.get('/v1/chats')).toEqual([]);
  await expect(operator.get(`${chat.path}/messages`)).rejects.toMatchObject({ status: 404 });
});

test('a folder that does not exist is refused by name', async () => {
  const { newChat, home } = await startBackend();
  await expect(newChat({ cwd: `${home.root}/nowhere` })).rejects.toThrow('nowhere');
});
