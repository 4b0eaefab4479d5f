import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { startProduct } from '../../e2e/support/backend.ts';
import { parameter, put } from '../../e2e/support/recipes.ts';

const GREETING = { prompt: 'Greet {{ who }}', parameters: [parameter('who')] };

test("recipe commands and run's recipe flags print and exit as scripts expect", async () => {
  const { product, model } = await startProduct();
  const path = put(product.work, 'greet.yaml', GREETING);
  const retry = { max_retries: 1, checks: [{ type: 'shell', command: 'false' }] };
  put(product.work, 'hopeless.yaml', { prompt: 'Try', retry });
  const [listed, shared, rendered, missing, exhausted] = await Promise.all(
    [
      'recipe list --format json',
      'recipe deeplink greet -p who=a+b',
      'run --recipe greet --render-recipe --params who=a="b"',
      'run --recipe greet',
      'run --recipe hopeless.yaml',
    ].map((line) => product.run(line.split(' '))),
  );
  expect(JSON.parse(listed.stdout)[0]).toMatchObject({ name: 'greet', source: 'Local', path });
  expect(await product.runJson(['link', shared.stdout.split('\n')[1], '--dry-run'])).toMatchObject({
    recipe: GREETING,
    params: { who: 'a+b' },
  });
  expect(parse(rendered.stdout).prompt).toBe('Greet a="b"');
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('--params who=') });
  expect([exhausted.code, model.requests.length]).toEqual([1, 2]);
});

test('a schedule is added, run with no worker, listed and removed', async () => {
  const { product } = await startProduct();
  put(product.work, 'greet.yaml', GREETING);
  const schedule = (action, ...flags) =>
    product.runJson(['schedule', action, '--schedule-id', 'hi', ...flags]);
  await schedule(
    'add',
    '--cron',
    '0 9 1 1 *',
    '--recipe-source',
    'greet.yaml',
    '--params',
    'who=Jo',
  );
  const run = await schedule('run-now');
  expect(run.status).toBe('succeeded');
  expect(await schedule('sessions')).toMatchObject([{ chatId: run.chatId }]);
  await schedule('remove');
  expect(await product.runJson(['schedule', 'list'])).toEqual([]);
});
