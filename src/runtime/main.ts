// The start path. Whatever a first `tools/list` does not need is imported on demand.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { messageOf, Refusal } from './errors.ts';
import { announce, setLogLevel } from './log.ts';
import { Service } from './mcp/service.ts';
import { serveStdio } from './mcp/stdio.ts';
import { type Environment, readSettings } from './settings.ts';
import type { Api } from './types.ts';

const USAGE = `Usage: node server.mjs [COMMAND]

  (none)                   serve MCP on stdin and stdout
  --http PORT [--host H]   serve Streamable HTTP at /mcp; port 0 takes a free one
  login [--device]         sign in with OAuth
  check                    report the settings, and whether the API answers
`;

/** The real environment wins over the project's `.env`. */
async function readEnvironment(root: URL): Promise<Environment> {
  const file = new URL('.env', root);
  if (!existsSync(file)) return process.env;
  const { parseEnv } = await import('node:util');
  if (!parseEnv) throw new Refusal('Reading .env needs Node 20.12 or later.');
  const bytes = readFileSync(file);
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  // The hooks read `process.env` themselves.
  return Object.assign(process.env, { ...parseEnv(text), ...process.env });
}

async function dispatch(api: Api, root: URL, args: string[]): Promise<void> {
  const settings = readSettings(await readEnvironment(root), fileURLToPath(root));
  setLogLevel(settings.logLevel);
  const service = new Service(api, settings);
  if (args.length === 0) return serveStdio(service);

  const { parseArgs } = await import('node:util');
  const text = { type: 'string' } as const;
  const flag = { type: 'boolean' } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { http: text, host: text, stdio: flag, device: flag, scheme: text, help: flag },
  });
  const [command] = positionals;
  if (values.help) return void process.stdout.write(USAGE);
  if (command === 'login') return (await import('./auth/login.ts')).login(api, settings, values);
  if (command === 'check') return (await import('./check.ts')).check(api, settings);
  if (command) throw new Refusal(`There is no command "${command}". Add --help for the usage.`);
  if (values.http === undefined) return serveStdio(service);
  await (await import('./mcp/http.ts')).serveHttp(service, values.http, values.host);
}

/** `entry` is the URL of `dist/server.mjs`. */
export async function run(api: Api, entry: string): Promise<void> {
  try {
    await dispatch(api, new URL('..', entry), process.argv.slice(2));
  } catch (error) {
    announce('error', 'failed', { message: messageOf(error) });
    process.exitCode = 1;
  }
}
