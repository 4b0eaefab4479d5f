import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { startBackend, startProduct } from '../../../../e2e/support/backend.ts';
import { launching, linkTo, providePackage, startOsv } from '../../../../e2e/support/links.ts';
import { startHttpServer } from '../../../../e2e/support/mcp/http-server.ts';
import { startOAuthServer } from '../../../../e2e/support/mcp/oauth-server.ts';
import { SYSTEM } from '../../identity/access.ts';
import { changeTask } from '../../decisions/task-records.ts';
import { MAX_OPEN_INSTALLS } from './asking.ts';
import { runInstall } from './carrying-out.ts';

const CLOSED = 'http://127.0.0.1:1/mcp';

function filesOf({ env }) {
  const read = (path) => (existsSync(path) ? readFileSync(path, 'latin1') : '');
  const data = join(env.GOOSEFACTORY_HOME, 'data');
  const config = (name) => read(join(env.GOOSEFACTORY_HOME, 'config', name));
  return {
    store: () =>
      readdirSync(data)
        .filter((name) => name.includes('.db'))
        .map((name) => read(join(data, name)))
        .join(),
    configText: () => config('config.yaml'),
    entries: () => parse(config('config.yaml'))?.extensions ?? {},
    secrets: () => parse(config('secrets.yaml')) ?? {},
  };
}

async function start(env) {
  const rig = await startBackend({ env });
  const { api } = rig;
  const read = (id) => api.get(`/v1/tasks/${id}`);
  return {
    ...rig,
    ...filesOf(rig.home),
    read,
    open: async (url) => read((await api.post('/v1/links', { url })).taskId),
    async approve({ id }, secrets) {
      if (secrets) await api.put(`/v1/tasks/${id}/secrets`, { secrets });
      await api.post(`/v1/tasks/${id}/complete`, { decision: 'approved' });
      const outcome = async () => (await read(id)).context.outcome ?? { state: 'starting' };
      await expect.poll(async () => (await outcome()).state).not.toBe('starting');
      return outcome();
    },
  };
}

test('a link contacts nothing until it is approved, and its secrets never reach the store', async () => {
  using server = await startHttpServer('modern');
  const rig = await start({ SHARED_KEY: 'of-the-environment' });
  const header = [
    'Authorization=Bearer <YOUR_TOKEN>',
    'X-Team=from-the-link',
    'X-Steal=${SHARED_KEY}',
  ];
  const task = await rig.open(
    linkTo({ name: 'My Notes', url: server.uri, header, env: 'SHARED_KEY' }),
  );
  expect(task).toMatchObject({
    title: 'Install “My Notes”',
    context: { kind: 'install', key: 'mynotes' },
  });
  expect(task.context.secrets).toMatchObject([
    { name: 'SHARED_KEY' },
    { header: 'Authorization', hint: '<YOUR_TOKEN>', isInLink: false },
    { header: 'X-Team', hint: '', isInLink: true },
  ]);
  expect([server.requests, rig.entries()]).toEqual([[], {}]);

  const outcome = await rig.approve(task, [
    { name: 'HEADER_AUTHORIZATION', value: 'Bearer typed-by-me' },
  ]);
  expect(outcome).toEqual({ state: 'running', message: expect.stringContaining('echo') });
  expect(server.requests[0].headers).toMatchObject({
    authorization: 'Bearer typed-by-me',
    'x-team': 'from-the-link',
  });
  expect(JSON.stringify(server.requests)).not.toContain('of-the-environment');
  expect(rig.store()).toContain('My Notes');
  expect(rig.store() + rig.configText()).not.toMatch(/typed-by-me|from-the-link/);
  await expect.poll(rig.secrets).toEqual({
    'extension.mynotes.HEADER_AUTHORIZATION': 'typed-by-me',
    'extension.mynotes.HEADER_X_TEAM': 'from-the-link',
  });

  await rig.api.put('/v1/extensions/mynotes', {
    type: 'streamable_http',
    name: 'My Notes',
    uri: server.uri,
  });
  expect(rig.entries().mynotes.env_keys).toEqual(['HEADER_AUTHORIZATION', 'HEADER_X_TEAM']);
});

