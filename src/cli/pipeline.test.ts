import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startShop } from '../../e2e/support/pipelines.ts';
import { createProduct } from '../../e2e/support/product.ts';

function newProduct() {
  const product = createProduct();
  onTestFinished(() => product.close());
  return product;
}

test(
  'create --wait does the work up to the review, with progress',
  { timeout: 120_000 },
  async () => {
    const product = newProduct();
    writeFileSync(join(product.work, 'shop.json'), JSON.stringify((await startShop()).spec));
    const { code, stdout, stderr } = await product.run([
      'pipeline',
      'create',
      'shop.json',
      '--wait',
      '--json',
    ]);
    expect([code, stderr]).toEqual([0, expect.stringMatching(/building +Built 1 operation/)]);
    expect(JSON.parse(stdout)).toMatchObject({ name: 'shop', currentStage: 'review' });
    expect(await product.runJson(['pipeline', 'list'])).toMatchObject([{ slug: 'shop' }]);
    expect((await product.run(['pipeline', 'show', 'shop'])).stdout).toMatch(/testing +completed/);
  },
);

test('create --wait fails with the cause when the description cannot be read', async () => {
  const { code, stdout } = await newProduct().run(['pipeline', 'create', 'missing.yaml', '--wait']);
  expect([code, stdout]).toEqual([1, expect.stringContaining('missing.yaml')]);
});
