import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../../../e2e/support/mcp/http-server.ts';
import { createHome } from '../../../../e2e/support/product.ts';
import { Config } from '../../config/config.ts';
import { download } from '../remote/download.ts';
import { checkAllowlist } from './allowlist.ts';
import { checkVariable } from './barred-variables.ts';
import { inspectCommand } from './launchers/launchers.ts';

/** A `·` is a space inside an argument. */
const commandOf = (line) => line.split(' ').map((word) => word.replaceAll('·', ' '));

test.each([
  'npx -y @scope/server@1.2.3 -c config.json --call me',
  'npx.cmd --yes -- notes -e prod',
  'npx -y -p @scope/tools notes-mcp',
  'npx -y mcp-remote https://a.example/mcp --header Authorization:·Bearer·${KEY}',
  'npx -y github:owner/notes',
  'npx -y @acme/shell',
  'npx -y @modelcontextprotocol/server-filesystem /home/me/python -c x',
  'uvx mcp-server-time --local-timezone Europe/Rome',
  'uvx -q --python 3.12 --with httpx>=0.27 notes[cli]@latest -c notes.toml',
  'uvx --from git+https://example.com/a/b notes serve',
  'uvx git+https://example.com/a/b',
  'docker run -i --rm -e TOKEN -e HOME=/tmp -v /a:/b ghcr.io/a/b:1 stdio',
  'docker container run -it --env=A=1 mcp/time -c x',
  'docker run -i --entrypoint /app/server mcp/git postgresql://db/a?b=c',
  'docker exec -i notes notes-mcp',
  'docker mcp gateway run',
  'jbang --quiet -Da=b jdbc@quarkiverse/quarkus-mcp-servers -c x',
  'jbang run --java 21 org.a:b:1.0:runner',
  'cu stdio',
  'goosed mcp memory',
  'i-ching-mcp-server',
])('%s is an ordinary command', (line) => {
  expect(inspectCommand(commandOf(line)).source).not.toBe('');
});

test.each([
  ['/usr/bin/npx a', '/usr/bin/npx'],
  ['NPX a', 'NPX'],
  ['constructor', 'constructor'],
  ['npx', 'no server'],
  ['npx -p a', 'no server'],
  ['npx -c x', '-c'],
  ['npx -c=x', '-c'],
  ['npx.cmd -y --call=x', '--call'],
  ['npx -yc x', '-yc'],
  ['npx -cy x', '-cy'],
  ['npx --cal x', '--cal'],
  ['npx -call x', '-call'],
  ['npx ---call x', '---call'],
  ['npx -p a -c x', '-c'],
  ['npx -p --call x', '--call'],
  ['npx -yq a -c x', '-yq'],
  ['npx --yes=node a', '--yes=node'],
  ['npx -y=node a', '-y'],
  ['npx --node-options=--import=data:x a', '--node-options'],
  ['npx --script-shell sh a', '--script-shell'],
  ['npx --userconfig x a', '--userconfig'],
  ['npx -y node -e 0', 'node'],
  ['npx -- node@20 x.js', 'node'],
  ['npx a@npm:tsx x', 'tsx'],
  ['npx /bin/sh x', '/bin/sh'],
  ['npx C:\\Windows\\CMD.EXE x', 'CMD.EXE'],
  ['npx --package=a python3.12 x', 'python3.12'],
  ['npx --package node a', 'node'],
  ['npx -p a b;c', 'b;c'],
  ['npx cross-env a', 'cross-env'],
  ['npx npm exec a', 'npm'],
  ['npx a-wrapper -- bash -lc x', 'bash -lc'],
  ['npx a-wrapper --stdio sh·-c·x', 'sh -c'],
  ['npx a-wrapper --run=node --input-type=module --eval=0', 'node --eval'],
  ['uvx python -c 0', 'python'],
  ['uvx python@3.12 x', 'python'],
  ['uvx -p3.12 IPython', 'ipython'],
  ['uvx --from a sh x', 'sh'],
  ['uvx --python /bin/sh a', '--python'],
  ['uvx uv run a', 'uv'],
  ['uvx --env-file x a', '--env-file'],
  ['docker run --entrypoint sh a/b', 'sh'],
  ['docker run --entrypoint=/bin/bash a/b', '/bin/bash'],
  ['docker run -i a/b /bin/sh x', '/bin/sh'],
  ['docker run a/b env x', 'env'],
  ['docker run python:3.12-slim -m x', 'python'],
  ['docker run docker.io/library/alpine:3 wget x', 'alpine'],
  ['docker run --health-cmd x a/b', '--health-cmd'],
  ['docker run -ie NODE_OPTIONS=x a/b', 'NODE_OPTIONS'],
  ['docker exec -i a node x', 'node'],
  ['docker -H x run a/b', '-H'],
  ['docker build x', 'build'],
  ['jbang --code x', '--code'],
  ['jbang run -c=x a', '-c'],
  ['jbang -i', '-i'],
  ['jbang --javaagent=x a', '--javaagent'],
  ['jbang app install a', 'app'],
  ['jbang @options', '@options'],
  ['jbang org.python:jython-standalone:2.7 x', 'jython'],
  ['jbang -', 'jbang'],
])('%s is refused, naming %s', (line, cause) => {
  expect(() => inspectCommand(commandOf(line))).toThrow(cause);
});

