import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import {
  DISCORD_PATH,
  discordLimited,
  startDiscord,
  startMailServer,
  startPushService,
  startTwilio,
  TWILIO,
  TWILIO_LIMITED,
} from '../../../../e2e/support/messaging.ts';
import { call } from '../../../../e2e/support/model.ts';
import { manualAtReview } from '../../../../e2e/support/pipelines.ts';
import { runClock } from '../../decisions/clock.ts';
import { LANE_JOB } from '../outbox/lanes.ts';

const PREFERENCES = '/v1/channels/preferences';
const ORIGIN = 'https://factory.example.com';

/** An owner with every channel, and a team's Discord channel. */
async function startReachable(env) {
  const [mail, twilio, discord, team] = await Promise.all([
    startMailServer(),
    startTwilio(),
    startDiscord(),
    startDiscord(),
  ]);
  const started = await startBackend({
    env: { GOOSEFACTORY_TWILIO_URL: twilio.url, GOOSEFACTORY_PUBLIC_URL: ORIGIN, ...env },
  });
  const { api } = started;
  const push = await startPushService((await api.get('/v1/channels/push-key')).publicKey);
  onTestFinished(() => {
    for (const each of [mail, twilio, discord, team, push]) each.close();
    expect([twilio, discord, team, push].flatMap(({ faults }) => faults)).toEqual([]);
  });
  await api.patch('/v1/channels/services', {
    smtp: mail.settings,
    twilio: TWILIO,
    teamDiscordUrl: team.url + DISCORD_PATH,
  });
  await api.patch(PREFERENCES, {
    email: 'owner@example.com',
    phone: '+15555550123',
    discordUrl: discord.url + DISCORD_PATH,
  });
  await api.post('/v1/channels/devices', push.subscription);
  const log = (status) => api.get(`/v1/channels/deliveries?status=${status}&limit=100`);
  return { ...started, mail, twilio, discord, team, push, log };
}

/** As if that share of the task's time had passed. */
function age({ backend, owner }, { id }, share) {
  const at = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();
  return backend.store.write({ ...owner, type: 'system' }, async (tx) => {
    const times = { createdAt: at(-share), slaDeadline: at(1 - share) };
    await tx.db.updateTable('tasks').set(times).where('id', '=', id).execute();
    await runClock(tx, id);
  });
}

/** As if every wait were over. */
function hurry({ backend, owner }) {
  return backend.store.write(owner, async (tx) => {
    await tx.db.updateTable('deliveries').set({ dueAt: tx.now }).execute();
    for (const { kind, subject, runAt } of await tx.jobs.list(tx.db)) {
      if (kind !== LANE_JOB || runAt <= tx.now) continue;
      await tx.cancelJobs(subject);
      await tx.enqueue(kind, subject);
    }
  });
}

test('a gate reaches every channel once, through refusals, and its words stay text', async () => {
  const rig = await startReachable();
  const { api, mail, twilio, discord, team, push, log } = rig;
  await api.patch(PREFERENCES, { levels: { sms: 'all' } });
  mail.will(451);
  twilio.will(TWILIO_LIMITED);
  discord.will(discordLimited(90.5));
  push.will([429, {}, { 'retry-after': new Date(Date.now() + 600_000).toUTCString() }]);
  const name = '@everyone <@&1> [x](http://x.test)\r\nBcc: thief@example.com';
  const task = await (await manualAtReview(api, { name })).gate('review');

  const tried = async () =>
    (await api.get('/v1/channels/deliveries')).filter(({ attemptCount }) => attemptCount > 0);
  await expect.poll(tried).toHaveLength(5);
  const limited = (await log('pending')).find(({ channel }) => channel === 'discord');
  expect(limited.attempts[0].error).toBe('Discord answered 429: You are being rate limited.');
  expect(Date.parse(limited.nextAttemptAt) - discord.requests[0].at).toBeGreaterThanOrEqual(90_500);
  await hurry(rig);
  await expect.poll(() => log('delivered')).toHaveLength(5);

  const link = `${ORIGIN}/#/task/${task.id}`;
  expect(mail.received).toMatchObject([
    {
      recipients: ['owner@example.com'],
      subject: expect.stringContaining(') Bcc: thief'),
      text: expect.stringContaining(link),
    },
  ]);
  expect(mail.received[0].headers.map(({ key }) => key)).not.toContain('bcc');
  expect(twilio.received).toMatchObject([
    { To: '+15555550123', Body: expect.stringContaining(link) },
  ]);
  expect(push.received).toMatchObject([{ place: `/#/task/${task.id}`, tag: task.id }]);
  for (const { received } of [discord, team]) {
    expect(received).toMatchObject([{ url: link, mayPing: false }]);
    expect(received[0].title + received[0].description).not.toMatch(/@everyone|<@&|[^\\]\]\(/);
  }
  const [{ deliveredVia }] = await api.get('/v1/notifications');
  expect(deliveredVia.sort()).toEqual(['dashboard', 'discord', 'email', 'push', 'sms']);

  push.will([410]);
  expect(await api.post('/v1/channels/test', { channel: 'push' })).toMatchObject([
    { status: 'failed' },
  ]);
  expect(await api.get(PREFERENCES)).toMatchObject({
    devices: [],
    missing: { push: 'address', email: null, signal: 'service' },
  });
  const { password: _password, ...smtp } = mail.settings;
  await expect(
    api.patch('/v1/channels/services', { smtp: { ...smtp, host: 'other.test' } }),
  ).rejects.toMatchObject({ field: 'smtp.password' });
  await api.patch('/v1/channels/services', { smtp: { ...smtp, security: 'starttls' } });
  expect((await api.post('/v1/channels/test', { channel: 'email' }))[0].attempts[0].error).toMatch(
    /STARTTLS/,
  );
});

