import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { startRegistry } from '../../../../e2e/support/links.ts';
import { parseLink } from '../links/parse.ts';

const stdio = (registryType, identifier, more) => ({
  registryType,
  identifier,
  transport: { type: 'stdio' },
  ...more,
});
const server = (name, more) => ({ name, description: 'A server', version: '1.0.0', ...more });
const token = { name: 'TOKEN', description: 'Yours', isSecret: true };

const SERVERS = [
  server('com.notes/mcp', {
    remotes: [
      {
        type: 'streamable-http',
        url: 'https://{team}.notes.example/mcp',
        variables: { team: { description: 'Your team' } },
        headers: [{ name: 'Authorization', value: 'Bearer {key}', isSecret: true }],
      },
    ],
    packages: [
      stdio('npm', '@notes/mcp', {
        version: '1.0.0',
        environmentVariables: [token, { name: 'LOG_LEVEL', default: 'info' }],
        packageArguments: [
          { type: 'named', name: '--mode', value: 'read' },
          { type: 'named', name: '--port' },
          { type: 'positional', valueHint: 'folder', isRequired: true },
        ],
      }),
      stdio('pypi', 'notes-mcp', { version: '1.0.0' }),
      stdio('oci', 'ghcr.io/notes/mcp:1', {
        runtimeArguments: [
          { type: 'named', name: '-e', value: 'TOKEN={t}', variables: { t: token } },
        ],
      }),
    ],
  }),
  server('com.notes/bundle', {
    status: 'deprecated',
    packages: [stdio('mcpb', 'https://a.example')],
  }),
  server('com.notes/inline', { packages: [stdio('npm', 'node')] }),
  server('com.notes/gone', { status: 'deleted' }),
  server('com.notes/flawed', { packages: 7 }),
  ...Array.from({ length: 40 }, (_, at) => server(`com.other/s${at}`)),
];

test('a search gives links that install each server, or the reason why there is none', async () => {
  using registry = await startRegistry(SERVERS);
  const { api } = await startBackend({ env: { GOOSEFACTORY_REGISTRY_URL: registry.origin } });
  const { servers, nextCursor } = await api.get('/v1/registry/servers?search=Notes');
  expect(nextCursor).toBeNull();
  expect(servers).toMatchObject([
    {
      name: 'notes',
      options: [{ blanks: [{ name: 'team' }] }, { blanks: [{ name: 'folder' }] }, {}, {}],
    },
    { name: 'bundle', isDeprecated: true, problem: expect.stringContaining('mcpb') },
    { name: 'inline', problem: expect.stringContaining('interpreter') },
  ]);
  expect(servers[0].options.map(({ link }) => parseLink(link))).toMatchObject([
    {
      server: { uri: 'https://{team}.notes.example/mcp', headers: [{ value: 'Bearer ${KEY}' }] },
      variables: [{ name: 'KEY' }],
    },
    {
      server: { command: ['npx', '-y', '@notes/mcp@1.0.0', '--mode', 'read', '{folder}'] },
      variables: [{ name: 'TOKEN', hint: 'Yours' }],
    },
    { server: { command: ['uvx', 'notes-mcp@1.0.0'] } },
    {
      server: { command: ['docker', 'run', '-i', '--rm', '-e', 'TOKEN', 'ghcr.io/notes/mcp:1'] },
      variables: [{ name: 'TOKEN' }],
    },
  ]);

  const first = await api.get('/v1/registry/servers?search=other');
  const second = await api.get(`/v1/registry/servers?search=other&cursor=${first.nextCursor}`);
  expect([first.servers.length, second.servers.length, second.nextCursor]).toEqual([30, 10, null]);
});

test('a registry that does not answer is named as the cause', async () => {
  const { api } = await startBackend();
  await expect(api.get('/v1/registry/servers')).rejects.toThrow(/MCP registry.*ECONNREFUSED/);
});
