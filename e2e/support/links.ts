// Install links, and stand-ins on loopback for OSV, the MCP registry and npm's.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { listen } from './mcp/http-server.ts';
import { REPOSITORY } from './product.ts';

/** Each value is text, or a list for a parameter that repeats. */
export function linkTo(parameters, scheme = 'goosefactory') {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}=${encodeURIComponent(value)}`),
  );
  return `${scheme}://extension?${pairs.join('&')}`;
}

export function launching([cmd, ...arg], more = {}) {
  return linkTo({ name: 'Notes', cmd, arg, ...more });
}

const EVERYTHING = join(
  REPOSITORY,
  'node_modules/@modelcontextprotocol/server-everything/dist/index.js',
);

/** Installs a package in a home, where the real `npx` finds it. By default it is MCP's reference server. */
export function providePackage(
  { root },
  name,
  code = `await import('${pathToFileURL(EVERYTHING)}');`,
) {
  const folder = join(root, 'node_modules', name);
  mkdirSync(folder, { recursive: true });
  mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
  writeFileSync(
    join(root, '.npmrc'),
    'offline=true\nregistry=http://127.0.0.1:1/\nupdate-notifier=false\n',
  );
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ name, version: '1.0.0', bin: 'main.mjs' }),
  );
  writeFileSync(join(folder, 'main.mjs'), `#!/usr/bin/env node\n${code}\n`, { mode: 0o755 });
  symlinkSync(join(folder, 'main.mjs'), join(root, 'node_modules/.bin', name));
}

/** A failed assertion is a 400, as the real services answer. */
function strictly(answer) {
  return listen(async (request, response) => {
    const reply = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    try {
      reply(200, await answer(request));
    } catch (error) {
      reply(400, { message: error.message });
    }
  });
}

/** `advisories` has `{ id, name, versions? }` items. Each comes on a page of its own. */
export async function startOsv(advisories = []) {
  const queries = [];
  const host = await strictly(async (request) => {
    assert.equal(`${request.method} ${request.url}`, 'POST /v1/query');
    const { package: named, version, page_token: page = '0', ...unknown } = await json(request);
    assert.deepEqual([unknown, Object.keys(named).sort()], [{}, ['ecosystem', 'name']]);
    assert.ok(['npm', 'PyPI', 'Maven'].includes(named.ecosystem));
    queries.push({ ...named, version });
    const found = advisories.filter(
      ({ name, versions }) =>
        name === named.name && (!version || !versions || versions.includes(version)),
    );
    if (found.length === 0) return {};
    const { id, withdrawn } = found[page];
    const next = Number(page) + 1;
    return {
      vulns: [{ id, withdrawn, modified: '2026-01-01T00:00:00Z' }],
      next_page_token: next < found.length ? String(next) : undefined,
    };
  });
  return { ...host, advisories, queries };
}

/** `servers` are `server.json` documents, perhaps with the registry's `status`. */
export function startRegistry(servers) {
  return strictly((request) => {
    const { pathname, searchParams } = new URL(request.url, 'http://registry');
    assert.equal(`${request.method} ${pathname}`, 'GET /v0.1/servers');
    const {
      search = '',
      cursor,
      limit = 30,
      version,
      ...unknown
    } = Object.fromEntries(searchParams);
    assert.deepEqual([unknown, version, limit <= 100], [{}, 'latest', true]);
    const found = servers.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
    const cursorOf = (server) => `${server.name}:${server.version}`;
    const from = found.findIndex((server) => cursorOf(server) === cursor) + 1;
    const page = found.slice(from, from + Number(limit));
    return {
      servers: page.map(({ status = 'active', ...server }) => ({
        server,
        _meta: { 'io.modelcontextprotocol.registry/official': { status, isLatest: true } },
      })),
      metadata: {
        count: page.length,
        nextCursor: from + page.length < found.length ? cursorOf(page.at(-1)) : undefined,
      },
    };
  });
}
