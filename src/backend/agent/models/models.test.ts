import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';

const modelsOf = ({ requests }) => requests.map(({ model }) => model);

test("the lead takes the first steps, and those after the worker's failures", async () => {
  const env = { GOOSE_LEAD_MODEL: 'lead', GOOSE_LEAD_TURNS: '1', GOOSE_MODE: 'auto' };
  const { model, newChat } = await startBackend({ env });
  const [works, fails] = [call('tree', { path: '.' }), call('read', { path: 'missing' })];
  model.will(works, fails, works, fails, fails, works, fails, works, { status: 400 }, 'Done.');
  await (await newChat()).say('Go');
  const [lead, worker] = ['lead', 'scripted'];
  expect(modelsOf(model)).toEqual([
    lead,
    worker,
    worker,
    worker,
    worker,
    lead,
    lead,
    worker,
    worker,
    lead,
  ]);
});

test('/plan asks the planner with no tools, and the next message is carried out', async () => {
  const { model, newChat } = await startBackend({ env: { GOOSE_PLANNER_MODEL: 'planner' } });
  const chat = await newChat();
  model.will('1. Look. Go ahead?');
  await chat.say('/plan Tidy the folder');
  await chat.say('Yes');
  expect(modelsOf(model)).toEqual(['planner', 'scripted']);
  expect(model.requests.map(({ tools }) => tools !== undefined)).toEqual([false, true]);
  expect(JSON.stringify(model.requests[1].messages)).toContain('1. Look.');
});

test.each([
  [
    'tags',
    ['Looking. <tool', '_call>{"name":"shell","arguments":{"command":"echo hi"}}</tool_call>'],
  ],
  ['a code block', ['Looking.\n```json\n{"name":"shell","parameters":{"command":"echo hi"}}\n```']],
])('with the shim, a model calls a tool in %s', async (_how, chunks) => {
  const { model, newChat } = await startBackend({ env: { GOOSE_TOOLSHIM: '1' } });
  const chat = await newChat({ mode: 'auto' });
  model.will({ chunks }, 'An example: ```json\n{"name":"Ada"}\n```');
  await chat.say('Go');
  expect(await chat.calls()).toMatchObject([{ toolId: 'shell', status: 'succeeded' }]);
  expect((await chat.transcript()).slice(1)).toEqual([
    'assistant: Looking.',
    expect.stringContaining('"Ada"'),
  ]);
  const { tools, messages } = model.requests[1];
  expect([tools, messages.map(({ role }) => role).join()]).toEqual([
    undefined,
    'system,user,assistant,user',
  ]);
  expect(textOf(messages[3])).toMatch(/^<tool_result name="shell">\nhi/);
});