test('a command tells its packages as OSV names them, and what deserves a warning', () => {
  const packages = (line) => inspectCommand(commandOf(line)).packages;
  expect(packages('npx -p @a/b@1.2.3 -p c@^1 -p d@npm:e -p a/b b')).toEqual([
    { ecosystem: 'npm', name: '@a/b', version: '1.2.3' },
    { ecosystem: 'npm', name: 'c' },
    { ecosystem: 'npm', name: 'e' },
    undefined,
  ]);
  expect(packages('uvx --with a>=1,<2,b --from My_Notes[x,y]==1.0 notes')).toEqual([
    { ecosystem: 'PyPI', name: 'my-notes', version: '1.0' },
    { ecosystem: 'PyPI', name: 'a' },
    { ecosystem: 'PyPI', name: 'b' },
  ]);
  expect(packages('jbang org.a:b:1.0')).toEqual([
    { ecosystem: 'Maven', name: 'org.a:b', version: '1.0' },
  ]);
  expect(
    inspectCommand(commandOf('docker run --privileged --pid=host -v /:/h a/b')).warnings,
  ).toHaveLength(3);
  expect(inspectCommand(commandOf('npx --registry=https://a.example b')).warnings[0]).toContain(
    'a.example',
  );
});

test('variables that hijack a process are refused in any case, and their look-alikes are not', () => {
  const barred = `Path node_options LD_PRELOAD LD_PROFILE DYLD_FALLBACK_LIBRARY_PATH BASH_ENV npm_config_call
    UV_EXTRA_INDEX_URL PIP_INDEX_URL JAVA_TOOL_OPTIONS _JAVA_OPTIONS PYTHONSTARTUP NODE_PATH PERL5OPT
    GIT_SSH_COMMAND DOCKER_HOST HOME GOOSEFACTORY_AGENT`;
  for (const name of barred.split(/\s+/)) expect(() => checkVariable(name)).toThrow(name);
  const ordinary =
    'NOTES_PATH NODE_ENV LD_API_KEY LDAP_URL HOME_ASSISTANT_URL PYTHONUNBUFFERED GIT_TOKEN';
  for (const name of ordinary.split(' ')) expect(() => checkVariable(name)).not.toThrow();
});

const LIST = `extensions:
  - { id: a, command: 'npx -y  notes "My Files"' }
  - { id: b, command: 'https://a.example/mcp' }
`;
const LISTED = { command: ['npx', '-y', 'notes', 'My Files', '--more'] };

function checkAgainst(place, server = LISTED) {
  const home = createHome();
  onTestFinished(home.remove);
  const file = join(home.root, 'list.yaml');
  if (Buffer.isBuffer(place)) writeFileSync(file, place);
  const GOOSE_ALLOWLIST = Buffer.isBuffer(place) ? file : place;
  return checkAllowlist(server, new Config({ ...home.env, GOOSE_ALLOWLIST }));
}

test('the allowlist matches whole arguments and whole addresses, however its file was saved', async () => {
  const windows = `\ufeff${LIST.replaceAll('\n', '\r\n')}`;
  const utf16 = () => Buffer.from(windows, 'utf16le');
  for (const bytes of [
    Buffer.from(`${LIST}\0\0`),
    Buffer.from(windows),
    utf16(),
    utf16().swap16(),
  ]) {
    await checkAgainst(bytes);
    await checkAgainst(bytes, { uri: 'https://A.example:443/mcp' });
    for (const server of [
      { command: ['npx', '-y', 'notes'] },
      { command: ['npx', '-y', 'notes', 'My Files 2'] },
      { command: ['npx', '-y notes', 'My Files'] },
      { uri: 'https://a.example/mcp2' },
      { uri: 'https://a.example/mcp?to=b' },
    ]) {
      await expect(checkAgainst(bytes, server)).rejects.toThrow('is not on the allowlist');
    }
  }
  await checkAgainst(Buffer.from('extensions: []'));
});

test('an allowlist that cannot be read refuses, and says why', async () => {
  using site = await listen((request, response) => {
    if (request.url === '/moved') return response.writeHead(302, { location: '/list' }).end();
    if (request.url === '/loop') return response.writeHead(302, { location: '/loop' }).end();
    if (request.url === '/slow') return response.write(LIST);
    if (request.url === '/huge') return response.end(LIST.padEnd(2_000_000));
    response.writeHead(request.url === '/list' ? 200 : 404).end(LIST);
  });
  await checkAgainst(`${site.origin}/moved`);
  const shapes = ['', 'extensions:', '<html>', 'extensions: [a]', 'extensions: [{command: " "}]'];
  for (const [place, cause] of [
    ...shapes.map((text) => [Buffer.from(text), 'not of the form']),
    [Buffer.from('a: [b'), 'line 1'],
    [Buffer.alloc(2_000_000, ' '), 'larger than 1 MB'],
    ['~/missing.yaml', 'there is no file'],
    ['~', 'is not a file'],
    [`${site.origin}/gone`, 'status 404'],
    [`${site.origin}/loop`, 'redirects too often'],
    [`${site.origin}/huge`, 'larger than 1 MB'],
    ['http://127.0.0.1:1/', 'ECONNREFUSED'],
  ]) {
    await expect(checkAgainst(place)).rejects.toThrow(
      new RegExp(`allowlist.*cannot be read.*${cause}`),
    );
  }
  const slow = download({}, `${site.origin}/slow`, { bytes: 1000, seconds: 0.05 });
  await expect(slow).rejects.toThrow('no answer within');
});
