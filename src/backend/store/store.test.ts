import { expect, test } from 'vitest';
import { openStore } from '../../../e2e/support/store.ts';
import { writeMeta } from './meta.ts';
import { FORMAT_VERSION } from './migrate.ts';
import { Store } from './store.ts';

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
  expect(await store.jobs.list(store.db)).toEqual([]);
  expect(await store.db.selectFrom('meta').select('key').execute()).not.toContainEqual({
    key: 'colour',
  });
});

test('a listener hears each event once and in order, whichever connection wrote it', async () => {
  const first = await openStore();
  const second = await openStore(first.place);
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

test('a store from a newer version is refused, with both versions named', async () => {
  const { place, write } = await openStore();
  await write((tx) => writeMeta(tx, 'formatVersion', '99'));
  await expect(Store.open(place)).rejects.toThrow(
    new RegExp(`format 99.*format ${FORMAT_VERSION}`),
  );
});

test('writers that race leave no event behind a later one', async () => {
  const first = await openStore();
  const writers = [first, await openStore(first.place), await openStore(first.place)];
  const heard = [];
  first.store.events.on(({ seq }) => heard.push(seq));
  const { head } = first.store.events;
  const slowly = async (tx) => {
    await tx.emit(note('a'));
    await tx.db.selectFrom('events').select('seq').limit(1).execute();
  };
  // SQLite's lock blocks the thread, so its writers cannot overlap within one process.
  if (first.store.team)
    await Promise.all(Array.from({ length: 60 }, (_, at) => writers[at % 3].write(slowly)));
  else for (let at = 0; at < 60; at++) await writers[at % 3].write(slowly);
  await first.store.events.catchUp();
  expect(heard).toEqual((await first.store.events.after(head)).map(({ seq }) => seq));
  expect(heard).toHaveLength(60);
});
