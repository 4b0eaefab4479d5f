import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../../../e2e/support/backend.ts';
import { call } from '../../../e2e/support/model.ts';

const CALLS = { tree: call('tree', { path: '.' }), shell: call('shell', { command: 'true' }) };
const shell = (command) => call('shell', { command });

async function fateOf(chat) {
  await expect.poll(async () => (await chat.read()).status).not.toBe('running');
  return (await chat.calls()).at(-1).status;
}

async function asking(command) {
  const rig = await startBackend();
  rig.model.will(shell(command));
  const chat = await rig.newChat();
  await chat.send('go');
  return { ...rig, chat, task: await chat.question() };
}

test.each([
  ['auto', 'shell', null, 'succeeded'],
  ['auto', 'shell', 'ask', 'awaiting_approval'],
  ['auto', 'shell', 'deny', 'rejected'],
  ['approve', 'tree', null, 'awaiting_approval'],
  ['approve', 'shell', 'allow', 'succeeded'],
  ['approve', 'tree', 'deny', 'rejected'],
  ['smart_approve', 'tree', null, 'succeeded'],
  ['smart_approve', 'shell', null, 'awaiting_approval'],
  ['smart_approve', 'tree', 'deny', 'rejected'],
  ['chat', 'shell', 'allow', 'failed'],
])('in %s, %s at the level %s is %s', async (mode, toolId, level, status) => {
  const { model, newChat, api } = await startBackend();
  await api.put('/v1/permissions', { toolId, level });
  model.will(CALLS[toolId]);
  const chat = await newChat({ mode });
  await chat.send('go');
  expect(await fateOf(chat)).toBe(status);
});

test("a rejection's reason reaches the model", async () => {
  const { chat, task, model, home } = await asking('touch made');
  await chat.answer(task, 'rejected', { notes: 'Use the staging folder.' });
  await chat.idle();
  expect(model.toolResults()[0]).toContain('Use the staging folder.');
  expect(existsSync(join(home.work, 'made'))).toBe(false);
});

test('edited arguments are checked, run in place of the old, and told to the model', async () => {
  const { chat, task, model, home } = await asking('echo old > made');
  const edit = (input) => chat.answer(task, 'approved', { decisionData: { arguments: input } });
  await expect(edit({ command: [] })).rejects.toMatchObject({ field: 'decisionData.arguments' });
  await edit({ command: 'echo new > made' });
  await chat.idle();
  expect(readFileSync(join(home.work, 'made'), 'utf8')).toBe('new\n');
  expect(model.toolResults()[0]).toContain(
    'changed the arguments to {"command":"echo new > made"}',
  );
});

test('a standing rule covers its pattern in its folder, until it is revoked', async () => {
  const { chat, task, model, api, newChat, home } = await asking('echo one');
  const rule = { patterns: { command: 'echo *' }, folder: home.work };
  await chat.answer(task, 'approved', { decisionData: { rule } });
  await chat.idle();
  async function tryOut(command, settings) {
    model.will(shell(command));
    const other = await newChat(settings);
    await other.send('go');
    return fateOf(other);
  }
  expect(await tryOut('echo two')).toBe('succeeded');
  expect(await tryOut('echo two; rm x')).toBe('awaiting_approval');
  expect(await tryOut('echo two', { cwd: home.root })).toBe('awaiting_approval');

  const rules = await api.get('/v1/rules');
  expect(rules).toMatchObject([{ ...rule, toolId: 'shell', uses: 1 }]);
  await api.delete(`/v1/rules/${rules[0].id}`);
  expect(await tryOut('echo two')).toBe('awaiting_approval');
});

test('a deny that is set while a call waits holds against its approval', async () => {
  const { chat, task, api, home } = await asking('touch made');
  await api.put('/v1/permissions', { toolId: 'shell', level: 'deny' });
  await chat.answer(task, 'approved');
  await chat.idle();
  expect(await chat.calls()).toMatchObject([{ status: 'rejected' }]);
  expect(existsSync(join(home.work, 'made'))).toBe(false);
});

test("Goose's permission file holds, and one that cannot be read lets nothing run", async () => {
  const { model, newChat, home } = await startBackend();
  model.will(shell('touch made'), 'Done.', shell('touch made'));
  const chat = await newChat({ mode: 'auto' });
  home.writeConfig('\uFEFFuser:\r\n  never_allow:\r\n  - developer__shell\r\n', 'permission.yaml');
  await chat.say('go');
  expect(await chat.calls()).toMatchObject([{ status: 'rejected' }]);
  home.writeConfig('user: [never_allow', 'permission.yaml');
  await chat.say('again');
  expect((await chat.transcript()).at(-1)).toMatch(/^error: .*permission\.yaml/);
  expect(existsSync(join(home.work, 'made'))).toBe(false);
});
