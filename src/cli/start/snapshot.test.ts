import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { startProduct } from '../../../e2e/support/backend.ts';
import { call } from '../../../e2e/support/model.ts';
import { REPOSITORY } from '../../../e2e/support/product.ts';

test('a build that has moved starts from its snapshot, and chats without loading fetch', async () => {
  const { model, product } = await startProduct({ GOOSE_MODE: 'auto' });
  for (const path of ['dist/cli', 'built-in-extensions.json']) {
    cpSync(join(REPOSITORY, path), join(product.root, path), { recursive: true });
  }
  const [blob, main] = ['start.blob', 'main.js'].map((name) =>
    join(product.root, 'dist/cli', name),
  );
  const trace = join(product.root, 'trace');
  writeFileSync(main, 'throw new Error("The snapshot was not used.")');
  const start = (...args) =>
    promisify(execFile)(process.execPath, ['--snapshot-blob', blob, main, ...args], {
      cwd: product.work,
      env: { ...product.env, NODE_DEBUG_NATIVE: 'CODE_CACHE' },
    });

  model.will(call('shell', { command: `echo heron > ${trace}` }), 'A bird.');
  const { stdout, stderr } = await start('run', '-t', 'Print a bird');
  expect(stdout).toContain('A bird.');
  expect(readFileSync(trace, 'utf8')).toBe('heron\n');
  expect(stderr).toContain('_http_client');
  expect(stderr).not.toContain('undici');
  // Its code is not in the snapshot.
  expect((await start('session', 'list')).stdout).toContain('Print a bird');
});
