// The built product in a home of its own. It needs `npm run build`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { stringify } from 'yaml';
import { apiAt } from './api.ts';
import { databaseEnv } from './postgres.ts';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(REPOSITORY, 'bin', 'goosefactory');
export const FILESYSTEM_SERVER = join(
  REPOSITORY,
  'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js',
);

/** `env` has none of this machine's keys or settings. */
export function createHome(moreEnv = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'goosefactory-')));
  const work = join(root, 'work');
  mkdirSync(work);
  const env = {
    PATH: process.env.PATH,
    HOME: root,
    GOOSEFACTORY_HOME: join(root, 'goosefactory'),
    GOOSE_DISABLE_KEYRING: '1',
    // Each new home would compile the product anew.
    NODE_COMPILE_CACHE: join(REPOSITORY, '.cache', 'code'),
    // Port 1 is closed, so no local Ollama is found, and no outside service is asked.
    OLLAMA_HOST: 'http://127.0.0.1:1',
    GOOSEFACTORY_OSV_URL: 'http://127.0.0.1:1',
    GOOSEFACTORY_REGISTRY_URL: 'http://127.0.0.1:1',
    // A browser for each build's apps is slow, and the testing stage's own tests turn it on.
    GOOSEFACTORY_BROWSER: 'off',
    // Tests poll.
    GOOSEFACTORY_RATE_LIMIT: '100000',
    GOOSEFACTORY_GITHUB_URL: 'http://127.0.0.1:1',
    ...('DATABASE_URL' in moreEnv ? {} : databaseEnv()),
    // An address left undefined by mistake must not bring back the real one.
    ...Object.fromEntries(
      Object.entries(moreEnv).filter(
        ([name, value]) => value !== undefined || !name.endsWith('_URL'),
      ),
    ),
  };
  return {
    root,
    /** An empty folder for a chat to work in. */
    work,
    env,
    writeConfig(content, name = 'config.yaml') {
      const path = join(env.GOOSEFACTORY_HOME, 'config', name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, typeof content === 'string' ? content : stringify(content));
    },
    remove: () => rmSync(root, { recursive: true, force: true, maxRetries: 5 }),
  };
}

/** `close()` ends all that was started, and removes the home. */
export function createProduct(moreEnv = {}) {
  const home = createHome(moreEnv);
  const started = [];

  function start(args, env = {}) {
    const child = spawn(COMMAND, args, { cwd: home.work, env: { ...home.env, ...env } });
    const exited = once(child, 'exit');
    const running = {
      child,
      stderr: '',
      exited: exited.then(([code]) => code),
      /** SIGKILL is a crash. */
      stop(signal = 'SIGTERM') {
        child.kill(signal);
        return running.exited;
      },
    };
    child.stderr.on('data', (chunk) => (running.stderr += chunk));
    started.push(running);
    return running;
  }

  async function run(args, env) {
    const running = start(args, env);
    running.child.stdin.end();
    const [chunks, [code]] = await Promise.all([
      running.child.stdout.toArray(),
      once(running.child, 'close'),
    ]);
    return { code, stdout: Buffer.concat(chunks).toString(), stderr: running.stderr };
  }

  async function runJson(args, env) {
    const { code, stdout, stderr } = await run([...args, '--json'], env);
    if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** Gives `url`, `openUrl`, `port`, `stop()`, and an `api` with an owner's key. */
  async function serve({ port = 0, args = ['--no-tls'], env } = {}) {
    const running = start(['serve', '--json', '--port', String(port), ...args], env);
    const failure = running.exited.then(() => {
      throw new Error(`serve ended: ${running.stderr}`);
    });
    const [line] = await Promise.race([
      once(createInterface(running.child.stdout), 'line'),
      failure,
    ]);
    const announcement = JSON.parse(line);
    const { api_key } = await (ownerKey ??= runJson(['keys', 'create', '--role', 'owner']));
    return Object.assign(running, announcement, {
      port: Number(new URL(announcement.url).port),
      api: apiAt(announcement.url, api_key),
    });
  }

  let ownerKey;
  return {
    ...home,
    start,
    run,
    runJson,
    serve,
    async close() {
      await Promise.all(started.map((running) => running.stop('SIGKILL')));
      home.remove();
    },
  };
}
