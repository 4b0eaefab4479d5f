import { expect, test } from 'vitest';
import { openStore } from '../../../e2e/support/store.ts';
import { acquireLease, assertLease, isHeld, LeaseLostError, revokeLease } from './leases.ts';

const LONG_AGO = '2000-01-01T00:00:00.000Z';

async function leased(holder = {}) {
  const { store, write } = await openStore();
  const lease = await write((tx) => acquireLease(tx, 'work'));
  await write((tx) =>
    tx.db
      .updateTable('leases')
      .set({ key: 'work', ...holder })
      .execute(),
  );
  return { db: store.db, write, lease };
}

test('a live holder on this host keeps its lease, however long it slept', async () => {
  const { write } = await leased({ expiresAt: LONG_AGO });
  expect(await write((tx) => acquireLease(tx, 'work'))).toBeUndefined();
});

test('a holder whose pid now belongs to another process has lost it at once', async () => {
  const { db } = await leased({ pid: process.ppid });
  expect(await isHeld(db, 'work')).toBe(false);
});

test('a holder on another host is judged by the clock', async () => {
  expect(await isHeld((await leased({ host: 'elsewhere' })).db, 'work')).toBe(true);
  const lapsed = await leased({ host: 'elsewhere', expiresAt: LONG_AGO });
  expect(await isHeld(lapsed.db, 'work')).toBe(false);
});

test('a former holder cannot write, even when the same process holds the key again', async () => {
  const { write, lease } = await leased();
  await write((tx) => revokeLease(tx, 'work'));
  const next = await write((tx) => acquireLease(tx, 'work'));
  expect(next.epoch).toBeGreaterThan(lease.epoch);
  await expect(write((tx) => assertLease(tx, lease))).rejects.toThrow(LeaseLostError);
});
