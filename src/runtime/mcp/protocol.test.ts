import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { afterAll, describe, expect, test } from 'vitest';
import { buildProject, connect, openapi, startApi } from '../../../e2e/support/generated.ts';
import { REPOSITORY } from '../../../e2e/support/product.ts';

const CONFORMANCE = join(
  REPOSITORY,
  'node_modules/@modelcontextprotocol/conformance/dist/index.js',
);
/** The suite calls tools by these names, which here are operations of an API. */
const FIXTURES = {
  test_simple_text: {
    body: 'This is a simple text response for testing.',
    headers: { 'content-type': 'text/plain' },
  },
  test_image_content: {
    body: Buffer.from([137, 80, 78, 71]),
    headers: { 'content-type': 'image/png' },
  },
  test_audio_content: { body: Buffer.from('RIFF'), headers: { 'content-type': 'audio/wav' } },
  test_error_handling: { status: 400 },
  test_logging_tool: {},
  test_streaming_elicitation: {},
};
const BOTH = [
  'tools-list',
  'tools-call-simple-text',
  'tools-call-image',
  'tools-call-audio',
  'tools-call-error',
  'resources-list',
  'prompts-list',
  'dns-rebinding-protection',
];
const SCENARIOS = [
  ...['server-initialize', 'ping', ...BOTH].map((name) => [name, '2025-11-25']),
  ...[
    'server-stateless',
    'server-sse-multiple-streams',
    'caching',
    'http-header-validation',
    'sep-2164-resource-not-found',
    ...BOTH,
  ].map((name) => [name, '2026-07-28']),
];
const ERAS = [
  ['2025-11-25', {}],
  ['2026-07-28', { versionNegotiation: { mode: { pin: '2026-07-28' } } }],
] as const;

const held = Promise.withResolvers<object>();
const api = await startApi(({ path }) =>
  path === '/slow' ? held.promise : FIXTURES[path.slice(1)],
);
const paths = [...Object.keys(FIXTURES), 'slow'].map((name) => [
  `/${name}`,
  { get: { operationId: name } },
]);
const project = await buildProject(openapi(Object.fromEntries(paths)));
afterAll(() => [api, project].forEach((each) => each[Symbol.dispose]()));

async function serve(env = {}, ...flags) {
  const child = spawn(process.execPath, [project.entry, '--http', '0', ...flags], {
    env: { API_BASE_URL: api.origin, ...env },
  });
  const events: any[] = [];
  const lines = createInterface(child.stderr).on('line', (line) => events.push(JSON.parse(line)));
  const exit = once(child, 'exit');
  await once(lines, 'line');
  return {
    child,
    events,
    exit,
    url: events[0].url,
    [Symbol.dispose]: () => void child.kill('SIGKILL'),
  };
}

async function statusOf(url, headers) {
  const [response] = await once(
    request(url, { method: 'POST', headers, agent: false }).end(),
    'response',
  );
  return response.resume().statusCode;
}

async function connectTo(url, options?) {
  const client = new Client({ name: 'test', version: '1' }, options);
  await client.connect(new StreamableHTTPClientTransport(new URL(url)));
  return client;
}

test.each(ERAS)(
  "in revision %s, stdio gives the SDK's client what the SDK's server gives it",
  async (_revision, options) => {
    using http = await serve();
    await using stdio = await connect(project.entry, { API_BASE_URL: api.origin }, options);
    const [ours, theirs] = await Promise.all(
      [stdio.client, await connectTo(http.url, options)].map(async (client) => [
        client.getNegotiatedProtocolVersion(),
        client.getInstructions(),
        await client.listTools(),
        await client.callTool({ name: 'test_simple_text' }),
        await client.readResource({ uri: 'api://sample-mcp/overview' }),
        await client.getPrompt({ name: 'explore' }),
        await client.callTool({ name: 'nothing' }).catch(({ code }) => code),
        await client.readResource({ uri: 'api://nothing' }).catch(({ code }) => code),
      ]),
    );
    expect(ours).toEqual(theirs);
    expect(ours[0]).toBe(_revision);
  },
);

test('stdio answers a broken line and carries on', async () => {
  const running = promisify(execFile)(process.execPath, [project.entry]);
  running.child.stdin?.end(
    '{oops\n\n7\n{"jsonrpc":"2.0","id":1,"method":"constructor"}\r\n{"jsonrpc":"2.0","id":2,"method":"ping"}',
  );
  const replies = (await running).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(replies.map(({ error }) => error?.code ?? 0).sort()).toEqual([
    -32_600, -32_601, -32_700, 0,
  ]);
});

test('HTTP refuses a foreign origin or host, and a missing token', async () => {
  using open = await serve();
  expect(await statusOf(open.url, { origin: 'https://elsewhere.test' })).toBe(403);
  expect(await statusOf(open.url, { host: 'elsewhere.test' })).toBe(403);
  using locked = await serve({ MCP_AUTH_TOKEN: 'let-me-in' });
  expect(await statusOf(locked.url, { authorization: 'Bearer wrong' })).toBe(401);
  expect(await statusOf(locked.url, { authorization: 'Bearer let-me-in' })).not.toBe(401);
  expect(await (await fetch(new URL('/health', locked.url))).json()).toMatchObject({
    status: 'ok',
    tools: 7,
  });
});

test('it does not listen off loopback without a token', async () => {
  // The guard does not know this spelling of loopback, so even a broken one exposes nothing.
  using refused = await serve({}, '--host', '::ffff:127.0.0.1');
  expect([refused.events[0].message, await refused.exit]).toEqual([
    expect.stringContaining('MCP_AUTH_TOKEN'),
    [1, null],
  ]);
});

test('a long call reports progress, and is finished before the server stops', async () => {
  using server = await serve();
  const client = await connectTo(server.url);
  const reported = Promise.withResolvers();
  const call = client.callTool({ name: 'slow' }, { onprogress: reported.resolve });
  expect(await reported.promise).toMatchObject({ message: 'Waiting for the API' });
  server.child.kill('SIGTERM');
  await expect.poll(() => server.events.at(-1)).toMatchObject({ event: 'draining', requests: 1 });
  held.resolve({ body: { done: true } });
  expect((await call).structuredContent).toEqual({ done: true });
  expect(await server.exit).toEqual([0, null]);
});

describe('the official conformance suite', async () => {
  const server = await serve();
  afterAll(() => server[Symbol.dispose]());

  test.concurrent.each(SCENARIOS)('passes %s in revision %s', async (scenario, revision) => {
    const args = [
      CONFORMANCE,
      'server',
      '--url',
      server.url,
      '--scenario',
      scenario,
      '--spec-version',
      revision,
    ];
    const { stdout } = await promisify(execFile)(process.execPath, args, {
      cwd: project.path,
    }).catch((error) => error);
    const [, failed] = /Passed: [1-9]\d*\/\d+, (\d+) failed/.exec(stdout) ?? [];
    // Two checks need a tool that demands a capability of the client, which none of ours does.
    const untestable = stdout.match(/Error: Not testable: .*'test_missing_capability'/g) ?? [];
    expect(Number(failed), stdout).toBe(untestable.length);
  });
});
