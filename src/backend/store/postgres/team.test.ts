import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { chatAt, openChat, startBackend, startProduct } from '../../../../e2e/support/backend.ts';
import { call, MODEL_KEY } from '../../../../e2e/support/model.ts';
import {
  connectOverHttp,
  manualAtReview,
  pipelineAt,
  startPipeline,
  startShop,
  upload,
} from '../../../../e2e/support/pipelines.ts';
import { startPostgres, teamEnv } from '../../../../e2e/support/postgres.ts';
import { listen } from '../../../../e2e/support/sockets.ts';
import { newPlace, openStore } from '../../../../e2e/support/store.ts';
import { turmoil } from '../../../../e2e/support/turmoil.ts';
import { Store } from '../store.ts';

const LONG = { timeout: 240_000 };

test('a client on one node sees the streamed text of a turn on another', async () => {
  const env = teamEnv();
  const watching = await startBackend({ env, hasWorker: false });
  const { model } = await startBackend({ env });
  const hold = Promise.withResolvers();
  const long = 'Gänse 🪿 '.repeat(2000);
  model.will({ chunks: [long, hold.promise, 'the end'] });
  const chat = await watching.newChat();
  const channels = [`chat:${chat.id}`];
  const textOf = (client) => client.of('chat.delta').at(-1)?.data.parts[0].text;
  const early = await listen(watching.api, { channels });
  await chat.send('Go');
  await expect.poll(() => textOf(early)).toBe(long);
  const late = await listen(watching.api, { channels });
  await expect.poll(() => textOf(late)).toBe(long);
  hold.resolve();
  await expect
    .poll(() => early.of('chat.message_added').at(-1).data.message.parts[0].text)
    .toBe(`${long}the end`);
});

test('a secret and a setting reach every node, and the database has neither in the clear', async () => {
  const env = teamEnv();
  const [first, second] = [await startBackend({ env }), await startBackend({ env })];
  await first.backend.secrets.set('SHOP_TOKEN', 'a-very-secret-token');
  await first.api.patch('/v1/settings', { maxTurns: 4321 });
  expect(await second.backend.secrets.get('SHOP_TOKEN')).toBe('a-very-secret-token');
  await expect.poll(async () => (await second.api.get('/v1/settings')).maxTurns).toBe(4321);
  const rows = await first.backend.store.db.selectFrom('sealed').selectAll().execute();
  expect(rows.map(({ value }) => atob(value)).join()).not.toMatch(/very-secret|GOOSE_MAX_TURNS/);

  const late = await startBackend({ env });
  expect(readFileSync(late.backend.config.filePath, 'utf8')).toContain('4321');
  const other = { ...env, GOOSEFACTORY_SECRET_KEY: Buffer.alloc(32, 8).toString('base64') };
  await expect(Store.open(newPlace(other))).rejects.toThrow(/is not the one that postgres:/);
  await expect(Store.open(newPlace({ DATABASE_URL: env.DATABASE_URL }))).rejects.toThrow(
    /32 bytes/,
  );
});

test('a server that one node deployed answers through another', LONG, async () => {
  const env = teamEnv();
  const [builder, other] = [
    await startBackend({ env }),
    await startBackend({ env, hasWorker: false }),
  ];
  const pipeline = await startPipeline(other.api, { spec: (await startShop()).spec });
  await pipeline.pass('review');
  const { pathname } = new URL((await pipeline.gate('staging')).context.url);
  const client = await connectOverHttp(other.url + pathname, builder.api.key);
  const result = await client.callTool({ name: 'get_order', arguments: { id: '7' } });
  expect(JSON.stringify(result)).toContain('the-shop');
});

test.each([
  ['before', false],
  ['after', true],
])('a connection that breaks %s its commit arrives tells the truth', async (_when, arrives) => {
  const env = teamEnv();
  const url = new URL(env.DATABASE_URL);
  const { port } = url;
  let isArmed = false;
  const proxy = createServer((client) => {
    const server = connect(Number(port), '127.0.0.1').on('error', () => {});
    server.pipe(client.on('error', () => {}).on('close', () => server.end()));
    client.on('data', (bytes) => {
      const isCut = isArmed && bytes.includes('; commit');
      if (!isCut || arrives) server.write(bytes);
      if (!isCut) return;
      isArmed = false;
      client.destroy();
    });
  });
  await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
  url.port = proxy.address().port;
  const { store, write } = await openStore(newPlace({ ...env, DATABASE_URL: url.href }));
  const { head } = store.events;
  isArmed = true;
  const outcome = await write((tx) =>
    tx.emit({ type: 'note.made', entityType: 'note', entityId: 'a' }),
  ).catch(({ code }) => code);
  expect(outcome).toBe(arrives ? undefined : 'SERVICE_UNAVAILABLE');
  expect(await store.events.after(head)).toHaveLength(arrives ? 1 : 0);
});

test("migrate brings a single user's chats, queue, assets, secrets and settings", async () => {
  const { model, product } = await startProduct({ DATABASE_URL: undefined, OPENAI_API_KEY: '' });
  product.writeConfig({ GOOSE_MAX_TURNS: 77 });
  product.writeConfig({ OPENAI_API_KEY: MODEL_KEY }, 'secrets.yaml');
  const alone = await product.serve();
  const pipeline = await manualAtReview(alone.api);
  const { data: asset } = await upload(alone.api, pipeline.id, 'docs', 'a.md', 'Geese');
  model.will(call('shell', { command: 'echo heron' }));
  const before = await openChat(alone.api, { cwd: product.work });
  await before.send('Print a bird');
  const task = await before.question();
  const env = teamEnv();
  const migrate = () =>
    product.run(['migrate', '--to', env.DATABASE_URL], { ...env, DATABASE_URL: undefined });
  expect((await migrate()).stderr).toContain('Quit it first');
  await alone.stop();
  expect((await migrate()).stdout).toMatch(/1 secret, 1 config file/);
  expect((await migrate()).stderr).toContain('in use already');

  const team = await startBackend({ env: { ...env, ...model.env, OPENAI_API_KEY: '' } });
  const api = apiAt(team.url, alone.api.key);
  const chat = chatAt(api, before.id);
  await chat.answer(task, 'approved');
  await chat.idle();
  expect(await chat.transcript()).toEqual(['user: Print a bird', 'assistant: Done.']);
  expect(await api.get('/v1/chats?search=BIRD')).toHaveLength(1);
  expect(await (await api.fetch(`/v1/assets/${asset.id}/download`)).text()).toBe('Geese');
  expect((await api.get('/v1/settings')).maxTurns).toBe(77);
  await pipelineAt(api, pipeline).pass('review');
});

test(
  'under kills and a crash of the database, no decision or event is lost or doubled',
  LONG,
  async () => {
    const postgres = await startPostgres();
    onTestFinished(postgres.stop);
    const outcome = await turmoil(postgres, { pipelines: 12, clients: 6, upsets: 2 });
    expect(outcome).toMatchObject({ tasks: 36, kills: 1, databaseCrashes: 1 });
  },
);
