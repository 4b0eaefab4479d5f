import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { connect } from 'node:tls';
import { expect, test } from 'vitest';
import { chatAt, openChat, startProduct } from '../../e2e/support/backend.ts';
import { call, MODEL_KEY } from '../../e2e/support/model.ts';

async function withWaitingCall(command) {
  const { model, product } = await startProduct();
  model.will(call('shell', { command }));
  const server = await product.serve();
  const chat = await openChat(server.api, { cwd: product.work });
  await chat.send('go');
  return { model, product, server, chat, task: await chat.question() };
}

test('serve announces the certificate that it presents, and keeps it', async () => {
  const { product } = await startProduct();
  const server = await product.serve({ args: [] });
  const socket = connect({ host: '127.0.0.1', port: server.port, rejectUnauthorized: false });
  await once(socket, 'secureConnect');
  expect(socket.getPeerX509Certificate().fingerprint256).toBe(server.fingerprint);
  socket.destroy();
  expect(await server.stop()).toBe(0);
  expect((await product.serve({ args: [] })).fingerprint).toBe(server.fingerprint);
});

test('serve names a port in use, and refuses plain HTTP off loopback', async () => {
  const { product } = await startProduct();
  const { port } = await product.serve();
  expect(await product.run(['serve', '--port', String(port)])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Port ${port} is in use`),
  });
  expect(await product.run(['serve', '--no-tls', '--host', '0.0.0.0'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--behind-proxy'),
  });
});

test('with no command and no display, it serves the window for a browser', async () => {
  const { product } = await startProduct();
  const [line] = await once(createInterface(product.start([]).child.stdout), 'line');
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
  expect(await (await fetch(url)).text()).toContain('<title>GooseFactory</title>');
});

test('the queue is answered from a terminal, which says when no worker runs', async () => {
  const { model, product, server, chat, task } = await withWaitingCall('true');
  await server.stop('SIGKILL');
  expect(await product.runJson(['queue', 'list'])).toEqual([task]);
  expect(await product.run(['queue', 'reject', task.id, '--reason', 'Not today'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('No worker is running'),
  });
  expect(await product.run(['queue', 'approve', task.id])).toMatchObject({
    code: 1,
    stderr: 'error: This task was already rejected.\n',
  });
  await chatAt((await product.serve()).api, chat.id).idle();
  expect(model.toolResults()[0]).toContain('Not today');
});

test("a model's text cannot steer the terminal", async () => {
  const { product, task } = await withWaitingCall('rm x #\r\u001b[2Kls\u202e');
  for (const args of [['list'], ['show', task.id]]) {
    const { stdout } = await product.run(['queue', ...args]);
    expect(stdout).toContain('rm x #');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  }
});

test("nothing that decides runs under an agent's shell", async () => {
  const { product, task } = await withWaitingCall('true');
  const env = { GOOSEFACTORY_AGENT: '1' };
  const commands = [
    `queue approve ${task.id}`,
    `queue reject ${task.id}`,
    'keys create --role owner',
    'acp',
  ];
  for (const command of commands) {
    const { code, stderr } = await product.run(command.split(' '), env);
    expect([code, stderr]).toEqual([1, expect.stringContaining("under an agent's shell")]);
  }
  expect((await product.serve({ env })).openUrl).toBeNull();
  expect(await product.runJson(['queue', 'list'], env)).toEqual([task]);
});

test('commands that start together on a new home all succeed', async () => {
  const { product } = await startProduct();
  const create = () => product.runJson(['keys', 'create', '--role', 'viewer']);
  const keys = await Promise.all(Array.from({ length: 4 }, create));
  expect(new Set(keys.map(({ api_key }) => api_key)).size).toBe(4);
  expect(keys[0].scopes).toContain('tasks:read');
});

test.each(['frobnicate', 'keys create --role king', 'serve --port 70000', 'queue approve'])(
  '`%s` is bad usage',
  async (command) => {
    const { product } = await startProduct();
    const stderr = expect.stringMatching(/^error: /);
    expect(await product.run(command.split(' '))).toEqual({ code: 2, stdout: '', stderr });
  },
);

test('doctor passes a sound setup, and names each fault of a broken one', async () => {
  const { product } = await startProduct();
  expect((await product.runJson(['doctor'])).ok).toBe(true);

  product.writeConfig({
    extensions: { lost: { enabled: true, type: 'stdio', cmd: 'no-such-server' } },
  });
  const wrongKey = `${MODEL_KEY}-wrong`;
  const { code, stdout } = await product.run(['doctor'], { OPENAI_API_KEY: wrongKey });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^failed +Model: .*key/m);
  expect(stdout).toMatch(/^failed +Extension lost: .*no-such-server/m);
  expect(stdout).not.toContain(wrongKey);

  product.writeConfig('GOOSE_MODE: [');
  expect((await product.run(['doctor'])).stdout).toMatch(/^failed +Config: .*config\.yaml/m);
});
