import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chatAt, openChat, startProduct } from '../../../../e2e/support/backend.ts';
import { pidFile, sdkServer } from '../../../../e2e/support/mcp/rig.ts';
import { call } from '../../../../e2e/support/model.ts';

const SLOW_APPEND = call('shell', { command: 'echo ran >> effects; [ -e quick ] || sleep 60' });

async function started(mode, ...steps) {
  const { model, product } = await startProduct();
  model.will(...steps);
  const server = await product.serve();
  const chat = await openChat(server.api, { cwd: product.work, mode });
  const effects = join(product.work, 'effects');
  return {
    model,
    product,
    server,
    chat,
    runs: () => (existsSync(effects) ? readFileSync(effects, 'utf8').length / 'ran\n'.length : 0),
    beQuick: () => writeFileSync(join(product.work, 'quick'), ''),
    async restart(signal = 'SIGKILL') {
      await server.stop(signal);
      return chatAt((await product.serve()).api, chat.id);
    },
  };
}

test.each(['SIGKILL', 'SIGTERM'])('an approval and a queued message outlive %s', async (signal) => {
  const { chat, restart, runs, beQuick } = await started('approve', SLOW_APPEND, 'Ran.');
  beQuick();
  await chat.send('go');
  const task = await chat.question();
  await chat.send('and then?');
  const again = await restart(signal);
  expect(await again.question()).toEqual(task);
  await again.answer(task, 'approved');
  await again.idle();
  expect(runs()).toBe(1);
  expect(await again.transcript()).toEqual([
    'user: go',
    'assistant: Ran.',
    'user: and then?',
    'assistant: Done.',
  ]);
});

test.each([
  ['rejected', 1, 'its outcome is unknown'],
  ['approved', 2, 'A crash cut off a first run'],
])('a write that a kill cut off waits for the person: %s', async (decision, total, told) => {
  const { model, chat, restart, runs, beQuick } = await started('auto', SLOW_APPEND);
  await chat.send('go');
  await expect.poll(runs).toBe(1);
  const again = await restart();
  const task = await again.question();
  expect([task.context.kind, runs()]).toEqual(['unknown_outcome', 1]);
  beQuick();
  await again.answer(task, decision);
  await again.idle();
  expect(runs()).toBe(total);
  expect(model.toolResults()[0]).toContain(told);
});

test('a read that a kill cut off is run again unasked', async () => {
  const { model, product, server, chat } = await started('auto', call('echo', { text: 'honk' }));
  const pids = pidFile();
  product.writeConfig({ extensions: { fixture: sdkServer('--pids', pids.path) } });
  await server.api.get(`/v1/tools?cwd=${product.work}`);
  process.kill(Number(pids.all()[0]), 'SIGSTOP');
  await chat.send('go');
  await expect.poll(chat.calls).toMatchObject([{ status: 'running' }]);
  await server.stop('SIGKILL');
  await chatAt((await product.serve()).api, chat.id).idle();
  expect(model.toolResults()).toEqual(['honk']);
});

test('a second server takes over the turn of one that is killed in mid-reply', async () => {
  const { model, product, server, chat } = await started('auto', {
    chunks: ['Half', new Promise(() => {})],
  });
  await chat.send('go');
  await expect.poll(() => model.requests).toHaveLength(1);
  const there = chatAt((await product.serve()).api, chat.id);
  await server.stop('SIGKILL');
  await there.idle();
  expect(await there.transcript()).toEqual(['user: go', 'assistant: Done.']);
  expect(model.requests).toHaveLength(2);
});
