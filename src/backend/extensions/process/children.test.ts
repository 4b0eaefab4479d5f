import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fixture, pidFile, quirkyServer, scratch, setUp } from '../../../../e2e/support/mcp/rig.ts';
import { joinCommandLine } from '../config/command-line.ts';

const lineOf = ({ cmd, args }) => joinCommandLine([cmd, ...args], process.platform);
const onLinux = test.runIf(process.platform === 'linux');

function writeScript(path, body) {
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

function startChat(home, ...call) {
  const child = spawn(process.execPath, [fixture('chat-process.ts'), home, ...call]);
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

onLinux('stubborn servers end after a SIGKILL, also behind wrappers', async () => {
  const pids = pidFile();
  const stubborn = quirkyServer('--stubborn', '--pids', pids.path);
  const behind = (wrapper) => ({ cmd: 'sh', args: ['-c', `${wrapper} ${lineOf(stubborn)}; :`] });
  const { home } = setUp({
    bare: stubborn,
    shell: behind(''),
    ownGroup: behind('timeout 100'),
    ownSession: behind('setsid --wait'),
  });
  const chat = startChat(home);
  await new Promise((resolve) => chat.stdout.once('data', resolve));
  expect(pids.alive()).toHaveLength(4);
  chat.kill('SIGKILL');
  await expect.poll(pids.alive).toEqual([]);
});

test('a shell command ends after a SIGKILL, with what it put in the background', async () => {
  const pids = pidFile();
  // Its input closes once its start is complete.
  const command = `cat; trap '' TERM; nohup sleep 100 & echo $$ $! > ${pids.path}; sleep 100`;
  const chat = startChat(setUp().home, 'shell', JSON.stringify({ command }));
  await expect.poll(pids.alive).toHaveLength(2);
  chat.kill('SIGKILL');
  await expect.poll(pids.alive).toEqual([]);
});

onLinux('the watchdog is one shell, not another Node', async () => {
  const chat = startChat(setUp({ a: quirkyServer(), b: quirkyServer() }).home);
  await new Promise((resolve) => chat.stdout.once('data', resolve));
  const others = readFileSync(`/proc/${chat.pid}/task/${chat.pid}/children`, 'utf8')
    .match(/\d+/g)
    .map((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0'))
    .filter((words) => !words.includes(fixture('quirky-server.ts')));
  expect(others.map(([command]) => command)).toEqual(['/bin/sh']);
});

test('closing ends a stubborn server before it returns', async () => {
  const pids = pidFile();
  const host = setUp({ a: quirkyServer('--stubborn', '--pids', pids.path) });
  await host.openChat().inventory();
  await host.extensions.close();
  expect([pids.all().length, pids.alive()]).toEqual([1, []]);
});

test('a child gets its own variables and a mark, and none of our secrets', async () => {
  const ours = {
    OPENAI_API_KEY: 'sk-ours',
    AWS_SECRET_ACCESS_KEY: 'aws-ours',
    AWS_BEARER_TOKEN_BEDROCK: 'bedrock-ours',
    GOOSE_SERVER__SECRET_KEY: 'server-ours',
    DATABASE_URL: 'postgres://ours',
  };
  const envs = { PORT: 8080, node_options: '--inspect', GOOSEFACTORY_AGENT: '0' };
  const host = setUp(
    { a: { ...quirkyServer(), envs, env_keys: ['TOKEN'] } },
    { ...ours, TOKEN: 'token-for-a', LANG: 'C.UTF-8' },
  );
  const chat = host.openChat();
  const { env } = await chat.json('a__process');
  expect(env).toMatchObject({
    PORT: '8080',
    TOKEN: 'token-for-a',
    LANG: 'C.UTF-8',
    GOOSEFACTORY_AGENT: '1',
  });
  const shellEnv = await chat.text('shell', { command: 'env' });
  expect(shellEnv).toContain('GOOSEFACTORY_AGENT=1');
  expect(shellEnv + JSON.stringify(env)).not.toMatch(/ours|--inspect/);

  expect(await chat.json('a__leak')).toBe('Bad token [redacted]');
  await expect.poll(async () => (await host.detail('a')).stderr).toBe('Using [redacted]\n');
});

test('a key in the file is hidden from the log, and a folder among the secrets is not', async () => {
  const folder = scratch();
  const entry = {
    ...quirkyServer(),
    envs: { TOKEN: 'token-in-the-file' },
    env_keys: ['VAULT_PATH'],
  };
  const chat = setUp({ a: entry }, { VAULT_PATH: folder }).openChat({ cwd: folder });
  expect(await chat.json('a__leak')).toBe('Bad token [redacted]');
  expect(await chat.text('shell', { command: 'pwd' })).toBe(folder);
});

test("commands are found on the login shell's PATH, and children get that PATH", async () => {
  const folder = scratch();
  const SHELL = join(folder, 'login-shell');
  writeScript(SHELL, `echo Welcome; PATH=${folder}/bin:$PATH; shift 3; eval "$1"; echo Bye`);
  writeScript(join(folder, 'bin/my-server'), `exec ${lineOf(quirkyServer())}`);
  const chat = setUp({ a: { cmd: 'my-server' }, b: quirkyServer() }, { SHELL }).openChat();
  expect(await chat.json('a__echo')).toEqual({});
  expect((await chat.json('b__process')).env.PATH.split(':')).toContain(`${folder}/bin`);
  expect(await chat.text('shell', { command: 'command -v my-server' })).toBe(
    `${folder}/bin/my-server`,
  );
});

test.each(['exit 1', 'sleep 100'])('a login shell that does "%s" stops nothing', async (body) => {
  const SHELL = join(scratch(), 'login-shell');
  writeScript(SHELL, body);
  expect(await setUp({ a: quirkyServer() }, { SHELL }).openChat().json('a__echo')).toEqual({});
});

test('GOOSE_SEARCH_PATHS comes before PATH', async () => {
  const host = setUp({ a: { cmd: 'ls' } }, { GOOSE_SEARCH_PATHS: '["~/tools"]' });
  writeScript(join(host.home, 'tools/ls'), `exec ${lineOf(quirkyServer())}`);
  expect(await host.openChat().json('a__echo')).toEqual({});
});

test('with no Node installed, npx is the bundled one', async () => {
  const PATH = scratch();
  symlinkSync('/bin/sh', join(PATH, 'sh'));
  const args = ['--offline', '--no', 'mcp-server-filesystem', '.'];
  const env = { PATH, npm_config_update_notifier: 'false' };
  const host = setUp({ files: { cmd: 'npx', args, cwd: process.cwd() } }, env);
  expect(await host.openChat().ids()).toContain('files__read_text_file');
});
