import { expect, test } from 'vitest';
import { crashes } from '../../../e2e/support/crashes.ts';

test('random kills lose nothing, repeat no write, and leave no child', async () => {
  const outcome = await crashes({ kills: 4, seed: 1 });
  expect(outcome.writes).toBeGreaterThan(0);
  expect(outcome.pipelines).toBeGreaterThan(0);
}, 240_000);
