import type { Catalog } from '../catalog/catalog.ts';
import { sampleArguments } from './samples.ts';

/** Of each group, so that a large API's tests stay quick. */
const CALLS_PER_GROUP = 10;

const SUPPORT = `// Runs dist/server.mjs against an API on loopback that records what it gets.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const ENTRY = fileURLToPath(new URL('../dist/server.mjs', import.meta.url));

export async function start(variables) {
  const api = { requests: [], status: 200 };
  const listener = createServer((request, response) => {
    api.requests.push(request);
    request.resume().on('end', () => {
      response.writeHead(api.status, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ data: {}, message: 'from the API' }));
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');

  // Empty values keep those in .env, and with them real services, out of the tests.
  const env = {
    ...process.env,
    ...Object.fromEntries(variables.map((name) => [name, ''])),
    API_BASE_URL: \`http://127.0.0.1:\${listener.address().port}\`,
    LOG_LEVEL: 'error',
  };
  const child = spawn(process.execPath, [ENTRY], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  let id = 0;

  async function request(method, params) {
    child.stdin.write(\`\${JSON.stringify({ jsonrpc: '2.0', id: ++id, method, params })}\\n\`);
    const { result, error } = JSON.parse((await lines.next()).value);
    if (error) throw new Error(error.message);
    return result;
  }

  const clientInfo = { name: 'test', version: '1' };
  await request('initialize', { protocolVersion: '2025-11-25', capabilities: {}, clientInfo });
  const { tools } = await request('tools/list');

  function call(operation, args) {
    const isListed = tools.some(({ name }) => name === operation);
    const generic = { name: 'call_write_operation', arguments: { operation, arguments: args } };
    return request('tools/call', isListed ? { name: operation, arguments: args } : generic);
  }

  function stop() {
    child.kill();
    listener.close().closeAllConnections();
  }

  return { api, tools, call, stop };
}
`;

const TESTS = `import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, describe, test } from 'node:test';
import { start } from './support.mjs';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const calls = JSON.parse(read('calls.json'));
const variables = read('../.env.example').match(/\\b[A-Z][A-Z\\d_]+(?==)/g);
const { api, tools, call, stop } = await start(variables);

describe('the server', () => {
  after(stop);

  test('lists tools that model providers accept', () => {
    for (const { name, title, inputSchema, annotations } of tools) {
      assert.match(name, /^[a-zA-Z_][\\w-]{0,63}$/);
      assert.ok(title, \`\${name} has no title\`);
      assert.ok(Array.isArray(inputSchema.required), \`\${name} lacks required\`);
      assert.equal(typeof annotations.readOnlyHint, 'boolean');
    }
  });

  for (const { operation, method, pathStart, arguments: args } of calls) {
    test(\`\${operation} sends its request\`, async () => {
      api.requests.length = 0;
      const result = await call(operation, args);
      assert.ok(!result.isError, result.content[0].text);
      assert.deepEqual(api.requests.map((request) => request.method), [method]);
      assert.ok(api.requests[0].url.startsWith(pathStart), api.requests[0].url);
    });
  }

  for (const { operation, arguments: args } of calls.slice(0, 1)) {
    test('refuses an unknown argument before any request', async () => {
      api.requests.length = 0;
      const result = await call(operation, { ...args, no_such_argument: 1 });
      assert.match(result.content[0].text, /no_such_argument/);
      assert.equal(api.requests.length, 0);
    });

    test("reports an API's error with its status", async () => {
      api.status = 422;
      const result = await call(operation, args);
      assert.equal(result.isError, true);
      assert.match(result.content[0].text, /422/);
    });
  }
});
`;

export function testFiles({ groups, schemas }: Catalog): [string, string][] {
  const calls = groups.flatMap(({ operations }) =>
    operations
      .filter(({ hidden }) => !hidden)
      .slice(0, CALLS_PER_GROUP)
      .flatMap((operation) => {
        const args = sampleArguments(operation, schemas);
        const pathStart = /^[\w/.-]*/.exec(operation.path)?.[0];
        const call = {
          operation: operation.id,
          method: operation.method,
          pathStart,
          arguments: args,
        };
        return args ? [`  ${JSON.stringify(call)}`] : [];
      }),
  );
  return [
    ['test/calls.json', `[\n${calls.join(',\n')}\n]\n`],
    ['test/server.test.mjs', TESTS],
    ['test/support.mjs', SUPPORT],
  ];
}
