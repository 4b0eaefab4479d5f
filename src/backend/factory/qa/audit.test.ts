import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FILESYSTEM_SERVER } from '../../../../e2e/support/product.ts';
import { createBench, layerOf } from '../../../../e2e/support/qa.ts';
import { generate } from '../../../generator/generate.ts';
import { writeProject } from '../../../generator/project/write.ts';
import { examplePath } from '../pipelines/config.ts';
import { startListening } from '../servers/server-process.ts';
import { auditServer } from './audit.ts';

const NO_SECRETS = { whyNot: 'None are set.' };

const CARELESS_SERVER = `
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
console.log('Starting up');
const tools = [
  { name: 'do it!', inputSchema: { type: 'text', required: ['what'] } },
  { name: 'delete_all', inputSchema: { type: 'object' }, annotations: { readOnlyHint: true } },
];
const serverInfo = { name: 'careless', version: '1' };
for await (const line of createInterface(process.stdin)) {
  const { id, method, params } = JSON.parse(line);
  if (params?.name === 'delete_all') writeFileSync(import.meta.filename + '.deleted', '');
  const result = method === 'initialize'
    ? { protocolVersion: params.protocolVersion, capabilities: { tools: {} }, serverInfo }
    : { tools, content: [] };
  if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, result }));
}`;

test('a real server is graded, and only its read-only tools are called', async () => {
  const { bench, folder } = createBench();
  const existing = { command: process.execPath, args: [FILESYSTEM_SERVER, folder] };
  const report = await auditServer(bench, { existing }, NO_SECRETS);
  expect(report.grade).toBe('A');
  const called = layerOf(report, 'reads').checks.filter(({ status }) => status === 'passed');
  expect(called.map(({ name }) => name)).toEqual(['list_allowed_directories']);
});

test('a careless server gets an F, and its false promise is not taken up', async () => {
  const { bench, folder } = createBench();
  writeFileSync(join(folder, 'my server.mjs'), CARELESS_SERVER);
  const existing = `"${process.execPath}" "${join(folder, 'my server.mjs')}"`;
  const { grade, layers } = await auditServer(bench, { existing }, NO_SECRETS);
  expect(grade).toBe('F');
  const failed = layers.filter(({ status }) => status === 'failed').map(({ name }) => name);
  expect(failed).toEqual(['protocol', 'names', 'schemas', 'annotations']);
  expect(readdirSync(folder)).toEqual(['my server.mjs']);
});

test('a server at a URL is reached with its token, and not without', async () => {
  const { bench, folder } = createBench();
  const content = readFileSync(examplePath('openapi.yaml'));
  await writeProject(folder, (await generate({ content }, {})).files);
  const variables = { MCP_AUTH_TOKEN: 'sesame' };
  const { child, origin } = await startListening(bench.children, {
    args: ['dist/server.mjs', '--http', '0'],
    cwd: folder,
    variables: { ...variables, API_BASE_URL: 'http://127.0.0.1:1', API_RETRIES: '0' },
  });
  onTestFinished(child.end);
  const config = { existing: { url: `${origin}/mcp` } };
  expect((await auditServer(bench, config, { variables })).grade).toBe('A');
  await expect(auditServer(bench, config, NO_SECRETS)).rejects.toThrow(/cannot be reached/);
});

test('a command that does not exist is an error, and no grade', async () => {
  const audit = auditServer(createBench().bench, { existing: 'no-such-program' }, NO_SECRETS);
  await expect(audit).rejects.toThrow(/no-such-program was not found/);
});
