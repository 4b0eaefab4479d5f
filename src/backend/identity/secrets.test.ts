import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { scratchHome } from '../../../e2e/support/providers/host.ts';
import { redact } from '../base/redaction.ts';
import { Config } from '../config/config.ts';
import { systemKeychain } from './keychain.ts';
import { openSecrets } from './secrets.ts';

const AWKWARD = ' #a: "b"\n\'c\' é 🪿 ';

function setUp(env = {}) {
  const home = scratchHome();
  const config = new Config({ GOOSEFACTORY_HOME: home, ...env });
  return { home, config, path: join(config.paths.config, 'secrets.yaml') };
}

test('with no keychain, secrets are in a private file that keeps what a person wrote', async () => {
  const { config, path } = setUp({ GOOSE_DISABLE_KEYRING: '1', FROM_ENV: 'environment-wins' });
  mkdirSync(config.paths.config);
  writeFileSync(path, '\uFEFF# mine\r\nBY_HAND: written-by-hand\r\nFROM_ENV: loses\r\n', {
    mode: 0o644,
  });
  const secrets = openSecrets(config);
  await secrets.set('TOKEN', AWKWARD);
  await secrets.set('DIGITS', '0123');
  const read = (name) => openSecrets(config).get(name);
  const values = await Promise.all(
    ['TOKEN', 'DIGITS', 'BY_HAND', 'FROM_ENV', 'constructor'].map(read),
  );
  expect(values).toEqual([AWKWARD, '0123', 'written-by-hand', 'environment-wins', undefined]);
  expect(redact('a written-by-hand key')).toBe('a [redacted] key');
  expect(readFileSync(path, 'utf8')).toContain('# mine');
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o777).toBe(0o600);
  await secrets.delete('TOKEN');
  expect([await read('TOKEN'), await secrets.location()]).toEqual([
    undefined,
    { kind: 'file', path },
  ]);
});

test('processes that save at the same time lose nothing', async () => {
  const { path } = setUp();
  const script = `
    const { SecretFile } = await import(${JSON.stringify(new URL('secret-file.ts', import.meta.url))});
    const [, path, prefix] = process.argv;
    for (let i = 0; i < 25; i++) await new SecretFile(path).set(prefix + i, 'value');`;
  const save = (prefix) =>
    promisify(execFile)(process.execPath, ['--input-type=module', '-e', script, path, prefix]);
  await Promise.all(['A', 'B', 'C'].map(save));
  expect(readFileSync(path, 'utf8').match(/value/g)).toHaveLength(75);
});

test.skipIf(process.platform === 'win32')(
  'a keychain that hangs is given up, and the file takes the secret',
  async () => {
    const { home, config } = setUp();
    const hangsOnStore = '#!/bin/sh\n[ "$1" = store ] && exec /bin/sleep 600\nexit 1\n';
    writeFileSync(join(home, 'secret-tool'), hangsOnStore, { mode: 0o755 });
    const env = { PATH: home, XDG_RUNTIME_DIR: home };
    const secrets = openSecrets(
      config,
      systemKeychain('test', env, { platform: 'linux', promptTimeoutMs: 100 }),
    );
    await secrets.set('TOKEN', 'kept');
    expect([await secrets.get('TOKEN'), secrets.sourceOf('TOKEN')]).toEqual(['kept', 'file']);
  },
);

const hasKeyring = ['secret-tool', 'gnome-keyring-daemon', 'dbus-daemon'].every(
  (tool) =>
    process.platform === 'linux' && spawnSync('sh', ['-c', `command -v ${tool}`]).status === 0,
);

/** A session bus and a keyring of the test's own. The bus starts no service by itself. */
async function startKeyring() {
  const home = scratchHome();
  const address = `unix:path=${home}/bus`;
  const policy =
    '<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>';
  writeFileSync(
    join(home, 'bus.conf'),
    `<busconfig><listen>${address}</listen>${policy}</busconfig>`,
  );
  const env = {
    PATH: process.env.PATH,
    LANG: 'C.UTF-8',
    HOME: home,
    XDG_RUNTIME_DIR: home,
    DBUS_SESSION_BUS_ADDRESS: address,
  };
  const bus = spawn('dbus-daemon', [`--config-file=${home}/bus.conf`, '--print-address'], { env });
  onTestFinished(() => bus.kill());
  await once(bus.stdout, 'data');
  const keyring = spawn(
    'gnome-keyring-daemon',
    ['--foreground', '--unlock', '--components=secrets'],
    { env },
  );
  const stop = () => keyring.kill('SIGKILL') && once(keyring, 'exit');
  onTestFinished(stop);
  keyring.stdin.end('password');
  await expect.poll(() => systemKeychain('probe', env).write('ready', 'yes')).toBeTruthy();
  return { env, stop };
}

test.runIf(hasKeyring)(
  'a real keyring holds secrets, and other processes see a change',
  async () => {
    const { env, stop } = await startKeyring();
    const { config, path } = setUp(env);
    const [writer, reader] = [openSecrets(config), openSecrets(config)];
    expect(await writer.location()).toEqual({ kind: 'keychain' });
    for (const value of ['first-value', AWKWARD]) {
      await writer.set('TOKEN', value);
      expect(await reader.get('TOKEN')).toBe(value);
    }
    expect([reader.sourceOf('TOKEN'), existsSync(path)]).toEqual(['keychain', false]);

    const long = 'x'.repeat(20_000);
    await writer.set('LONG', long);
    expect(await reader.get('LONG')).toBe(long);
    await writer.delete('LONG');
    expect(await reader.get('LONG')).toBeUndefined();

    await stop();
    expect(await reader.get('TOKEN')).toBe(AWKWARD);
    await expect(openSecrets(config).get('TOKEN')).rejects.toThrow(
      'cannot be read from the system keychain',
    );
  },
);
