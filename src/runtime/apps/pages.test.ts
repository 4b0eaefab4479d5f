import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packedSource } from './pack.mjs';
import { appPage } from './pages.ts';

test('the packed pages are those of the source (if not: npm run generate:apps)', async () => {
  const packed = readFileSync(new URL('packed.ts', import.meta.url), 'utf8');
  expect(packed === (await packedSource())).toBe(true);
});

test('a page is small, loads nothing, and never reads text as markup', () => {
  const page = appPage('grid');
  expect(page.length).toBeLessThan(60_000);
  expect(page.match(/<\/script|<!--/gi)).toHaveLength(1);
  expect(page).not.toMatch(/\bfetch\(|\bimport\(|url\(|@import|innerHTML|insertAdjacentHTML|<link/);
});
