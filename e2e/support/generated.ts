// Builds a server from a description, and runs it against a loopback API that records what it gets.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { generate } from '../../src/generator/generate.ts';
import { writeProject } from '../../src/generator/project/write.ts';

export const STRING = { type: 'string' };
export const INTEGER = { type: 'integer' };
export const list = (items) => ({ type: 'array', items });
export const object = (properties, required?) => ({ type: 'object', properties, required });
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const param = (place, name, schema: any = STRING, more?) => ({
  in: place,
  name,
  schema,
  ...more,
});
export const takes = (schema, type = 'application/json', more?) => ({
  requestBody: { required: true, content: { [type]: { schema, ...more } } },
});
export const gives = (schema) => ({
  responses: { 200: { content: { 'application/json': { schema } } } },
});
export const openapi = (paths, more?) => ({
  openapi: '3.0.3',
  info: { title: 'Sample', version: '1' },
  servers: [{ url: 'http://127.0.0.1:9/old' }],
  paths,
  ...more,
});

export const textOf = (result) => result.content.map((part) => part.text ?? '').join('\n');

/** Text is taken as it is, and anything else as JSON. Nothing is fetched. */
export function generateFrom(description, options = {}) {
  const content = typeof description === 'string' ? description : JSON.stringify(description);
  const fetch = () => Promise.reject(new Error('This test has no network.'));
  return generate({ content }, { fetch, ...options });
}

export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'generated-'));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}

/** `reply` gives `{status, headers, body}`. A body that is not text or bytes is sent as JSON. */
export async function startApi(reply: (request: any) => any = () => ({})) {
  const requests: any[] = [];
  const server = createServer(async (incoming, response) => {
    const { method, url = '', headers } = incoming;
    const bytes = await buffer(incoming);
    const { pathname: path, searchParams: query } = new URL(url, 'http://localhost');
    const request = { method, url, path, query, headers, bytes, body: bytes.toString() };
    requests.push(request);
    const { status = 200, body = { ok: true }, headers: extra } = (await reply(request)) ?? {};
    response.writeHead(status, { 'content-type': 'application/json', ...extra });
    response.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${(server.address() as any).port}`;
  return { requests, origin, [Symbol.dispose]: () => server.close().closeAllConnections() };
}

export async function buildProject(description, options = {}) {
  const generated = await generateFrom(description, options);
  const folder = scratchFolder();
  writeProject(folder.path, generated.files);
  return { ...generated, ...folder, entry: join(folder.path, 'dist', 'server.mjs') };
}

export async function connect(entry, env, clientOptions?) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [entry],
    env,
    stderr: 'pipe',
  });
  let log = '';
  transport.stderr?.on('data', (chunk) => (log += chunk));
  const client = new Client({ name: 'test', version: '1' }, clientOptions);
  await client.connect(transport);
  const call = (name, args = {}, options?): Promise<any> =>
    client.callTool({ name, arguments: args }, options);
  return { client, call, log: () => log, [Symbol.asyncDispose]: () => client.close() };
}

/** `env` may be a function of the API's origin. `files` are written into the project. */
export async function startGenerated(
  description,
  { reply, env, files = {}, ...options }: any = {},
) {
  await using stack = new AsyncDisposableStack();
  const api = stack.use(await startApi(reply));
  const project = stack.use(await buildProject(description, options));
  for (const [name, content] of Object.entries<string>(files))
    writeFileSync(join(project.path, name), content);
  const settings = {
    API_BASE_URL: api.origin,
    API_TOKEN_FILE: join(project.path, 'tokens.json'),
    ...(typeof env === 'function' ? env(api.origin, project.path) : env),
  };
  const { client, call, log } = stack.use(await connect(project.entry, settings));
  const { tools } = await client.listTools();
  const owned = stack.move();

  /** Calls a tool, and gives the one request that the API got. */
  async function sent(name, args?) {
    const before = api.requests.length;
    const result = await call(name, args);
    if (result.isError || api.requests.length !== before + 1) throw new Error(textOf(result));
    return { ...api.requests.at(-1), result };
  }
  const { requests, origin } = api;
  return {
    project,
    requests,
    origin,
    client,
    tools,
    call,
    sent,
    log,
    [Symbol.asyncDispose]: () => owned.disposeAsync(),
  };
}
