// A real PostgreSQL of the tests' own, on loopback.
import { execFile, execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, globSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const SECRET_KEY = Buffer.alloc(32, 7).toString('base64');

/** Debian keeps the server's programs off PATH. */
function program(name) {
  return globSync(`/usr/lib/postgresql/*/bin/${name}`).sort().at(-1) ?? name;
}

/** PostgreSQL refuses to run as root. */
function serverUser() {
  if (process.getuid?.() !== 0) return {};
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Its database `prepared` has our tables, for `createDatabase` to copy. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'goosefactory-postgres-'));
  const user = serverUser();
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const run = (name, ...args) =>
    promisify(execFile)(program(name), ['-D', join(folder, 'data'), ...args], {
      ...user,
      cwd: folder,
    });
  const port = await freePort();
  const settings = `-h 127.0.0.1 -p ${port} -k '' -N 300`;
  const start = () => run('pg_ctl', 'start', '-w', '-l', join(folder, 'log'), '-o', settings);
  const crash = () => run('pg_ctl', 'stop', '-w', '-m', 'immediate');
  await run('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  await start();
  const url = `postgres://postgres@127.0.0.1:${port}`;
  const { openPostgres } = await import('../../src/backend/store/postgres/postgres.ts');
  await (await openPostgres(createDatabase(url, 'template0', 'prepared'), folder)).close();
  return {
    url,
    start,
    crash,
    stop: () => crash().finally(() => rmSync(folder, { recursive: true })),
  };
}

export function createDatabase(
  server = process.env.TEST_POSTGRES_URL,
  template = 'prepared',
  name = `t${randomUUID().replaceAll('-', '')}`,
) {
  const statement = `create database ${name} template ${template}`;
  execFileSync(program('psql'), ['-X', '-q', '-d', `${server}/postgres`, '-c', statement]);
  return `${server}/${name}`;
}

/** What makes a product a team server, on a new database unless one is given. */
export function teamEnv(url = createDatabase()) {
  return {
    DATABASE_URL: url,
    GOOSEFACTORY_SECRET_KEY: SECRET_KEY,
    GOOSEFACTORY_ALLOW_PRIVATE_URLS: '1',
  };
}

/** For the tests that run on both databases: nothing on SQLite's turn. */
export function databaseEnv() {
  return process.env.TEST_DATABASE === 'postgres' ? teamEnv() : {};
}

/** Vitest's global setup. */
export default async function setUp() {
  // Each project asks, and one server does for all.
  if (process.env.TEST_POSTGRES_URL) return undefined;
  const postgres = await startPostgres();
  process.env.TEST_POSTGRES_URL = postgres.url;
  return postgres.stop;
}
