import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { createHttpStream } from '@agentclientprotocol/sdk/experimental/http-client';
import { createWebSocketStream } from '@agentclientprotocol/sdk/experimental/ws-client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { choosing, connectEditor } from '../../../../e2e/support/acp.ts';
import { chatAt, startBackend, startProduct } from '../../../../e2e/support/backend.ts';
import { fixture } from '../../../../e2e/support/mcp/rig.ts';
import { call } from '../../../../e2e/support/model.ts';
import { isHeld } from '../../store/leases.ts';

const SECRET = 'a secret.of goose';
const SERVER = {
  name: 'mine',
  command: process.execPath,
  args: [fixture('stdio-server.ts')],
  env: [],
};
const HELLO = { jsonrpc: '2.0', id: 1, method: 'initialize', params: { protocolVersion: 1 } };
const TRANSPORTS = {
  http: (url, headers) => createHttpStream(`${url}/acp`, { headers }),
  ws: (url, headers) =>
    createWebSocketStream(`${url.replace('http', 'ws')}/acp`, { headers, WebSocket }),
};

/** The network between a client and the server, which can stall and break. */
async function startCable(url) {
  const ends = new Set();
  let flowing = true;
  const cable = createServer((near) => {
    const far = connect(Number(new URL(url).port), '127.0.0.1');
    for (const end of [near, far]) ends.add(end.on('error', () => {}));
    near.pipe(far);
    far.on('data', (bytes) => near.write(bytes));
    if (!flowing) far.pause();
  });
  await once(cable.listen(0, '127.0.0.1'), 'listening');
  const cut = () => [cable.close(), ends.forEach((end) => end.destroy())];
  onTestFinished(() => void cut());
  return {
    url: `http://127.0.0.1:${cable.address().port}`,
    cut,
    flow(isOn) {
      flowing = isOn;
      for (const end of ends) end[isOn ? 'resume' : 'pause']();
    },
  };
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe.each(Object.keys(TRANSPORTS))('over %s', (transport) => {
  async function start(env) {
    const rig = await startBackend({ env, server: { secretKey: SECRET } });
    const join = (options, url = rig.url) =>
      connectEditor(TRANSPORTS[transport](url, { 'X-Secret-Key': SECRET }), {
        cwd: rig.home.work,
        ...options,
      });
    return { ...rig, join };
  }

  test('two clients follow one chat, one from the middle of a reply, and either approves', async () => {
    const { model, join } = await start();
    const { promise: held, resolve: goOn } = Promise.withResolvers();
    model.will({ chunks: ['One ', held, 'two. '], ...call('shell', { command: 'echo ran' }) });
    const first = await join();
    const sessionId = await first.open();
    const turn = first.say(sessionId, 'Go');
    await expect.poll(first.said).toBe('One ');
    const second = await join({ onPermission: choosing('allow_once') });
    await second.load(sessionId);
    goOn();
    expect(await turn).toEqual({ stopReason: 'end_turn' });
    for (const editor of [first, second]) await expect.poll(editor.said).toBe('One two. Done.');
    expect(model.toolResults()).toEqual(['ran']);
  });

  test('a client that stops reading gets every message, in order, when it goes on', async () => {
    const { model, join, url, api } = await start({
      GOOSE_MODE: 'auto',
      GOOSE_CONTEXT_LIMIT: '99000000',
    });
    const cable = await startCable(url);
    const editor = await join({}, cable.url);
    const sessionId = await editor.open();
    await editor.say(sessionId, 'Warm up');
    const texts = Array.from({ length: 6 }, (_, index) => `<${index}>`.padEnd(2_000_000, ' word'));
    const step = (text, index) => ({ text, ...call('shell', { command: `echo ${index}` }) });
    const stall = () => [cable.flow(false), step('', 'first')][1];
    model.will(stall, ...texts.map(step));
    const turn = editor.say(sessionId, 'Go');
    await expect.poll(() => model.requests.length, { timeout: 30_000 }).toBe(texts.length + 3);
    await chatAt(api, sessionId).idle();
    expect(editor.said()).toBe('Done.');
    cable.flow(true);
    await turn;
    expect(editor.said() === `Done.${texts.join('')}Done.`).toBe(true);
    expect(editor.ofKind('tool_call')).toHaveLength(texts.length + 1);
  });

  test('a client that vanishes leaves no server, lease or listener, and its approval stays', async () => {
    const { model, join, url, api, backend, home } = await start({ GOOSEFACTORY_ACP_TIMEOUT: '2' });
    home.writeConfig({ user: { always_allow: ['mine__process'] } }, 'permission.yaml');
    const listening = new Set();
    for (const source of [backend.live, backend.store.events]) {
      const on = source.on.bind(source);
      vi.spyOn(source, 'on').mockImplementation((listener) => {
        const stop = on(listener);
        listening.add(listener);
        return () => [listening.delete(listener), stop()];
      });
    }
    const cable = await startCable(url);
    const editor = await join({}, cable.url);
    const sessionId = await editor.open(SERVER);
    model.will(call('process'), call('shell', { command: 'echo ran' }));
    editor.say(sessionId, 'Go').catch(() => {});
    await expect.poll(() => editor.questions).toHaveLength(1);
    const { pid } = JSON.parse(model.toolResults()[0]);
    expect([isAlive(pid), listening.size > 0]).toEqual([true, true]);

    // A socket that falls silent is found by its pings.
    if (transport === 'ws') cable.flow(false);
    else cable.cut();
    await expect.poll(() => isAlive(pid)).toBe(false);
    expect([listening.size, await isHeld(backend.store.db, `chat:${sessionId}`)]).toEqual([
      0,
      false,
    ]);
    await chatAt(api, sessionId).question();
    const back = await join({ onPermission: choosing('allow_once') });
    await back.load(sessionId);
    await expect.poll(back.said).toBe('Done.');
  });
});

test('a request needs a credential that may chat, a known origin, and its own connection', async () => {
  const acpOrigins = ['https://editor.test'];
  const { url, api, apiAs } = await startBackend({ server: { secretKey: SECRET, acpOrigins } });
  const post = (query, headers, body = HELLO) =>
    fetch(`${url}/acp${query}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
  const upgrade = async (query, headers) => {
    const socket = new WebSocket(`${url}/acp${query}`, { headers }).on('error', () => {});
    onTestFinished(() => socket.terminate());
    const [...reply] = await Promise.race([
      once(socket, 'upgrade'),
      once(socket, 'unexpected-response'),
    ]);
    return reply.at(-1).statusCode;
  };
  const key = { 'x-api-key': api.key };
  const cases = [
    ['', {}, 401],
    ['?token=wrong', {}, 401],
    ['', { 'x-api-key': (await apiAs('viewer')).key }, 403],
    ['', { ...key, origin: 'https://other.test' }, 403],
    [`?token=${encodeURIComponent(SECRET)}`, {}, 200],
    ['', { authorization: `Bearer ${api.key}`, origin: acpOrigins[0] }, 200],
  ];
  for (const [query, headers, status] of cases) {
    expect((await post(query, headers)).status).toBe(status);
    expect(await upgrade(query, headers)).toBe(status === 200 ? 101 : status);
  }
  expect((await fetch(`${url}/v1/tasks`, { headers: { 'x-api-key': SECRET } })).status).toBe(401);

  const { headers } = await post('', { ...key, origin: acpOrigins[0] });
  expect(headers.get('access-control-allow-origin')).toBe(acpOrigins[0]);
  const connection = { 'acp-connection-id': headers.get('acp-connection-id') };
  const list = { ...HELLO, method: 'session/list', params: {} };
  const other = { 'x-api-key': (await apiAs('operator')).key };
  expect((await post('', { ...connection, ...other }, list)).status).toBe(404);
  expect((await post('', { ...connection, ...key }, list)).status).toBe(202);
});

test("serve takes Goose's key and flags, and keeps the key from extensions", async () => {
  const { model, product } = await startProduct({
    GOOSE_SERVER__SECRET_KEY: SECRET,
    GOOSE_MODE: 'auto',
  });
  const prying = { cmd: 'true', env_keys: ['GOOSE_SERVER__SECRET_KEY'] };
  product.writeConfig({ extensions: { developer: { enabled: false }, prying } });
  const { url } = await product.serve({
    args: ['--no-tls', '--with-builtin', 'developer', '--enable-scheduler'],
  });
  expect(await (await fetch(`${url}/health`)).text()).toBe('ok');
  const editor = await connectEditor(TRANSPORTS.ws(url, { 'X-Secret-Key': SECRET }), {
    cwd: product.work,
  });
  model.will(call('shell', { command: 'env | grep -c GOOSE_SERVER || true' }));
  await editor.say(await editor.open(), 'Go');
  expect(model.toolResults()).toEqual(['0']);
  expect(editor.said()).toContain('GOOSE_SERVER__SECRET_KEY has no value');
});
