import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { newPlace, openStore } from '../../../e2e/support/store.ts';
import { databasePath } from './sqlite.ts';
import { Store } from './store.ts';

test('commits are flushed to disk, in a file that only its owner can read', async () => {
  const { store, write } = await openStore();
  const { rows } = await write((tx) => sql`PRAGMA synchronous`.execute(tx.db));
  expect(rows).toEqual([{ synchronous: 2 }]);
  expect(statSync(store.place).mode & 0o777).toBe(0o600);
});

test('a file that is no database is named and left as it is', async () => {
  const place = newPlace();
  const path = databasePath(place.paths.data);
  const content = 'These are my notes. '.repeat(100);
  writeFileSync(path, content);
  await expect(Store.open(place)).rejects.toThrow(/goosefactory\.db is damaged/);
  expect(readFileSync(path, 'utf8')).toBe(content);
});
