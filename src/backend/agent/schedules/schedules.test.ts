import { rmSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { chatAt, startBackend } from '../../../../e2e/support/backend.ts';
import { call } from '../../../../e2e/support/model.ts';
import { parameter, put } from '../../../../e2e/support/recipes.ts';
import { nextTimes } from './cron.ts';

const PATH = '/v1/schedules/daily';

/** PostgreSQL times jobs by its own clock, which a test cannot move. */
const testWithClock = test.skipIf(process.env.TEST_DATABASE === 'postgres');

/** The wall clock jumps, as it does when a computer wakes. */
function sleepUntil(time) {
  if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(time);
}

async function start(fields = { prompt: 'Report' }, more = {}) {
  sleepUntil('2040-01-01T08:00:00Z');
  const rig = await startBackend();
  const { api, home } = rig;
  const request = { recipe: { name: put(home.work, 'job.yaml', fields) }, cwd: home.work, ...more };
  const wanted = { ...request, id: 'daily', cron: '0 9 * * *', timeZone: 'UTC' };
  await expect(api.post('/v1/schedules', wanted)).rejects.toThrow('new or changed');
  const { fingerprint } = await api.post('/v1/recipes/preview', request);
  await api.post('/v1/schedules', { ...wanted, fingerprint });
  const runs = () => api.get(`${PATH}/runs`);
  const history = async () => (await runs()).map(({ trigger, status }) => `${trigger} ${status}`);
  const read = async () => (await api.get('/v1/schedules'))[0];
  return { ...rig, wanted, runs, history, read };
}

test.each([
  ['0 9 * * 1', 'Asia/Kolkata', '2040-03-09', ['2040-03-12T03:30:00', '2040-03-19T03:30:00']],
  ['30 0/20 * * * ?', 'UTC', '2040-03-09', ['2040-03-09T00:00:30', '2040-03-09T00:20:30']],
  ['@daily', 'UTC', '2040-02-28', ['2040-02-29T00:00:00', '2040-03-01T00:00:00']],
  // The clocks skip 2:30, and show 1:30 twice.
  ['30 2 * * *', 'America/New_York', '2040-03-11', ['2040-03-11T07:00:00', '2040-03-12T06:30:00']],
  ['30 1 * * *', 'America/New_York', '2040-11-04', ['2040-11-04T05:30:00', '2040-11-05T06:30:00']],
])('%s in %s has its times', (cron, timeZone, after, times) => {
  const [first] = nextTimes({ cron, timeZone }, after);
  expect([first, ...nextTimes({ cron, timeZone }, first)]).toEqual(
    times.map((time) => `${time}.000Z`),
  );
});

test.each([
  [{ cron: '* * *' }, '5 fields'],
  [{ cron: '61 * * * *' }, 'minute'],
  [{ cron: '0 0 30 2 *' }, 'never comes'],
  [{ cron: '0 0 * * *', timeZone: 'Mars/Olympus' }, 'no time zone'],
])('%j is refused', (timing, cause) => {
  expect(() => nextTimes(timing, '2040-01-01')).toThrow(cause);
});

testWithClock(
  'a schedule runs its copy on time, makes up missed runs once, and skips a pause',
  async () => {
    const { api, home, model, history, read, wanted } = await start();
    put(home.work, 'job.yaml', { prompt: 'Changed' });
    await expect(api.post('/v1/schedules', wanted)).rejects.toThrow('already exists');
    sleepUntil('2040-01-01T09:00:00Z');
    await expect.poll(history).toEqual(['timer succeeded']);
    expect(await chatAt(api, (await read()).lastRun.chatId).transcript()).toContain('user: Report');

    model.will({ status: 400, text: 'No credit' });
    sleepUntil('2040-01-05T12:00:00Z');
    await expect.poll(history).toEqual(['made_up failed', 'timer succeeded']);
    expect(await read()).toMatchObject({
      nextRunAt: '2040-01-06T09:00:00.000Z',
      lastRun: { detail: expect.stringContaining('No credit') },
    });

    expect((await api.patch(PATH, { paused: true })).nextRunAt).toBeNull();
    sleepUntil('2040-01-09T12:00:00Z');
    expect((await api.patch(PATH, { paused: false })).nextRunAt).toBe('2040-01-10T09:00:00.000Z');
    expect(await history()).toHaveLength(2);
  },
);

testWithClock(
  'a run that needs approval waits in the queue, and no other overlaps it',
  async () => {
    const { api, apiAs, model, history, read } = await start();
    model.will(call('shell', { command: 'echo hi' }));
    const chat = chatAt(api, (await api.post(`${PATH}/runs`)).chatId);
    const task = await chat.question();
    await expect(api.post(`${PATH}/runs`)).rejects.toThrow('running already');
    for (const day of [1, 2]) {
      sleepUntil(`2040-01-0${day}T09:00:00Z`);
      await expect.poll(async () => (await read()).nextRunAt).toContain(`01-0${day + 1}`);
    }
    expect(await history()).toEqual(['timer skipped', 'manual waiting']);
    await chat.answer(task, 'approved');
    await expect.poll(history).toEqual(['timer skipped', 'manual succeeded']);

    const other = await apiAs('operator');
    expect(await other.get('/v1/schedules')).toEqual([]);
    await expect(other.delete(PATH)).rejects.toThrow('no schedule');
    await api.delete(PATH);
    expect((await chat.read()).origin).toBe('schedule');
  },
);

test('a run that cannot start says why', async () => {
  const fields = { prompt: '{{ a }}', parameters: [parameter('a', { input_type: 'file' })] };
  const { api, home } = await start(fields, { params: { a: 'job.yaml' } });
  rmSync(`${home.work}/job.yaml`);
  const detail = expect.stringContaining('no file');
  expect(await api.post(`${PATH}/runs`)).toMatchObject({ status: 'failed', detail });
});

test('the model schedules a new recipe only once the person has seen it, in auto mode too', async () => {
  const { api, home, model, newChat } = await startBackend();
  put(home.work, 'news.yaml', { prompt: 'Read\u{E0041} the news' });
  const manage = (action, more) => call('manage_schedule', { action, job_id: 'news', ...more });
  model.will(
    manage('create', { recipe_path: 'news', cron_expression: '0 9 * * *' }),
    manage('pause'),
  );
  const chat = await newChat({ mode: 'auto' });
  await chat.send('Every morning');
  const task = await chat.question();
  expect(JSON.stringify(task.context)).toContain('Read[U+E0041] the news');
  expect(await api.get('/v1/schedules')).toEqual([]);
  await chat.answer(task, 'approved', { decisionData: { content: {} } });
  await chat.idle();
  expect(await api.get('/v1/schedules')).toMatchObject([
    { id: 'news', paused: true, cwd: home.work },
  ]);
});
