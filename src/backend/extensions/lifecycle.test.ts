import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import {
  fixture,
  NEVER,
  OWNER,
  pidFile,
  quirkyServer,
  scratch,
  sdkServer,
  setUp,
} from '../../../e2e/support/mcp/rig.ts';
import { BUILT_INS } from './builtins/registry.ts';

const visit = { signal: NEVER };

test('chats in one folder share a server, and another folder gets its own', async () => {
  const pids = pidFile();
  const host = setUp({ a: quirkyServer('--pids', pids.path) });
  expect(host.extensions.list(OWNER).at(-1)).toMatchObject({ key: 'a', status: 'idle' });
  const first = host.openChat();
  const { pid } = await first.json('a__process');
  first.toolbox[Symbol.dispose]();
  expect(await host.openChat().json('a__process')).toMatchObject({ pid, cwd: host.home });
  const cwd = scratch();
  expect(await host.openChat({ cwd }).json('a__process')).toMatchObject({ cwd });
  expect(pids.alive()).toHaveLength(2);
  await host.extensions.close();
  expect([pids.all().length, pids.alive()]).toEqual([2, []]);
});

test('the SDK is loaded only for an MCP server', async () => {
  const host = setUp({ a: { ...quirkyServer(), enabled: false } });
  async function run() {
    const args = [fixture('chat-process.ts'), host.home, 'shell', '{"command":"echo hi"}'];
    const running = promisify(execFile)(process.execPath, args);
    running.child.stdin.end();
    return JSON.parse((await running).stdout);
  }
  expect(await run()).toEqual({ result: 'hi', loadedSdk: false });
  host.extensions.toggle(OWNER, 'a', true);
  expect(await run()).toEqual({ result: 'hi', loadedSdk: true });
});

test('servers start side by side, each once, and a turn waits for them', async () => {
  const pids = pidFile();
  const gate = join(scratch(), 'open');
  const chat = setUp({
    slow: quirkyServer('--pids', pids.path, '--after', gate),
    legacy: sdkServer('--pids', pids.path),
    modern: sdkServer('--pids', pids.path, '--modern'),
  }).openChat();
  const ids = chat.ids();
  await expect.poll(pids.all).toHaveLength(3);
  writeFileSync(gate, '');
  expect(await ids).toEqual(expect.arrayContaining(['slow__echo', 'legacy__echo', 'modern__echo']));
  expect(pids.all()).toHaveLength(3);
});

test('a turn that waits for a start can be cancelled', async () => {
  const { toolbox } = setUp({ a: quirkyServer('--after', '/never') }).openChat();
  const cancel = new AbortController();
  const waiting = toolbox.inventory(cancel.signal);
  cancel.abort(new Error('Enough.'));
  await expect(waiting).rejects.toThrow('Enough.');
});

test('each bad entry fails alone, and names its cause', async () => {
  const host = setUp({
    missing: { cmd: 'no-such-command' },
    exits: { cmd: 'sh', args: ['-c', 'echo "fatal: no database" >&2; exit 2'] },
    silent: { ...quirkyServer('--after', '/never'), timeout: 1 },
    keyless: { ...quirkyServer(), env_keys: ['UNSET_TOKEN'] },
    homeless: { ...quirkyServer(), cwd: 'nowhere' },
    malformed: { cmd: 'x', args: 'a b' },
    retired: { type: 'inline_python' },
    good: quirkyServer(),
  });
  const chat = host.openChat();
  const { failures } = await chat.inventory();
  expect(
    Object.fromEntries(failures.map(({ extension, message }) => [extension, message])),
  ).toEqual({
    missing: 'The command no-such-command was not found. Install it, or give its full path.',
    exits: 'The server exited with code 2: fatal: no database',
    silent: 'It did not start within 1 s.',
    keyless: 'The variable UNSET_TOKEN has no value. Edit the extension to give it one.',
    homeless: `The folder ${host.home}/nowhere does not exist.`,
    malformed: expect.stringMatching(/args.*must be a list/),
    retired: expect.stringContaining('"inline_python"'),
  });
  expect(await chat.json('good__echo', { a: 1 })).toEqual({ a: 1 });
});

