import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../../e2e/support/backend.ts';
import { call } from '../../../../../e2e/support/model.ts';

async function startScripting(timeout) {
  const rig = await startBackend();
  rig.backend.config.edit((document) =>
    document.setIn(['extensions', 'code_execution'], { enabled: true, type: 'platform', timeout }),
  );
  const chat = await rig.newChat();
  const results = async () => (await chat.calls()).map(({ result }) => result.content[0].text);
  return { ...rig, chat, results };
}

const scripts = (...codes) => ({
  calls: codes.map((code) => ({ name: 'execute_typescript', args: { code } })),
});

test('a script calls tools, and each call passes the permission check', async () => {
  const { api, chat, home, model, results } = await startScripting();
  writeFileSync(join(home.work, 'a.txt'), 'heron');
  await api.put('/v1/permissions', { toolId: 'write', level: 'deny' });
  model.will(
    call('list_functions'),
    scripts(`async function run(): Promise<object> {
      console.log(await Developer.read({ path: 'a.txt' }));
      const denied = await Developer.write({ path: 'b', content: '' }).catch(String);
      await Developer.shell({ command: 'touch yes' });
      return { denied, rejected: await Developer.shell({ command: 'touch no' }).catch(String) };
    }`),
  );
  await chat.send('Go');
  await chat.answer(await chat.question(), 'approved');
  await expect.poll(async () => (await chat.question()).context.summary).toBe('touch no');
  await chat.answer(await chat.question(), 'rejected');
  await chat.idle();
  const [functions, output] = await results();
  expect(functions).toContain('Developer.readImage: ');
  expect(output).toMatch(/heron[^]*has denied the tool write.*rejected this call/);
  expect(['yes', 'no', 'b'].filter((name) => existsSync(join(home.work, name)))).toEqual(['yes']);
  expect(model.refusals).toEqual([]);
});

test('a script reaches nothing else, and is stopped at its limits', async () => {
  const { chat, model, results } = await startScripting(2);
  model.will(
    scripts(
      `return [typeof process, typeof require, typeof fetch, (() => {}).constructor('return typeof process')()]`,
      `await import('node:fs')`,
      'for (;;) { try { for (;;); } catch {} }',
      'const all = []; for (;;) all.push(new Uint8Array(1e7));',
      'const deeper = () => deeper(); deeper();',
      'await new Promise(() => {})',
      'const = 1',
    ),
  );
  await chat.say('Go');
  expect(await results()).toEqual([
    '["undefined","undefined","undefined","undefined"]',
    expect.stringContaining('could not load module'),
    'The script ran for more than 2 s.',
    expect.stringContaining('out of memory'),
    expect.stringMatching(/stack/i),
    expect.stringContaining('cannot happen'),
    expect.stringContaining('SyntaxError'),
  ]);
});
