// Every name resolves to loopback here, and nothing else is dialled.
import { expect, onTestFinished, test, vi } from 'vitest';
import { startBackend } from '../../../e2e/support/backend.ts';
import {
  DISCORD_PATH,
  startMailServer,
  startPushService,
  startReceiver,
  TWILIO,
} from '../../../e2e/support/messaging.ts';
import { teamEnv } from '../../../e2e/support/postgres.ts';

vi.mock('node:dns/promises', () => ({ lookup: async () => [{ address: '127.0.0.1', family: 4 }] }));

test("on a team server, no user's address reaches a private one, and no secret is stored or shown", async () => {
  const env = { ...teamEnv(), GOOSEFACTORY_ALLOW_PRIVATE_URLS: 'allowed.test' };
  const { api, backend } = await startBackend({ env });
  const [receiver, push, mail] = await Promise.all([
    startReceiver(),
    startPushService(''),
    startMailServer(),
  ]);
  onTestFinished(() => [receiver, push, mail].forEach((each) => each.close()));
  const test = async (channel) => (await api.post('/v1/channels/test', { channel })).at(-1);
  const senders = {
    async webhook(url) {
      const wanted = { url, events: ['task.created'], secret: `whsec_${btoa('a-secret-key')}` };
      return api.post(`/v1/webhooks/${(await api.post('/v1/webhooks', wanted)).id}/test`);
    },
    discord: (url) =>
      api
        .patch('/v1/channels/preferences', { discordUrl: url + DISCORD_PATH })
        .then(() => test('discord')),
    team: (url) =>
      api
        .patch('/v1/channels/services', { teamDiscordUrl: url + DISCORD_PATH })
        .then(() => test('team_discord')),
    push: (url) =>
      api
        .post('/v1/channels/devices', { ...push.subscription, endpoint: `${url}/a-secret-path` })
        .then(() => test('push')),
  };
  for (const send of Object.values(senders)) {
    await expect(send(receiver.url)).rejects.toThrow('127.0.0.1 is a private address');
    const refused = await send(`http://inside.test:${receiver.port}`);
    expect(refused.attempts[0].error).toContain('inside.test is a private address');
  }
  expect(receiver.requests).toEqual([]);
  for (const send of Object.values(senders)) {
    expect(await send(`http://allowed.test:${receiver.port}`)).toMatchObject({
      status: 'delivered',
    });
  }

  const shown = [await api.patch('/v1/channels/services', { smtp: mail.settings, twilio: TWILIO })];
  for (const path of ['channels/preferences', 'channels/deliveries', 'webhooks', 'audit?limit=100'])
    shown.push(await api.get(`/v1/${path}`));
  const tables = [
    'sealed',
    'meta',
    'events',
    'deliveries',
    'webhooks',
    'pushDevices',
    'noticePreferences',
  ];
  const stored = await Promise.all(
    tables.map((table) => backend.store.db.selectFrom(table).selectAll().execute()),
  );
  const secrets = [
    'a-secret-',
    btoa('a-secret-key'),
    TWILIO.authToken,
    mail.settings.password,
    push.subscription.keys.auth,
  ];
  expect(secrets.filter((secret) => JSON.stringify([shown, stored]).includes(secret))).toEqual([]);
});
