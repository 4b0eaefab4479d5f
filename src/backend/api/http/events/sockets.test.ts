import { once } from 'node:events';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../../e2e/support/backend.ts';
import { call } from '../../../../../e2e/support/model.ts';
import { connect, listen } from '../../../../../e2e/support/sockets.ts';

test('a client that was away gets what it missed, once and in order', async () => {
  const { api, model, newChat } = await startBackend();
  model.will(call('shell', { command: 'true' }), call('shell', { command: 'false' }));
  const channels = ['tasks:*', 'tasks:pending'];
  const first = await listen(api, { channels });
  const chat = await newChat();
  await chat.send('go');
  await expect.poll(() => first.of('task.created')).toHaveLength(1);
  first.socket.close();
  const [{ seq, data }] = first.of('task.created');
  await chat.answer(data.task, 'approved');

  const second = await listen(api, { channels, since: seq });
  await chat.answer(await chat.question(), 'rejected');
  await expect
    .poll(() => second.heard.map(({ type }) => type))
    .toEqual(['subscribed', 'task.completed', 'task.created', 'task.completed']);
});

test('a client that joins in mid-reply gets the text so far, and then the rest', async () => {
  const { api, model, newChat } = await startBackend();
  const hold = Promise.withResolvers();
  model.will({ chunks: ['Early', hold.promise, ' late'] });
  const chat = await newChat();
  const channels = [`chat:${chat.id}`];
  const early = await listen(api, { channels });
  await chat.send('go');
  await expect.poll(() => early.of('chat.delta')).toHaveLength(1);
  const late = await listen(api, { channels });
  hold.resolve();
  await expect.poll(() => late.of('chat.message_added')).toHaveLength(1);
  expect(late.of('chat.delta').map(({ data }) => [data.reset, data.parts[0].text])).toEqual([
    [true, 'Early'],
    [false, ' late'],
  ]);
});

test("a client hears nothing of another's chats", async () => {
  const { apiAs, newChat } = await startBackend();
  const chat = await newChat();
  const operator = await apiAs('operator');
  const { heard } = await listen(operator, { channels: ['chats:*', `chat:${chat.id}`], since: 0 });
  await chat.say('private');
  const own = await operator.post('/v1/chats', {});
  await expect
    .poll(() => heard)
    .toMatchObject([{ channels: ['chats:*'] }, { data: { chat: { id: own.id } } }]);
});

test('a bad token closes the socket, and a foreign page cannot open one', async () => {
  const { api } = await startBackend();
  expect((await once(connect({ ...api, key: 'wrong' }), 'close'))[0]).toBe(1008);
  const [error] = await once(connect(api, { origin: 'https://page.example' }), 'error');
  expect(error.message).toContain('403');
});

test('a bad message gets an error, and the socket stays usable', async () => {
  const { api } = await startBackend();
  const { socket, heard } = await listen(api, { channels: ['weather'] });
  socket.send('{');
  socket.send('{"type":"ping"}');
  await expect
    .poll(() => heard)
    .toMatchObject([
      { error: { code: 'VALIDATION_ERROR' } },
      { error: { code: 'BAD_REQUEST' } },
      { type: 'pong' },
    ]);
});
