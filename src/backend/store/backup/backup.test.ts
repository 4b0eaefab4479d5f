import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { chatAt, openChat, startBackend, startProduct } from '../../../../e2e/support/backend.ts';
import { call } from '../../../../e2e/support/model.ts';
import { manualAtReview, upload } from '../../../../e2e/support/pipelines.ts';
import { createDatabase, teamEnv } from '../../../../e2e/support/postgres.ts';
import { COMMAND } from '../../../../e2e/support/product.ts';
import { newPlace, openStore } from '../../../../e2e/support/store.ts';
import { readMeta, writeMeta } from '../meta.ts';
import { FORMAT_VERSION, META_TABLE, statementsUpTo } from '../migrate.ts';
import { openBossJobs } from '../postgres/boss-jobs.ts';
import { forPostgres, GROUNDWORK } from '../postgres/dialect.ts';
import { databasePath, findDamage } from '../sqlite.ts';
import { Store } from '../store.ts';
import { backUp } from './backup.ts';
import { restore } from './restore.ts';

const onLinux = test.runIf(process.platform === 'linux');
const databaseOf = ({ env }) => databasePath(join(env.GOOSEFACTORY_HOME, 'data'));

function ownPlace() {
  const { paths } = newPlace({});
  return { env: {}, paths: { ...paths, config: join(paths.data, 'config') } };
}

async function waitingChat(api, model, cwd) {
  model.will(call('shell', { command: 'echo heron' }));
  const chat = await openChat(api, { cwd });
  await chat.send('Print a bird');
  return { chat, task: await chat.question() };
}

async function finishes(api, { chat: { id }, task }) {
  const chat = chatAt(api, id);
  await chat.answer(task, 'approved');
  await chat.idle();
  expect(await chat.transcript()).toEqual(['user: Print a bird', 'assistant: Done.']);
  expect(await api.get('/v1/chats?search=BIRD')).toHaveLength(1);
}

test('a live store is backed up, and restored over a damaged one with its config', async () => {
  const { model, product } = await startProduct({ DATABASE_URL: undefined });
  product.writeConfig({ GOOSE_MAX_TURNS: 77 });
  const server = await product.serve();
  const waiting = await waitingChat(server.api, model, product.work);
  const { path } = await product.runJson(['backup']);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  await server.api.patch('/v1/settings', { maxTurns: 5 });
  await server.api.delete(waiting.chat.path);
  expect((await product.run(['restore', path])).stderr).toContain('Quit it first');
  await server.stop();

  const damaged = readFileSync(databaseOf(product)).fill(0xff, 100, 8192);
  writeFileSync(databaseOf(product), damaged);
  const refused = await product.run(['session', 'list']);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: .*is damaged/) });
  const { replaced } = await product.runJson(['restore', path]);
  expect(readFileSync(join(replaced, 'goosefactory.db')).equals(damaged)).toBe(true);
  expect(readFileSync(join(replaced, 'config/config.yaml'), 'utf8')).toContain('TURNS: 5');

  const { api } = await product.serve();
  expect((await api.get('/v1/settings')).maxTurns).toBe(77);
  await finishes(api, waiting);
});

test("a team's live store is restored into an empty database, with its secrets and jobs", async () => {
  const first = await startBackend({ env: teamEnv() });
  await first.backend.secrets.set('SHOP_TOKEN', 'a-very-secret-token');
  const { id } = await manualAtReview(first.api);
  const { data: asset } = await upload(first.api, id, 'docs', 'a.md', 'Geese');
  const waiting = await waitingChat(first.api, first.model, first.home.work);
  const path = await backUp(first.backend.config);
  expect(readFileSync(path).includes('very-secret')).toBe(false);

  await expect(restore(first.backend.config, path)).rejects.toThrow('in use already');
  await expect(restore(ownPlace(), path)).rejects.toThrow("it is a team's");
  const otherKey = { ...teamEnv(), GOOSEFACTORY_SECRET_KEY: btoa('x'.repeat(32)) };
  await expect(restore(newPlace(otherKey), path)).rejects.toThrow('with another GOOSEFACTORY');
  const env = teamEnv();
  await restore(newPlace(env), path);

  const { url, backend } = await startBackend({ env });
  const api = apiAt(url, first.api.key);
  const timers = async ({ store }) => (await store.jobs.list(store.db)).map(({ runAt }) => runAt);
  expect(await timers(backend)).toEqual(
    expect.arrayContaining((await timers(first.backend)).slice(-1)),
  );
  expect(await backend.secrets.get('SHOP_TOKEN')).toBe('a-very-secret-token');
  expect(await (await api.fetch(`/v1/assets/${asset.id}/download`)).text()).toBe('Geese');
  await finishes(api, waiting);
});

