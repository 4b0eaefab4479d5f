import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createProduct, REPOSITORY } from '../../e2e/support/product.ts';

const SLOW = { timeout: 120_000, interval: 250 };

test("the tutorial's commands take the example to a published server", async () => {
  const product = createProduct();
  onTestFinished(() => product.close());
  const page = readFileSync(join(REPOSITORY, 'docs/tutorial.md'), 'utf8');
  const commands = Array.from(page.matchAll(/^goosefactory (.+)$/gm), ([, line]) =>
    line.split(' '),
  );
  const waiting = async () =>
    /^[\da-f-]{36}$/m.exec((await product.run(['queue', 'list'])).stdout)?.[0];

  for (const words of commands) {
    if (words[0] === 'worker') {
      product.start(words);
      continue;
    }
    if (words.includes('ID')) {
      await expect.poll(waiting, SLOW).toBeDefined();
      words[words.indexOf('ID')] = await waiting();
    }
    const { code, stderr } = await product.run(words);
    expect(code, stderr).toBe(0);
  }
  const last = async () => (await product.run(commands.at(-1))).stdout;
  await expect.poll(last, SLOW).toContain('published, completed');
}, 240_000);
