import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterEach, expect, test, vi } from 'vitest';
import { addAppServers, APP_URI, standardApp } from '../../../../../e2e/support/apps.ts';
import {
  chatAt,
  openChat,
  startBackend,
  startProduct,
} from '../../../../../e2e/support/backend.ts';
import { call } from '../../../../../e2e/support/model.ts';
import { appPolicy } from './policy.ts';
import { MAX_WAITING_PAGES, WaitingPages } from './waiting-pages.ts';

const LOOK = { theme: 'dark', accentColor: '#123456' };
const SHOP = {
  tools: {
    show: { ui: { resourceUri: APP_URI } },
    secret: { ui: { visibility: ['model'] } },
    look: {},
    save: { writes: true },
  },
  resources: [
    { ...standardApp(), listedMeta: { ui: { csp: { connectDomains: ['https://api.example'] } } } },
  ],
};

afterEach(() => vi.useRealTimers());

async function load(address) {
  const { port, host, pathname } = new URL(address);
  const [response] = await once(
    get({ host: '127.0.0.1', port, path: pathname, headers: { host } }),
    'response',
  );
  return {
    status: response.statusCode,
    policy: response.headers['content-security-policy'],
    html: await text(response),
  };
}

async function shown({ home, model, api }) {
  const { writes } = addAppServers(home, { shop: SHOP, bank: { tools: { pay: {} } } });
  model.will(call('show'));
  const chat = await openChat(api, { cwd: home.work });
  await chat.say('go');
  const path = `${chat.path}/apps/${(await chat.calls())[0].id}`;
  const callTool = (name, input = {}) => api.post(`${path}/tool-calls`, { name, arguments: input });
  return { api, model, chat, path, callTool, writes: () => writes('shop') };
}

test('an app is served once, at an origin of its own, under the policy that it declares', async () => {
  const { api, path } = await shown(await startBackend());
  const { url } = await api.post(`${path}/pages`, LOOK);
  const [address] = /http:\/\/app-[^"]+/.exec((await load(url)).html);
  expect((await load(address.replace(/app-\w+/, 'app-other'))).status).toBe(404);
  expect(await load(address)).toMatchObject({
    policy: expect.stringContaining('connect-src data: blob: https://api.example;'),
    html: expect.stringMatching(/^<!doctype html><script>window.__FACTORY_CONTEXT__/),
  });
  for (const used of [url, address]) {
    expect(await load(used)).toMatchObject({ status: 404, policy: "default-src 'none'; sandbox" });
  }
});

test('an address expires in five minutes, and the oldest make way past the cap', () => {
  const pages = new WaitingPages();
  const page = { host: 'a', html: '', policy: '' };
  const paths = Array.from({ length: MAX_WAITING_PAGES + 1 }, () => pages.add(page));
  expect(pages.take('a', paths[0])).toBeUndefined();
  expect(pages.take('a', paths[1])).toMatchObject(page);
  vi.setSystemTime(Date.now() + 5 * 60_000 + 1);
  expect(pages.take('a', paths[2])).toBeUndefined();
});

test.each([
  '*',
  'https:',
  "'unsafe-inline'",
  'https://a.example; frame-src *',
  'https://a.example *',
  'https://a.example\r\nSet-Cookie: a=b',
  'file://etc',
  'http://localhost:*',
  'http://127.0.0.1:3284',
  7,
])('the declared source %j adds nothing to a policy', (source) => {
  const csp = { connectDomains: [source], resourceDomains: [source], frameDomains: source };
  expect(appPolicy(csp, [3284])).toBe(appPolicy(undefined, [3284]));
});

test("an app calls only its own server's tools, and none that is denied or for the model", async () => {
  const { api, callTool } = await shown(await startBackend());
  expect(await callTool('look')).toMatchObject({ status: 'succeeded' });
  await api.put('/v1/permissions', { toolId: 'shop__look', level: 'deny' });
  for (const name of ['look', 'secret', 'pay', 'bank__pay', 'shell']) {
    await expect(callTool(name)).rejects.toMatchObject({ code: 'FORBIDDEN' });
  }
});

test("an app's question outlasts a turn, cannot pile up, and goes with its message", async () => {
  const { chat, callTool, model, writes } = await shown(await startBackend());
  for (const price of [1, 2, 3, 4, 5]) await callTool('save', { price });
  await expect(callTool('save', { price: 1 })).rejects.toMatchObject({ code: 'CONFLICT' });
  await expect(callTool('save', { price: 6 })).rejects.toMatchObject({ code: 'RATE_LIMITED' });
  await chat.say('Something else');
  expect(await chat.questions(5)).toMatchObject(Array(5).fill({ context: { fromApp: true } }));
  expect(model.toolResults()).toHaveLength(1);
  await chat.say('From the top', { replaces: (await chat.messages())[0].id });
  expect([await chat.questions(0), writes()]).toEqual([[], []]);
});

test("an app's write that waits outlives a kill, and then runs once", async () => {
  const { product, model } = await startProduct();
  const server = await product.serve();
  const { chat, callTool, writes } = await shown({ home: product, model, api: server.api });
  await callTool('save', { price: 4 });
  await server.stop('SIGKILL');
  const again = chatAt((await product.serve()).api, chat.id);
  await again.answer(await again.question(), 'approved', {
    decisionData: { arguments: { price: 5 } },
  });
  await expect.poll(writes).toEqual([{ price: 5 }]);
});
