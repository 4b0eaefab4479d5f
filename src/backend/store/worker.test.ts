import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '../../../e2e/support/store.ts';
import { isWorkerAlive, Worker } from './worker.ts';

async function startWorker({ store, owner }, handle) {
  const worker = new Worker(store, owner, { chore: handle });
  await worker.start();
  onTestFinished(() => worker.stop());
  return worker;
}

const jobsOf = ({ store }) => store.jobs.list(store.db);

test('two workers run each due job once, and leave a later one', async () => {
  const opened = await openStore();
  const done = [];
  const handle = async (subject) => void done.push(subject);
  await startWorker(opened, handle);
  await startWorker(opened, handle);
  await opened.write(async (tx) => {
    for (const subject of ['a', 'b', 'c']) await tx.enqueue('chore', subject);
    await tx.enqueue('chore', 'later', '2999-01-01T00:00:00.000Z');
  });
  await expect.poll(() => jobsOf(opened)).toMatchObject([{ subject: 'later' }]);
  expect(done.sort()).toEqual(['a', 'b', 'c']);
});

test('a job that fails runs again', async () => {
  const opened = await openStore();
  let runs = 0;
  await startWorker(opened, async () => {
    if (++runs === 1) throw new Error('Not yet.');
  });
  await opened.write((tx) => tx.enqueue('chore', 'a'));
  await expect.poll(() => jobsOf(opened)).toEqual([]);
  expect(runs).toBe(2);
});

test('a job that a shutdown cuts off goes to the next worker', async () => {
  const opened = await openStore();
  const started = Promise.withResolvers();
  const first = await startWorker(opened, (_subject, signal) => {
    started.resolve();
    return once(signal, 'abort');
  });
  await opened.write((tx) => tx.enqueue('chore', 'a'));
  await started.promise;
  await first.stop();
  expect(await isWorkerAlive(opened.store.db)).toBe(false);

  const resumed = Promise.withResolvers();
  await startWorker(opened, async (subject) => resumed.resolve(subject));
  expect(await resumed.promise).toBe('a');
});