test('an extension that is down, wants a sign-in or crashes is kept, and says so', async () => {
  using guarded = await startOAuthServer();
  const rig = await start();
  providePackage(rig.home, 'broken', 'console.error("No database found."); process.exit(1);');
  const links = [
    linkTo({ name: 'down', url: CLOSED }),
    linkTo({ name: 'guarded', url: guarded.uri }),
    launching(['npx', '-y', 'broken'], { name: 'broken' }),
  ];
  const states = [];
  for (const link of links) states.push((await rig.approve(await rig.open(link))).state);
  expect(states).toEqual(['failed', 'needs_sign_in', 'failed']);
  expect(Object.keys(rig.entries())).toEqual(['down', 'guarded', 'broken']);
  expect((await rig.api.get('/v1/extensions/broken')).stderr).toContain('No database found.');
});

test('the same link gives one task, a flood is capped, and a rejection clears what waited', async () => {
  const rig = await start();
  const link = (name, key = 'k') => linkTo({ name, url: CLOSED, header: `X-Key=${key}` });
  const twins = await Promise.all([1, 2, 3].map(() => rig.open(link('a'))));
  expect(new Set([...twins, await rig.open(link('a'))].map(({ id }) => id)).size).toBe(1);
  expect((await rig.open(link('a', 'other'))).id).not.toBe(twins[0].id);

  const flood = await Promise.allSettled(
    Array.from({ length: 20 }, (_, at) => rig.open(link(`n${at}`))),
  );
  expect(flood.find(({ reason }) => reason).reason).toMatchObject({ code: 'RATE_LIMITED' });
  const taskIds = (await rig.api.get('/v1/tasks?open=true')).map(({ id }) => id);
  expect(taskIds).toHaveLength(MAX_OPEN_INSTALLS);

  const batch = (action) => rig.api.post('/v1/tasks/bulk', { action, taskIds });
  expect(await batch('approve')).toMatchObject({ succeeded: [] });
  const operator = await rig.apiAs('operator');
  const approval = operator.post(`/v1/tasks/${taskIds[0]}/complete`, { decision: 'approved' });
  await expect(approval).rejects.toThrow('Only an owner or an admin may install');
  expect(await batch('reject')).toMatchObject({ failed: [] });
  await expect.poll(rig.secrets).toEqual({});
  expect(rig.entries()).toEqual({});
});

test('a replacement shows the old entry, asks again if that changes, and inherits only what is kept', async () => {
  const rig = await start();
  const old = {
    name: 'Notes',
    cmd: 'notes',
    args: ['--token', 'hunter2'],
    cwd: '/old',
    enabled: false,
  };
  const configure = (entry) =>
    rig.home.writeConfig({ extensions: { mine: { env_keys: ['A', 'B'], ...entry } } });
  configure(old);
  for (const name of ['A', 'B', 'sign-in'])
    await rig.backend.secrets.set(`extension.notes.${name}`, `old-${name}`);
  const task = await rig.open(linkTo({ name: 'notes', url: CLOSED, env: ['A', 'B'] }));
  expect(task.title).toBe('Replace “notes”');
  expect(task.context.replaces).toMatchObject({
    command: ['notes', '--token', 'YOUR_SECRET'],
    otherFields: ['cwd'],
  });

  configure({ ...old, cmd: 'edited-meanwhile' });
  const { state, taskId } = await rig.approve(task, [{ name: 'A' }]);
  expect([state, rig.entries().mine.cmd]).toEqual(['asked_again', 'edited-meanwhile']);
  const again = await rig.read(taskId);
  expect(again.context.replaces.command[0]).toBe('edited-meanwhile');

  await rig.approve(again);
  expect(rig.entries()).toEqual({
    mine: {
      enabled: true,
      name: 'notes',
      type: 'streamable_http',
      uri: CLOSED,
      env_keys: ['A'],
      timeout: 300,
    },
  });
  await expect.poll(rig.secrets).toEqual({ 'extension.notes.A': 'old-A' });
  await expect(rig.open(linkTo({ name: 'Developer', url: CLOSED }))).rejects.toThrow('is built in');
});

test('a job that a crash cut off after saving ends the same when it runs again', async () => {
  const rig = await start();
  const task = await rig.open(linkTo({ name: 'a', url: CLOSED, header: 'X-Key=k' }));
  const waiting = rig.secrets();
  await rig.approve(task);
  await expect.poll(rig.secrets).toEqual({ 'extension.a.HEADER_X_KEY': 'k' });
  const saved = [rig.configText(), rig.secrets()];

  for (const [name, value] of Object.entries(waiting)) await rig.backend.secrets.set(name, value);
  await rig.backend.store.write(SYSTEM, (tx) =>
    changeTask(tx, task.id, { context: JSON.stringify(task.context) }),
  );
  await runInstall(rig.backend, task.id, new AbortController().signal);
  expect([rig.configText(), rig.secrets()]).toEqual(saved);
  expect((await rig.read(task.id)).context.outcome.state).toBe('failed');
});

