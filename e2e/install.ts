// Usage: install.ts [COMMAND]. Installs the tarball and a git URL outside the checkout, and uses each.
// It downloads packages and builds twice, so it is no part of `npm test`.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { call, startModel } from './support/model.ts';
import { createHome, REPOSITORY } from './support/product.ts';

const run = promisify(execFile);
/** As a user has it: without the checkout's Node and tools. */
const PATH = process.env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':');

async function use(command) {
  await using held = new AsyncDisposableStack();
  const model = held.adopt(await startModel(), (each) => each.close());
  const home = held.adopt(createHome({ ...model.env, PATH, GOOSE_MODE: 'auto' }), (each) =>
    each.remove(),
  );
  const ask = async (...args) =>
    (await run(command, args, { cwd: home.work, env: home.env })).stdout;

  model.will(call('shell', { command: 'echo $((6 * 7))' }), 'It is done.');
  assert.match(await ask('run', '-t', 'Multiply'), /It is done/);
  assert.match(model.toolResults()[0], /42/);
  const shown = await ask('pipeline', 'create', 'example:bookshop', '--wait');
  assert.match(shown, /review, active[^]*passed, 0 failed/);
  console.log(`${command} ran a chat, and took the example to Review.`);
}

async function installAndUse() {
  using held = new DisposableStack();
  const root = held.adopt(mkdtempSync(join(tmpdir(), 'goosefactory-install-')), (folder) =>
    rmSync(folder, { recursive: true }),
  );
  const env = { ...process.env, PATH, ELECTRON_SKIP_BINARY_DOWNLOAD: '1' };
  const npm = (cwd, ...args) => run('npm', args, { cwd, env, maxBuffer: 2 ** 26 });
  const { stdout } = await npm(REPOSITORY, 'pack', '--silent', '--pack-destination', root);
  const sources = {
    tarball: join(root, stdout.trim().split('\n').at(-1)),
    git: `git+${pathToFileURL(REPOSITORY)}`,
  };
  for (const [name, source] of Object.entries(sources)) {
    const folder = join(root, name);
    mkdirSync(folder);
    await npm(folder, 'install', '--prefix', folder, source);
    await use(join(folder, 'node_modules', '.bin', 'goosefactory'));
  }
}

await (process.argv[2] ? use(process.argv[2]) : installAndUse());
