import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { scratch } from '../../../e2e/support/mcp/rig.ts';
import { openStore } from '../../../e2e/support/store.ts';
import { FORMAT_VERSION } from './migrate.ts';
import { databasePath, Store } from './store.ts';

const note = (entityId) => ({ type: 'note.made', entityType: 'note', entityId });

test('a change, its event and its job commit together or not at all', async () => {
  const { store, write } = await openStore();
  const { head } = store.events;
  const failing = write(async (tx) => {
    await tx.db.insertInto('meta').values({ key: 'colour', value: 'red' }).execute();
    await tx.emit(note('a'));
    await tx.enqueue('note.send', 'a');
    throw new Error('No.');
  });
  await expect(failing).rejects.toThrow('No.');
  expect(await store.events.after(head)).toEqual([]);
  expect(await store.db.selectFrom('jobs').selectAll().execute()).toEqual([]);
  expect(await store.db.selectFrom('meta').select('key').execute()).not.toContainEqual({
    key: 'colour',
  });
});

test('a listener hears each event once and in order, whichever connection wrote it', async () => {
  const first = await openStore();
  const second = await openStore(first.folder);
  const heard = [];
  first.store.events.on(({ entityId }) => heard.push(entityId));
  const ids = Array.from({ length: 1200 }, (_, index) => String(index));
  await first.write((tx) => tx.emit(note('own')));
  await second.write(async (tx) => {
    for (const id of ids) await tx.emit(note(id));
  });
  await expect.poll(() => heard).toEqual(['own', ...ids]);
});

test('a reader does not see a transaction that is still open', async () => {
  const { store, write } = await openStore();
  const { head } = store.events;
  await write(async (tx) => {
    await tx.emit(note('a'));
    expect(await store.events.after(head)).toEqual([]);
  });
  expect(await store.events.after(head)).toMatchObject([{ entityId: 'a', actorName: 'Owner' }]);
});

test('commits are flushed to disk, in a file that only its owner can read', async () => {
  const { folder, write } = await openStore();
  const { rows } = await write((tx) => sql`PRAGMA synchronous`.execute(tx.db));
  expect(rows).toEqual([{ synchronous: 2 }]);
  expect(statSync(databasePath(folder)).mode & 0o777).toBe(0o600);
});

test('a store from a newer version is refused, with both versions named', async () => {
  const folder = scratch();
  await (await Store.open(folder))[Symbol.asyncDispose]();
  const database = new DatabaseSync(databasePath(folder));
  database.exec(`update meta set value = '99' where key = 'formatVersion'`);
  database.close();
  await expect(Store.open(folder)).rejects.toThrow(
    new RegExp(`format 99.*format ${FORMAT_VERSION}`),
  );
});

test('a file that is no database is named and left as it is', async () => {
  const folder = scratch();
  const content = 'These are my notes. '.repeat(100);
  writeFileSync(databasePath(folder), content);
  await expect(Store.open(folder)).rejects.toThrow(/goosefactory\.db cannot be opened/);
  expect(readFileSync(databasePath(folder), 'utf8')).toBe(content);
});
