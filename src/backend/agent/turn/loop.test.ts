import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';

const AUTO = { mode: 'auto' };
const NEVER = new Promise(() => {});
const shell = (command) => ({ name: 'shell', args: { command } });
const waitFor = (name) => `until [ -e ${name} ]; do sleep 0.02; done`;

test('a reply is stored with its reasoning, and the chat takes a title and a count', async () => {
  const { model, newChat } = await startBackend();
  model.will({ reasoning: 'Easy.', chunks: ['Hel', 'lo.'] });
  const chat = await newChat();
  await chat.say('Say\nhello');
  expect(await chat.transcript()).toEqual([
    'user: Say\nhello',
    'assistant: Easy.',
    'assistant: Hello.',
  ]);
  expect(await chat.read()).toMatchObject({ title: 'Say hello', usage: { outputTokens: 5 } });
});

test('the calls of one step run side by side', async () => {
  const { model, newChat } = await startBackend();
  const meeting = [`touch a; ${waitFor('b')}; echo first`, `touch b; ${waitFor('a')}; echo second`];
  model.will({ calls: meeting.map(shell) });
  await (await newChat(AUTO)).say('go');
  expect(model.toolResults()).toEqual(['first', 'second']);
});

test("bad arguments, an unknown tool and a tool's error all go back to the model", async () => {
  const { model, newChat } = await startBackend();
  model.will({
    calls: [
      { name: 'shell', args: '{"command": ' },
      { name: 'shell', args: { cmd: 'ls' } },
      { name: 'she.ll!' },
      { name: 'read', args: { path: 'missing.txt' } },
    ],
  });
  const chat = await newChat(AUTO);
  await chat.say('go');
  expect(model.toolResults()).toEqual([
    expect.stringContaining('not valid JSON'),
    expect.stringContaining('required property "command"'),
    expect.stringContaining('There is no tool she.ll!'),
    expect.stringContaining('missing.txt'),
  ]);
  expect(model.refusals).toEqual([]);
  expect((await chat.transcript()).at(-1)).toBe('assistant: Done.');
});

test('each request begins with all of the one before it', async () => {
  const { model, newChat } = await startBackend();
  model.will(call('tree', { path: '.' }), 'One.', call('tree', { path: '.' }));
  const chat = await newChat();
  await chat.say('first');
  await chat.say('second');
  expect(model.requests).toHaveLength(4);
  for (const [index, later] of model.requests.slice(1).entries()) {
    const { messages, tools } = model.requests[index];
    expect(JSON.stringify(later.tools)).toBe(JSON.stringify(tools));
    expect(JSON.stringify(later.messages.slice(0, messages.length))).toBe(JSON.stringify(messages));
  }
});

test('a stop keeps what was streamed', async () => {
  const { model, newChat, api, backend } = await startBackend();
  model.will({ chunks: ['So far', NEVER] });
  const streamed = new Promise((resolve) =>
    backend.live.on(({ type }) => type === 'chat.delta' && resolve()),
  );
  const chat = await newChat();
  await chat.send('go');
  await streamed;
  await api.post(`${chat.path}/cancel`);
  await chat.say('again');
  expect(await chat.transcript()).toEqual([
    'user: go',
    'assistant: So far',
    'cancelled: Stopped.',
    'user: again',
    'assistant: Done.',
  ]);
});

test('a stop ends a running call and withdraws a waiting one, and the chat goes on', async () => {
  const { model, newChat, api, home } = await startBackend();
  await api.put('/v1/permissions', { toolId: 'write', level: 'ask' });
  const write = { name: 'write', args: { path: 'unwanted', content: '' } };
  model.will({ calls: [shell('touch started; sleep 60'), write] });
  const chat = await newChat(AUTO);
  await chat.send('go');
  const task = await chat.question();
  await expect.poll(() => existsSync(join(home.work, 'started'))).toBe(true);
  await api.post(`${chat.path}/cancel`);
  await expect(chat.answer(task, 'approved')).rejects.toMatchObject({ code: 'CONFLICT' });
  await chat.say('again');
  expect(model.toolResults()).toEqual([
    expect.stringContaining('may have had some or all effect'),
    expect.stringContaining('was not run'),
  ]);
  expect(existsSync(join(home.work, 'unwanted'))).toBe(false);
});

test('a steering message joins the next step, and a queued one waits for the end', async () => {
  const { model, newChat, home } = await startBackend();
  model.will({ calls: [shell(waitFor('go'))] }, 'Steered.', 'Queued.');
  const chat = await newChat(AUTO);
  await chat.send('start');
  await expect.poll(chat.calls).toHaveLength(1);
  await chat.send('later');
  await chat.send('now', { delivery: 'steer' });
  expect((await chat.read()).queued).toHaveLength(2);
  writeFileSync(join(home.work, 'go'), '');
  await chat.idle();
  expect(model.requests.map(({ messages }) => textOf(messages.at(-1)))).toEqual([
    'start',
    'now',
    'later',
  ]);
});

test('the turn limit pauses a loop, and the person can go on', async () => {
  const { model, newChat, api } = await startBackend({ env: { GOOSE_MAX_TURNS: '2' } });
  model.will(...Array(3).fill(call('tree', { path: '.' })));
  const chat = await newChat();
  await chat.say('go');
  expect(model.requests).toHaveLength(2);
  expect((await chat.transcript()).at(-1)).toMatch(/^turn_limit: .*limit of 2/);
  await api.post(`${chat.path}/continue`);
  await chat.idle();
  expect((await chat.transcript()).at(-1)).toBe('assistant: Done.');
});

test('a reply that breaks off is asked for again, and stored once', async () => {
  const { model, newChat } = await startBackend();
  model.will({ text: 'Half', breaksOff: true }, 'Whole.');
  const chat = await newChat();
  await chat.say('go');
  expect(await chat.transcript()).toEqual(['user: go', 'assistant: Whole.']);
});

test.each([
  [{ status: 400, text: 'That model is retired.' }, /^error: .*That model is retired/],
  [{ text: 'Cut', finish: 'length' }, /^output_limit/],
  [{ finish: 'content_filter' }, /^refusal/],
  [{}, /^empty_reply/],
])('the reply %j ends the turn with a notice', async (step, notice) => {
  const { model, newChat } = await startBackend();
  model.will(step);
  const chat = await newChat();
  await chat.say('go');
  expect((await chat.transcript()).at(-1)).toMatch(notice);
});

test('with no model it says so, and the person can still call a tool', async () => {
  const { newChat, api } = await startBackend({ env: { GOOSE_PROVIDER: '', GOOSE_MODEL: '' } });
  const chat = await newChat();
  await chat.say('hello');
  expect((await chat.transcript()).at(-1)).toMatch(/^no_model: /);
  await api.post(`${chat.path}/tool-calls`, { toolId: 'shell', arguments: { command: 'echo hi' } });
  await chat.idle();
  expect(await chat.calls()).toMatchObject([
    { origin: 'person', result: { content: [{ text: 'hi' }] } },
  ]);
});

test('one chat that waits does not hold up another', async () => {
  const { model, newChat } = await startBackend();
  model.will({ calls: [shell('true')] });
  const [waiting, free] = [await newChat(), await newChat()];
  await waiting.send('go');
  await waiting.question();
  await free.say('hello');
  expect((await waiting.read()).status).toBe('waiting');
  expect(await free.transcript()).toEqual(['user: hello', 'assistant: Done.']);
});