test('quiet hours and a digest hold notices, which then go as one, without what is settled', async () => {
  const rig = await startReachable();
  const { api, mail, push, discord, log } = rig;
  const hour = (offset) => new Date(Date.now() + offset * 3_600_000).toISOString().slice(11, 16);
  const quietHours = { from: hour(-1), to: hour(1), letsUrgentThrough: true };
  await api.patch(PREFERENCES, {
    quietHours,
    digestAt: hour(5),
    levels: { email: 'digest', discord: 'off' },
  });
  const pipelines = [];
  for (const name of ['Alpha', 'Beta', 'Gamma'])
    pipelines.push(await manualAtReview(api, { name }));
  await expect
    .poll(async () =>
      (await log('pending'))
        .filter(({ channel }) => channel !== 'team_discord')
        .map(({ channel, nextAttemptAt }) => `${channel} ${nextAttemptAt.slice(11, 16)}`)
        .sort(),
    )
    .toEqual([
      ...Array(3).fill(`email ${(await api.get(PREFERENCES)).digestAt}`),
      ...Array(3).fill(`push ${quietHours.to}`),
    ]);
  await api.delete(pipelines[1].path);

  await hurry(rig);
  await expect.poll(() => log('pending')).toEqual([]);
  expect(mail.received).toMatchObject([
    {
      subject: '2 updates from GooseFactory',
      text: expect.stringMatching(/Alpha[^]*#\/task\/[^]*Gamma/),
    },
  ]);
  expect(push.received).toMatchObject([{ body: expect.not.stringContaining('Beta') }]);
  expect(discord.received).toEqual([]);
  await expect(api.patch(PREFERENCES, { timeZone: 'Mars/Olympus' })).rejects.toMatchObject({
    field: 'timeZone',
  });
});

test('each level of escalation reaches more channels and more people', async () => {
  const rig = await startReachable();
  const { api, apiAs, twilio, mail, log } = rig;
  await api.patch(PREFERENCES, { muted: ['approval_pending'] });
  const [assignee, colleague] = [await apiAs('operator'), await apiAs('operator')];
  await assignee.patch(PREFERENCES, { phone: '+15555550111' });
  const task = await (await manualAtReview(api)).gate('review');
  await api.post(`/v1/tasks/${task.id}/reassign`, {
    assigneeId: (await assignee.get('/v1/auth/me')).id,
  });
  const overdue = () =>
    Promise.all(
      [assignee, api, colleague].map(
        async (person) => (await person.get('/v1/notifications?type=sla_breach')).length,
      ),
    );
  const texted = () => twilio.received.map(({ To }) => To.slice(-3)).sort();

  for (const [share, told, texts] of [
    [1.1, [1, 0, 0], ['111']],
    [1.6, [2, 1, 0], ['111', '111', '123']],
    [2.1, [3, 2, 1], ['111', '111', '111', '123', '123']],
  ]) {
    await age(rig, task, share);
    await expect.poll(async () => [await overdue(), texted()]).toEqual([told, texts]);
  }
  await expect.poll(() => log('pending')).toEqual([]);
  expect(mail.received.map(({ subject }) => subject.split(':')[0])).toEqual([
    'Still overdue',
    'Still overdue',
  ]);
});

test('a chat that is left waiting tells its owner alone, and never Discord', async () => {
  const rig = await startReachable({ GOOSEFACTORY_NOTIFY_AFTER_SECONDS: '0' });
  const { apiAs, model, newChat, mail, discord, team, log } = rig;
  const admin = await apiAs('admin');
  model.will(call('shell', { command: 'echo private' }));
  const chat = await newChat({ mode: 'approve', title: 'Taxes' });
  await chat.send('Go');
  const task = await chat.question();
  await expect
    .poll(() => mail.received)
    .toMatchObject([{ subject: expect.stringMatching(/^Taxes waits: /) }]);
  await age(rig, task, 3.5);
  await expect.poll(() => log('delivered')).toHaveLength(5);
  expect(await log('pending')).toEqual([]);
  expect([
    ...discord.requests,
    ...team.requests,
    ...(await admin.get('/v1/notifications')),
  ]).toEqual([]);
});

test('a scheduled run that waits tells its owner at once', async () => {
  const { api, home, model, push } = await startReachable();
  model.will(call('shell', { command: 'echo nightly' }));
  const name = join(home.work, 'nightly.yaml');
  writeFileSync(name, 'title: Nightly\ndescription: d\nprompt: Go');
  const request = { recipe: { name }, cwd: home.work, mode: 'approve' };
  const { fingerprint } = await api.post('/v1/recipes/preview', request);
  await api.post('/v1/schedules', { ...request, fingerprint, id: 'nightly', cron: '0 0 1 1 *' });
  await api.post('/v1/schedules/nightly/runs');
  await expect
    .poll(() => push.received)
    .toMatchObject([{ title: expect.stringContaining('Nightly waits') }]);
});
