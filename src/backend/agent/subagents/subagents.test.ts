import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chatAt, openChat, startBackend, startProduct } from '../../../../e2e/support/backend.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';

const delegate = (...tasks) => ({
  calls: tasks.map((args) => ({ name: 'delegate', args })),
});
const toolNames = ({ tools = [] }) => tools.map((tool) => tool.function.name);
const isSubagent = ({ messages }) => textOf(messages[0]).includes('You are a subagent');

/** The parent follows `steps`. A subagent runs its instructions as a command, and reports. */
function script(model, ...steps) {
  model.otherwise = (request) => {
    if (!isSubagent(request)) return steps.shift() ?? 'Done.';
    const last = request.messages.at(-1);
    return last.role === 'tool'
      ? `It gave: ${textOf(last)}`
      : call('shell', { command: textOf(last) });
  };
}

test("subagents work side by side, and ask in the parent's queue", async () => {
  const { api, model, newChat } = await startBackend();
  const chat = await newChat();
  script(
    model,
    delegate({ instructions: 'echo one', extensions: ['developer'] }, { instructions: 'echo two' }),
  );
  await chat.send('A secret of the parent');
  const questions = await chat.questions(2);
  expect((await chat.read()).status).toBe('waiting');
  expect(questions[0].context.within.chatId).toBe(chat.id);
  for (const task of questions) {
    await chat.answer(task, task.context.summary === 'echo one' ? 'approved' : 'rejected');
  }
  await chat.idle();
  expect((await chat.calls()).map(({ result }) => result.content[0].text)).toEqual([
    expect.stringMatching(/^It gave: one/),
    expect.stringMatching(/^It gave: The person rejected/),
  ]);

  const own = model.requests.filter(isSubagent);
  expect(JSON.stringify(own)).not.toContain('A secret');
  expect(own.flatMap(toolNames)).not.toContain('delegate');
  const narrow = own.find(({ messages }) => textOf(messages[1]) === 'echo one');
  expect(toolNames(narrow).join()).not.toContain('factory');
  expect(await api.get('/v1/chats')).toHaveLength(1);
  expect(await api.get(`/v1/chats?parentId=${chat.id}`)).toHaveLength(2);
});

test('a subagent gets no other extension, folder or mode, and keeps to its turn limit', async () => {
  const { api, model, newChat } = await startBackend();
  const chat = await newChat({ mode: 'auto' });
  const instructions = 'echo hello';
  script(
    model,
    delegate(
      { instructions, extensions: ['code_execution'] },
      { instructions, working_dir: '..' },
      { instructions, max_turns: 1 },
    ),
  );
  await chat.say('Go');
  expect((await chat.calls()).map(({ result }) => result.content[0].text)).toEqual([
    expect.stringContaining('You have no extension code_execution'),
    expect.stringContaining('is outside'),
    expect.stringContaining('did not finish. Paused at the limit of 1'),
  ]);
  const [{ id }] = await api.get(`/v1/chats?parentId=${chat.id}`);
  await api.patch(chat.path, { mode: 'approve' });
  await expect(api.patch(`/v1/chats/${id}`, { mode: 'auto' })).rejects.toMatchObject({
    field: 'mode',
  });
  expect((await chatAt(api, id).read()).mode).toBe('approve');
});

test('one subagent can be stopped, and stopping the parent stops the rest', async () => {
  const { api, model, newChat } = await startBackend();
  const chat = await newChat();
  script(model, delegate({ instructions: 'touch a' }, { instructions: 'touch b' }));
  await chat.send('Go');
  const [first] = await chat.questions(2);
  await api.post(`/v1/chats/${first.context.chatId}/cancel`);
  await chat.questions(1);
  await expect
    .poll(async () => (await chat.calls()).map(({ status }) => status).sort())
    .toEqual(['failed', 'running']);
  await api.post(`${chat.path}/cancel`);
  await chat.questions(0);
  expect(await api.get(`/v1/chats?parentId=${chat.id}`)).toMatchObject([
    { status: 'idle' },
    { status: 'idle' },
  ]);
});

test('a subagent in the background is collected with load', async () => {
  const { model, newChat } = await startBackend();
  const chat = await newChat({ mode: 'auto' });
  const load = ({ messages }) =>
    call('load', { source: textOf(messages.at(-1)).split(' ').at(-1) });
  const steps = [() => delegate({ instructions: 'echo later', async: true }), load];
  script(model);
  const others = model.otherwise;
  model.otherwise = (request) =>
    (isSubagent(request) ? others : (steps.shift() ?? others))(request);
  await chat.say('Go');
  expect((await chat.calls())[1].result.content[0].text).toMatch(/^It gave: later/);
});

test('after a crash the same subagent goes on', async () => {
  const { model, product } = await startProduct();
  const first = await product.serve();
  script(model, delegate({ instructions: 'touch made' }));
  const before = await openChat(first.api, { cwd: product.work });
  await before.send('Go');
  const task = await before.question();
  await first.stop('SIGKILL');

  const { api } = await product.serve();
  const chat = chatAt(api, before.id);
  await chat.answer(task, 'approved');
  await chat.idle();
  expect(existsSync(join(product.work, 'made'))).toBe(true);
  expect(await api.get(`/v1/chats?parentId=${chat.id}`)).toHaveLength(1);
  expect(await chat.calls()).toMatchObject([{ status: 'succeeded' }]);
});