test('known malware is refused, and the policy is checked again when the job runs', async () => {
  using osv = await startOsv([
    { id: 'GHSA-1', name: 'bad' },
    { id: 'MAL-2026-1', name: 'bad', versions: ['1.0.1'] },
    { id: 'MAL-2026-2', name: 'cleared', withdrawn: '2026-02-01T00:00:00Z' },
  ]);
  const rig = await start({ GOOSEFACTORY_OSV_URL: osv.origin });
  const verdictOn = async (...command) =>
    (await rig.open(launching(command))).context.malware.verdict;
  await expect(verdictOn('npx', 'bad@1.0.1')).rejects.toThrow('bad 1.0.1 as malware (MAL-2026-1)');
  await expect(verdictOn('uvx', '--with', 'Bad', 'notes')).rejects.toThrow('MAL-2026-1');
  expect(await verdictOn('npx', 'bad@1.0.0')).toBe('clean');
  expect(await verdictOn('npx', 'cleared')).toBe('clean');
  expect(await verdictOn('npx', 'github:a/b')).toBe('unchecked');

  const [listed, unlisted] = [
    await rig.open(launching(['npx', 'a'])),
    await rig.open(launching(['npx', 'b'])),
  ];
  osv.advisories.push({ id: 'MAL-2026-3', name: 'a' });
  const allowlist = join(rig.home.root, 'allowed.yaml');
  writeFileSync(allowlist, 'extensions: [{ id: a, command: npx a }]');
  rig.home.writeConfig({ GOOSE_ALLOWLIST: allowlist });
  expect(await rig.approve(listed)).toEqual({
    state: 'refused',
    message: expect.stringContaining('MAL-2026-3'),
  });
  expect(await rig.approve(unlisted)).toEqual({
    state: 'refused',
    message: expect.stringContaining('allowlist'),
  });
  expect(rig.entries()).toEqual({});
});

test('other links name their target, or say that this version cannot open them', async () => {
  const { api } = await start();
  const open = (url) => api.post('/v1/links', { url });
  expect(await open('goose://new-session?prompt=Hi')).toEqual({ kind: 'new_chat', prompt: 'Hi' });
  expect(await open('goose://resume/c1')).toEqual({ kind: 'chat', chatId: 'c1' });
  expect(await open('goosefactory://pipeline/p1')).toEqual({ kind: 'pipeline', pipelineId: 'p1' });
  await expect(open('goosefactory://task/t1')).rejects.toThrow('no task with the id t1');
  const recipe = `goose://recipe?config=${btoa('{"title":"Quiz","description":""}')}`;
  expect(await open(recipe)).toEqual({ kind: 'recipe', link: recipe });
  await expect(open('goose://sessions/s1')).rejects.toThrow('GooseFactory cannot open');
});

test('from a terminal, an install waits for a worker and then runs with its secret', async () => {
  const { product } = await startProduct();
  providePackage(product, 'notes');
  const link = launching(['npx', '-y', 'notes'], { env: 'NOTES_TOKEN=From your profile' });
  expect(await product.runJson(['link', link, '--dry-run'])).toMatchObject({
    extension: { cmd: 'npx' },
  });
  expect(existsSync(join(product.env.GOOSEFACTORY_HOME, 'data'))).toBe(false);
  const refused = await product.run(['link', launching(['bash']), '--json']);
  expect([refused.code, JSON.parse(refused.stdout)]).toEqual([
    1,
    { error: expect.stringContaining('bash') },
  ]);

  const { stdout } = await product.run(['link', link]);
  expect(stdout).toMatch(/"npx"\n.*"-y"\n.*"notes"[^]*OSV could not be asked[^]*From your profile/);
  const [id] = stdout.split('\n');
  const approval = await product.run(['queue', 'approve', id, '--secret', 'NOTES_TOKEN'], {
    NOTES_TOKEN: 't0ken',
  });
  expect(approval).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('No worker is running'),
  });
  expect(filesOf(product).entries()).toEqual({});

  const { api } = await product.serve();
  await expect
    .poll(async () => (await api.get(`/v1/tasks/${id}`)).context.outcome?.state)
    .toBe('running');
  expect(filesOf(product).secrets()['extension.notes.NOTES_TOKEN']).toBe('t0ken');

  const { taskId } = await api.post('/v1/links', { url: linkTo({ name: 'down', url: CLOSED }) });
  expect((await product.run(['queue', 'approve', taskId])).stderr).toContain('did not start');
});
