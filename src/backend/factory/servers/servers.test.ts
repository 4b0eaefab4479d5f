import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, test } from 'vitest';
import { chatAt, startBackend } from '../../../../e2e/support/backend.ts';
import { call } from '../../../../e2e/support/model.ts';
import {
  connectClient,
  connectOverHttp,
  shopDescription,
  startPipeline,
  startShop,
} from '../../../../e2e/support/pipelines.ts';
import { startedBy } from '../../../../e2e/support/qa.ts';

const LONG = 240_000;

async function readOrder(client, id) {
  const { tools } = await client.listTools();
  const { name } = tools.find((tool) => tool.name.endsWith('_order'));
  return JSON.stringify(await client.callTool({ name, arguments: { id } }));
}

test(
  'a new version takes over with no dropped call, a failed one does not, and rollback is one action',
  { timeout: LONG },
  async () => {
    const { api, home } = await startBackend();
    const shop = await startShop();
    const pipeline = await startPipeline(api, { spec: shop.spec });
    await pipeline.pass('review');
    const { url } = (await pipeline.gate('staging')).context;
    const client = await connectOverHttp(url, api.key);
    const serving = async () => (await pipeline.server()).deployments.staging.version;
    await expect(connectOverHttp(url, 'wrong')).rejects.toThrow();

    const spec = structuredClone(shop.spec);
    spec.paths['/orders/{id}'].get.summary = 'Fetch an order';
    await api.patch(pipeline.path, { config: { spec, deployCommand: 'echo no room >&2; exit 3' } });
    await pipeline.pass('review');
    const fix = await pipeline.task();
    expect([fix.type, await serving()]).toEqual(['fix_required', '1']);
    expect(fix.context.summary).toContain('no room');

    const seen = join(home.work, 'seen');
    await api.patch(pipeline.path, {
      config: { deployCommand: `echo $GOOSEFACTORY_TARGET $GOOSEFACTORY_VERSION > ${seen}` },
    });
    await pipeline.answer(fix, 'approved');
    const replies = [];
    do replies.push(await readOrder(client, 'A7'));
    while ((await serving()) === '1');
    replies.push(await readOrder(client, 'A7'));
    expect(replies.filter((reply) => !reply.includes('the-shop'))).toEqual([]);
    expect(readFileSync(seen, 'utf8')).toBe('staging 2\n');
    await expect
      .poll(async () => (await pipeline.server()).tools)
      .toMatchObject([{ calls: replies.length, errors: 0 }]);

    await api.post(`/v1/servers/${pipeline.slug}/rollback`, { target: 'staging' });
    await expect.poll(serving).toBe('1');
    await expect(
      api.post(`/v1/servers/${pipeline.slug}/deployments`, { target: 'production' }),
    ).rejects.toThrow('not been approved');
  },
);

test(
  'a published server works in a chat and from its snippet, and its changed description opens a task',
  { timeout: LONG },
  async () => {
    const { api, model, home } = await startBackend({
      env: { GOOSEFACTORY_SERVER_IDLE_SECONDS: '1' },
    });
    const shop = await startShop();
    shop.documents['/openapi.json'] = shop.spec;
    const pipeline = await startPipeline(api, { spec: `${shop.url}/openapi.json` });
    await pipeline.pass('review', 'staging', 'production');
    await pipeline.completed();
    const { publication } = await pipeline.server();

    const [entry] = Object.values(JSON.parse(publication.snippets[0].text).mcpServers);
    const env = {
      PATH: process.env.PATH,
      HOME: home.root,
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
    };
    expect(
      await readOrder(await connectClient(new StdioClientTransport({ ...entry, env })), 'B2'),
    ).toContain('the-shop');

    const { chatId } = await api.post(`/v1/servers/${pipeline.slug}/chats`);
    model.will((request) =>
      call(request.tools.find((tool) => tool.function.name.endsWith('get_order')).function.name, {
        id: 'C3',
      }),
    );
    const chat = chatAt(api, chatId);
    await chat.say('Get order C3');
    expect(JSON.stringify(await chat.calls())).toMatch(/C3.*the-shop/);

    const check = () => api.post(`/v1/servers/${pipeline.slug}/description-checks`);
    expect(await check()).toEqual({ taskId: null });
    const changed = shopDescription(shop.url);
    changed.paths['/orders/{id}'].get.parameters.push({
      name: 'region',
      in: 'query',
      required: true,
      schema: { type: 'string' },
    });
    shop.documents['/openapi.json'] = changed;
    const drift = await api.get(`/v1/tasks/${(await check()).taskId}`);
    expect(drift.context.breakingChanges).toEqual([expect.stringContaining('region')]);
    await pipeline.answer(drift, 'approved');
    expect((await pipeline.gate('review')).context.build.version).toBe(2);
    expect((await pipeline.server()).deployments.production.version).toBe('1');
  },
);

test(
  'the install link of a server that is only published is one that we accept',
  { timeout: LONG },
  async () => {
    const { api } = await startBackend();
    const pipeline = await startPipeline(
      api,
      { spec: (await startShop()).spec },
      { template: 'mcp-server-minimal' },
    );
    await pipeline.pass('review');
    await pipeline.completed();
    await api.post('/v1/links', { url: (await pipeline.server()).publication.installLink });
    expect(await api.get('/v1/tasks?open=true')).toMatchObject([{ context: { kind: 'install' } }]);
  },
);

test('a server stops when it is idle, and the next call starts it', { timeout: LONG }, async () => {
  const { api, backend } = await startBackend({ env: { GOOSEFACTORY_SERVER_IDLE_SECONDS: '1' } });
  const pipeline = await startPipeline(api, { spec: (await startShop()).spec });
  const review = await pipeline.gate('review');
  const started = startedBy(backend);
  await pipeline.answer(review, 'approved');
  const { url } = (await pipeline.gate('staging')).context;
  await expect
    .poll(() => started.map((each) => each.exitCode ?? each.signalCode))
    .toEqual([expect.anything()]);
  expect(await readOrder(await connectOverHttp(url, api.key), 'D4')).toContain('the-shop');
  expect(started.length).toBeGreaterThan(1);
});
