import { afterEach, expect, test, vi } from 'vitest';
import { openStore } from '../../../e2e/support/store.ts';
import { isOpen } from '../../contracts/task.ts';
import { ROLE_SCOPES } from '../identity/access.ts';
import { answerTask, answerTasks, claimTask } from './answering.ts';
import { ask, withdraw } from './asking.ts';
import { runClock } from './clock.ts';
import { getTask, listTasks, taskStats } from './listing.ts';

const HOUR_MS = 3_600_000;
const APPROVE = { decision: 'approved' };

afterEach(() => vi.useRealTimers());

async function openQueue(handle = async () => {}) {
  const { store, owner, write } = await openStore();
  const queue = { store, answerHandlers: { sampling: handle } };
  const add = (title, priority = 'high') => {
    const context = { kind: 'sampling', summary: title, chatId: 'c', chatTitle: 'Chat' };
    return write((tx) => ask(tx, { type: 'approval', title, priority, assigneeId: null, context }));
  };
  return {
    store,
    owner,
    write,
    queue,
    add,
    answer: ({ id }, answer, actor = owner) => answerTask(queue, actor, id, answer),
    read: ({ id }) => getTask(store, owner, id),
    async titles(query) {
      const { items } = await listTasks(store, owner, { page: 1, limit: 20, open: true, ...query });
      return items.map(({ title }) => title);
    },
    async afterHours(hours, { id }) {
      vi.setSystemTime(Date.now() + hours * HOUR_MS);
      await write((tx) => runClock(tx, id));
    },
  };
}

test('the first answer wins, its handler runs once, and the others are told', async () => {
  const handled = [];
  const { add, answer } = await openQueue(async (_tx, task) => void handled.push(task.decision));
  const task = await add('a');
  const [first, second] = await Promise.allSettled([
    answer(task, { decision: 'rejected', notes: 'Too risky' }),
    answer(task, APPROVE),
  ]);
  expect(first.value).toMatchObject({ status: 'completed', decisionNotes: 'Too risky' });
  expect(second.reason).toMatchObject({ code: 'CONFLICT', details: { decision: 'rejected' } });
  expect(handled).toEqual(['rejected']);
});

test('an answer that its handler refuses leaves the task open', async () => {
  const { add, answer, read } = await openQueue(() => Promise.reject(new Error('Invalid.')));
  const task = await add('a');
  await expect(answer(task, APPROVE)).rejects.toThrow('Invalid.');
  expect(await read(task)).toEqual(task);
});

test.each(['agent', 'viewer'])('the role %s cannot answer', async (role) => {
  const { add, answer, owner } = await openQueue();
  const actor = { ...owner, role, scopes: ROLE_SCOPES[role] };
  for (const decision of ['approved', 'rejected', 'deferred']) {
    await expect(answer(await add('a'), { decision }, actor)).rejects.toMatchObject({
      code: 'FORBIDDEN',
    });
  }
});

test('a withdrawn task cannot be answered, and an answered one cannot be withdrawn', async () => {
  const { add, answer, read, write } = await openQueue();
  const [moot, decided] = [await add('a'), await add('b')];
  await answer(decided, APPROVE);
  for (const { id } of [moot, decided]) await write((tx) => withdraw(tx, id, 'It is over.'));
  await expect(answer(moot, APPROVE)).rejects.toThrow('withdrawn. It is over.');
  expect(await read(decided)).toMatchObject({ status: 'completed', decision: 'approved' });
});

test('time warns, breaches and escalates in order, and never decides', async () => {
  const { add, afterHours, read, store } = await openQueue();
  const task = await add('a', 'critical');
  const { head } = store.events;
  await afterHours(0.8, task);
  expect(await read(task)).toMatchObject({ slaWarningsSent: 1, slaBreached: false });
  await afterHours(1000, task);
  expect(await read(task)).toMatchObject({
    status: 'pending',
    slaBreached: true,
    escalationLevel: 4,
  });
  const types = (await store.events.after(head)).map(({ type }) => type);
  expect(types).toEqual([
    'task.sla_warning',
    'task.sla_breached',
    ...Array(4).fill('task.escalated'),
  ]);
});

test('the queue sorts by breach, priority and deadline, with deferred tasks last', async () => {
  const { add, answer, afterHours, titles } = await openQueue();
  await afterHours(80, await add('overdue', 'low'));
  await add('low', 'low');
  await add('older');
  await add('newer');
  const deferred = await add('deferred', 'high');
  await add('critical', 'critical');
  expect(isOpen(await answer(deferred, { decision: 'deferred' }))).toBe(true);
  expect(await titles()).toEqual(['overdue', 'critical', 'older', 'newer', 'low', 'deferred']);
  await afterHours(1.1, deferred);
  expect((await titles()).slice(-2)).toEqual(['deferred', 'low']);
});

test('a search takes its words literally', async () => {
  const { add, titles } = await openQueue();
  for (const title of ['100% done', 'Plain', "it's a_b"]) await add(title);
  expect(await titles({ search: '%' })).toEqual(['100% done']);
  expect(await titles({ search: "IT'S _" })).toEqual(["it's a_b"]);
});

test('a batch answers what it can, and says why not the rest', async () => {
  const { add, queue, owner, store } = await openQueue();
  const [first, claimed] = [await add('a'), await add('b')];
  await claimTask(store, owner, claimed.id);
  const outcome = await answerTasks(queue, owner, {
    action: 'approve',
    taskIds: ['gone', first.id],
  });
  expect(outcome).toEqual({
    succeeded: [first.id],
    failed: [{ taskId: 'gone', error: 'There is no task with the id gone.' }],
  });
  expect(await taskStats(store, owner)).toMatchObject({ pending: 0, inProgress: 1 });
});