test.each(['--banner', '--sloppy'])(
  'a server with %s lists every page of its tools',
  async (flag) => {
    const chat = setUp({
      ...Object.fromEntries(BUILT_INS.map(({ id }) => [id, { enabled: false }])),
      a: quirkyServer(flag),
    }).openChat();
    expect(await chat.ids()).toEqual(
      ['echo', 'process', 'crash', 'odd', 'broken', 'leak'].map((name) => `a__${name}`),
    );
    const large = { text: '🪿'.repeat(500_000) };
    expect(await chat.json('a__echo', large)).toEqual(large);
    expect(await chat.call('a__broken')).toEqual({
      isError: true,
      content: [{ type: 'text', text: 'The call to a failed: the tool broke' }],
    });
  },
);

test('a result with nulls and an unknown block arrives whole', async () => {
  expect(await setUp({ a: quirkyServer() }).openChat().call('a__odd')).toEqual({
    content: [
      { type: 'text', text: 'plain' },
      { type: 'resource', resource: { uri: 'a://b', text: 'inner' } },
      { type: 'text', text: '{"type":"video","url":"a://c"}' },
    ],
  });
});

test('an open chat follows the config, and a half-saved file stops nothing', async () => {
  const pids = pidFile();
  const entry = quirkyServer('--pids', pids.path);
  const host = setUp({ a: entry });
  const chat = host.openChat();
  const { pid } = await chat.json('a__process');

  host.configure({ a: { ...entry, available_tools: ['process'] }, b: quirkyServer() });
  expect((await chat.ids()).filter((id) => id.startsWith('a__'))).toEqual(['a__process']);
  expect(await chat.json('b__echo')).toEqual({});

  writeFileSync(host.config.filePath, 'extensions: [\n');
  expect((await chat.inventory()).failures).toMatchObject([{ extension: 'config.yaml' }]);
  expect(await chat.json('a__process')).toMatchObject({ pid });
  expect(await chat.text('shell', { command: 'echo still' })).toBe('still');

  host.configure({ a: { ...entry, envs: { MOOD: 'calm' } } });
  expect((await chat.json('a__process')).env.MOOD).toBe('calm');
  await expect.poll(pids.alive).toHaveLength(1);

  host.configure({ a: { ...entry, enabled: false } });
  await expect.poll(pids.alive).toEqual([]);
  expect(await chat.ids()).not.toContain('a__process');
});

test("a chat's own server replaces the configured one, for that chat alone", async () => {
  const host = setUp({ a: quirkyServer() });
  const servers = [{ ...quirkyServer(), name: 'A', envs: { FROM: 'editor' } }];
  expect((await host.openChat({ servers }).json('a__process')).env.FROM).toBe('editor');
  expect((await host.openChat().json('a__process')).env.FROM).toBeUndefined();
});

test('a crash fails its call with the cause, and the next call finds the server back', async () => {
  const chat = setUp({ a: quirkyServer() }).openChat();
  const inventory = await chat.inventory();
  const { pid } = await chat.json('a__process');
  expect(await chat.text('a__crash')).toBe(
    'The call to a failed: The server exited with code 3: Error: out of geese',
  );
  expect((await chat.json('a__process')).pid).not.toBe(pid);
  expect(await chat.inventory()).toBe(inventory);
});

test('a server that keeps crashing is left alone until a test starts it again', async () => {
  const pids = pidFile();
  const host = setUp({ a: quirkyServer('--dies', '--pids', pids.path) });
  host.openChat();
  await expect
    .poll(() => host.extensions.list(OWNER).at(-1), { timeout: 50_000 })
    .toMatchObject({ status: 'failed', error: expect.stringMatching(/keeps crashing.*geese/) });
  expect(pids.all()).toHaveLength(6);
  await host.extensions.test(OWNER, 'a', visit);
  expect(pids.all().length).toBeGreaterThan(6);
});

test('a test starts one that is turned off, tells what it offers, and stops it', async () => {
  const pids = pidFile();
  const host = setUp({ a: { ...sdkServer('--pids', pids.path), enabled: false, cwd: 'sub' } });
  mkdirSync(join(host.home, 'sub'));
  const detail = await host.extensions.test(OWNER, 'a', visit);
  expect(detail).toMatchObject({ status: 'running', enabled: false, stderr: 'Fixture ready.\n' });
  expect(detail.toolCount).toBe(detail.tools.length);
  expect(detail.tokens).toBeGreaterThan(detail.tools.reduce((sum, { tokens }) => sum + tokens, 0));
  await expect.poll(pids.alive).toEqual([]);
});