test.each([
  ['is no database', (path) => writeFileSync(path, 'Dear diary'), 'is no backup'],
  ['is empty', (path) => writeFileSync(path, ''), 'is no backup'],
  ['is cut short', (path) => writeFileSync(path, readFileSync(path).subarray(0, 9000)), 'damaged'],
  ['is newer', `update meta set value = '99' where key = 'formatVersion'`, 'from a newer'],
  ['leaves home', `insert into backupFiles values ('config', '../x', 384, x'00')`, 'no file of'],
])('a backup that %s is refused, and nothing changes', async (_what, spoil, message) => {
  const place = ownPlace();
  await (await Store.open(place))[Symbol.asyncDispose]();
  const path = await backUp(place);
  if (typeof spoil === 'function') spoil(path);
  else {
    using backup = new DatabaseSync(path);
    backup.exec(spoil);
  }
  const before = readFileSync(databasePath(place.paths.data));
  await expect(restore(place, path)).rejects.toThrow(message);
  expect(readFileSync(databasePath(place.paths.data)).equals(before)).toBe(true);
  expect(readdirSync(place.paths.data).join()).not.toContain('restoring');
});

const OLD_META = `insert into meta values ('formatVersion', '2'), ('colour', 'red')`;
const oldStores = {
  async SQLite() {
    const place = ownPlace();
    using old = new DatabaseSync(databasePath(place.paths.data));
    old.exec([META_TABLE, ...statementsUpTo(2), OLD_META].join(';'));
    return place;
  },
  async PostgreSQL() {
    const connectionString = createDatabase(undefined, 'template0');
    const old = new pg.Pool({ connectionString });
    await old.query([GROUNDWORK, ...statementsUpTo(2).flatMap(forPostgres), OLD_META].join(';'));
    await (await openBossJobs(old)).stop();
    await old.end();
    return newPlace(teamEnv(connectionString));
  },
};

test.each(Object.keys(oldStores))('an older store in %s is backed up as it was', async (kind) => {
  const { place, store } = await openStore(await oldStores[kind]());
  expect(await readMeta(store.db, 'formatVersion')).toBe(String(FORMAT_VERSION));
  await openStore(place);
  const folder = join(place.paths.data, 'backups');
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/-format-2\.backup$/)]);
  using backup = new DatabaseSync(join(folder, readdirSync(folder)[0]));
  const values = backup.prepare('select value from meta order by key').all();
  expect(values.map(({ value }) => value)).toEqual(['red', '2']);
});

onLinux('a disk that takes no more refuses the write, and work goes on when it does', async () => {
  const { product } = await startProduct({ DATABASE_URL: undefined });
  const server = await product.serve();
  const chat = await openChat(server.api, { cwd: product.work });
  await chat.say('Before');
  const limit = (size) =>
    execFileSync('prlimit', [`--pid=${server.child.pid}`, `--fsize=${size}:`]);
  limit(1);
  await expect(chat.send('During')).rejects.toMatchObject({
    status: 503,
    message: expect.stringContaining('disk is full'),
  });
  limit('unlimited');
  await chat.say('After');
  expect((await chat.transcript()).filter((line) => line.startsWith('user'))).toEqual([
    'user: Before',
    'user: After',
  ]);
  const { store } = await openStore({ env: {}, paths: { data: join(databaseOf(product), '..') } });
  expect(await findDamage(store.db)).toBeUndefined();
});

onLinux('a read-only home is named as the cause, and stays as it was', async () => {
  const { product } = await startProduct({ DATABASE_URL: undefined });
  const { env } = product;
  const store = await Store.open({ env: {}, paths: { data: join(databaseOf(product), '..') } });
  await store.write({}, (tx) => writeMeta(tx, 'colour', 'red'));
  await store[Symbol.asyncDispose]();
  const before = readFileSync(databaseOf(product));
  execFileSync('chmod', ['-R', 'a-w', product.root]);
  onTestFinished(() => void execFileSync('chmod', ['-R', 'u+w', product.root]));
  // Root obeys a file's mode only without its capabilities.
  const unprivileged = process.getuid() === 0 ? ['setpriv', '--bounding-set=-all'] : ['env'];
  for (const home of [env.GOOSEFACTORY_HOME, join(product.root, 'new')]) {
    const [command, ...args] = [...unprivileged, COMMAND, 'run', '-t', 'Hello'];
    const { status, stderr } = spawnSync(command, args, {
      env: { ...env, GOOSEFACTORY_HOME: home },
    });
    expect(status).toBe(1);
    expect(String(stderr)).toMatch(/^error: The database .*(read-only|permission is denied).*\n$/);
  }
  expect(readFileSync(databaseOf(product)).equals(before)).toBe(true);
});
