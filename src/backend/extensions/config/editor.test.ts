import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startHttpServer } from '../../../../e2e/support/mcp/http-server.ts';
import { OWNER, quirkyServer, setUp } from '../../../../e2e/support/mcp/rig.ts';
import { ROLE_SCOPES } from '../../identity/access.ts';
import { BUILT_INS } from '../builtins/registry.ts';
import { joinCommandLine } from './command-line.ts';

const { cmd, args } = quirkyServer();
const commandLine = joinCommandLine([cmd, ...args], process.platform);

const BY_HAND = `# My setup
GOOSE_MODE: approve # for now
extensions:
  # Daily notes
  notes:
    enabled: true # see the wiki
    type: stdio
    name: My Notes
    cmd: uvx
    args: [notes, 8080] # the port
    envs: {MOOD: calm}
    bundled: null
    description: null
    timeout: null
  orchestrator: {enabled: true, type: platform, name: orchestrator}
`;

function withFile(content) {
  const host = setUp();
  writeFileSync(host.config.filePath, content);
  return { ...host, file: () => readFileSync(host.config.filePath, 'utf8') };
}

test.each([
  ['UTF-8', BY_HAND],
  ['a BOM and CRLF', `\uFEFF${BY_HAND.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${BY_HAND}`, 'utf-16le')],
])("Goose's entries are read from a file in %s", (_name, content) => {
  expect(withFile(content).extensions.list(OWNER)).toMatchObject([
    ...BUILT_INS.map(({ id, enabled }) => ({ key: id, type: 'builtin', enabled })),
    { key: 'mynotes', commandLine: 'uvx notes 8080', variables: ['MOOD'], timeout: 300 },
    { key: 'orchestrator', status: 'invalid' },
  ]);
});

test('a write changes only its own lines, and keeps an edit made meanwhile', async () => {
  const { extensions, config, file } = withFile(BY_HAND);
  extensions.list(OWNER);
  appendFileSync(config.filePath, 'GOOSE_MAX_TURNS: 5 # from outside\n');
  const before = file();
  extensions.toggle(OWNER, 'mynotes', false);
  const input = { type: 'stdio', name: 'My Notes', commandLine: 'npx -y notes 8080' };
  await extensions.update(OWNER, 'mynotes', input);
  await extensions.add(OWNER, { ...input, name: 'Other' });
  await extensions.remove(OWNER, 'other');
  expect(file()).toBe(
    before
      .replace('true # see', 'false # see')
      .replace('uvx', 'npx')
      .replace('[notes, 8080]', '[-y, notes, 8080]'),
  );
});

test('what only looks like a number is read and written as it was typed', async () => {
  const words = ['1.10', '007', '1e5', '123456789012345678901'];
  const content = `extensions:\n  a: {enabled: true, type: stdio, name: a, cmd: x, args: [${words.join(', ')}]}\n`;
  const { extensions, file } = withFile(content);
  const shown = extensions.list(OWNER).at(-1).commandLine;
  expect(shown).toBe(`x ${words.join(' ')}`);
  await extensions.update(OWNER, 'a', { type: 'stdio', name: 'a', commandLine: `${shown} 08` });
  expect(file()).toBe(content.replace(']', ', "08"]'));
});

test('a file that cannot be read is reported, and not written over', async () => {
  const { extensions, file } = withFile('extensions: [\n');
  const adding = extensions.add(OWNER, { type: 'stdio', name: 'a', commandLine });
  await expect(adding).rejects.toThrow('config.yaml cannot be read');
  expect(file()).toBe('extensions: [\n');
});

test('values go to the secrets, follow a rename and leave with their extension', async () => {
  const host = withFile('');
  const { extensions } = host;
  const input = (name, value) => ({
    type: 'stdio',
    name,
    commandLine,
    variables: [{ name: 'API_KEY', value }],
  });
  const added = [
    await extensions.add(OWNER, input('a', 'secret-of-a')),
    await extensions.add(OWNER, {
      ...input('b'),
      commandLine: `API_KEY=secret-of-b ${commandLine}`,
    }),
  ];
  expect(host.file() + JSON.stringify(added)).not.toContain('secret-of');
  expect(host.config.read().extensions.a.env_keys).toEqual(['API_KEY']);

  const chat = host.openChat();
  const keyOf = async (key) => (await chat.json(`${key}__process`)).env.API_KEY;
  expect([await keyOf('a'), await keyOf('b')]).toEqual(['secret-of-a', 'secret-of-b']);
  await extensions.update(OWNER, 'a', input('a', 'secret-of-new'));
  expect(await keyOf('a')).toBe('secret-of-new');
  await extensions.update(OWNER, 'a', input('c'));
  expect(await keyOf('c')).toBe('secret-of-new');

  await extensions.remove(OWNER, 'b');
  await extensions.remove(OWNER, 'c');
  const stored = readFileSync(join(host.config.paths.config, 'secrets.yaml'), 'utf8');
  expect(stored).not.toContain('secret-of');
});

test("a header's value is a secret, and stays through an edit that leaves it blank", async () => {
  using server = await startHttpServer('modern');
  const host = withFile('');
  const input = { type: 'streamable_http', name: 'a', uri: server.uri };
  const header = { name: 'Authorization', value: 'Bearer secret-header' };
  await host.extensions.add(OWNER, { ...input, headers: [header] });
  const edited = await host.extensions.update(OWNER, 'a', {
    ...input,
    headers: [{ name: header.name }],
    variables: [],
  });
  expect(edited).toMatchObject({ headers: ['Authorization'], variables: [] });
  expect(host.file()).not.toContain('secret-header');
  await host.openChat().inventory();
  expect(server.requests[0].headers.authorization).toBe(header.value);
});

test.each([
  [{ name: 'my notes' }, 'already an extension named My Notes'],
  [{ name: 'Developer' }, 'already an extension named Developer'],
  [{ commandLine: 'LD_PRELOAD=x run' }, 'LD_PRELOAD cannot be set'],
  [{ variables: [{ name: 'TOKEN' }] }, 'Give the variable TOKEN a value'],
  [{ type: 'sse', uri: 'ftp://x' }, 'must begin with https://'],
  [{ type: 'sse', uri: 'http://me:pw@127.0.0.1' }, 'Authorization header'],
  [{ type: 'sse', uri: 'http://127.0.0.1', headers: [{ name: 'A', value: 'a\nb' }] }, 'header A'],
])('%j is refused, and nothing is written', async (fields, cause) => {
  const { extensions, file } = withFile(BY_HAND);
  const adding = extensions.add(OWNER, { type: 'stdio', name: 'a', commandLine, ...fields });
  await expect(adding).rejects.toThrow(cause);
  expect(file()).toBe(BY_HAND);
});

test('a built-in can be turned off and not removed, and only by one who manages', async () => {
  const host = setUp();
  const operator = { ...OWNER, scopes: ROLE_SCOPES.operator };
  expect(() => host.extensions.toggle(operator, 'developer', false)).toThrow('agents:manage');
  await expect(host.extensions.remove(OWNER, 'developer')).rejects.toThrow('is built in');
  host.extensions.toggle(OWNER, 'developer', false);
  expect(await host.openChat().ids()).not.toContain('shell');
});
