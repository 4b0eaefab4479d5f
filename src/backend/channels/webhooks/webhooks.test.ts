import { createHmac } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { startReceiver } from '../../../../e2e/support/messaging.ts';
import { call } from '../../../../e2e/support/model.ts';
import { manualAtReview, startPipeline } from '../../../../e2e/support/pipelines.ts';
import { startWorker } from '../../backend.ts';

async function hook(api, events, more) {
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const webhook = await api.post('/v1/webhooks', { url: receiver.url, events, ...more });
  const path = `/v1/webhooks/${webhook.id}`;
  return Object.assign(receiver, {
    webhook,
    path,
    log: () => api.get(`${path}/deliveries`),
    events: () => receiver.received.map(({ body }) => JSON.parse(body)),
  });
}

function expectSigned({ headers, body }, key) {
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
  const signature = createHmac('sha256', key).update(signed).digest('base64');
  expect(headers['webhook-signature']).toBe(`v1,${signature}`);
}

test('events from while no worker ran arrive signed and in order, through a 429', async () => {
  const { api, backend } = await startBackend({ hasWorker: false });
  await startPipeline(api, { manual: true }, { name: 'Before' });
  const made = await hook(api, ['pipeline.created']);
  const given = await hook(api, ['pipeline.created'], { secret: 'plain words' });
  made.will([429, {}, { 'retry-after': '0.05' }]);
  for (const name of ['One', 'Twö', 'Three']) await startPipeline(api, { manual: true }, { name });
  await using _first = await startWorker(backend);
  await using _second = await startWorker(backend);

  const names = (receiver) => receiver.events().map(({ data }) => data.pipeline.name);
  await expect.poll(() => [made, given].map(names)).toEqual(Array(2).fill(['One', 'Twö', 'Three']));
  expect(made.events()[0]).toMatchObject({
    type: 'pipeline.created',
    channel: 'pipeline:*',
    seq: expect.any(Number),
  });
  expect(made.requests[1].headers['webhook-id']).toBe(made.requests[0].headers['webhook-id']);
  expectSigned(made.received[1], Buffer.from(made.webhook.secret.slice('whsec_'.length), 'base64'));
  expectSigned(given.received[1], 'plain words');
  expect(JSON.stringify([given.webhook, await api.get('/v1/webhooks')])).not.toMatch(
    /secret|whsec/,
  );
  await expect.poll(() => backend.store.jobs.list(backend.store.db)).toEqual([]);
  expect(made.requests).toHaveLength(4);
});

test('a failure is logged and holds up nothing, a replay keeps its id, and 410 turns it off', async () => {
  const { api } = await startBackend();
  const receiver = await hook(api, ['pipeline.created']);
  const elsewhere = await hook(api, ['deploy.failed']);
  receiver.will([307, {}, { location: elsewhere.url }]);
  for (const name of ['One', 'Two']) await startPipeline(api, { manual: true }, { name });
  await expect.poll(async () => (await receiver.log())[0]?.status).toBe('delivered');
  const first = (await receiver.log())[1];
  expect(first.attempts[0].error).toBe('It answered 307.');
  await api.post(`${receiver.path}/deliveries/${first.id}/replay`);
  await expect.poll(() => receiver.received[1]?.headers['webhook-id']).toBe(first.id);
  expect(elsewhere.requests).toEqual([]);

  await expect.poll(async () => (await receiver.log())[1].status).toBe('delivered');
  expect(await api.post(`${elsewhere.path}/test`)).toMatchObject({ status: 'delivered' });
  elsewhere.will([410]);
  expect(await api.post(`${elsewhere.path}/test`)).toMatchObject({ status: 'failed' });
  expect((await api.get('/v1/webhooks'))[1]).toMatchObject({ active: false, failed: 1 });
  await expect(api.post(`${elsewhere.path}/replay`)).rejects.toMatchObject({ status: 409 });
  await api.patch(elsewhere.path, { active: true });
  await api.post(`${elsewhere.path}/replay`);
  await expect.poll(elsewhere.events).toMatchObject(Array(2).fill({ type: 'webhook.test' }));
  await api.delete(elsewhere.path);
  await expect(elsewhere.log()).rejects.toMatchObject({ status: 404 });
});

test('a webhook gets only what its owner and its key may see', async () => {
  const { api, apiAs, url, model, newChat } = await startBackend();
  const operator = await apiAs('operator');
  const scopes = ['pipelines:read', 'pipelines:write'];
  const narrow = apiAt(url, (await api.post('/v1/auth/keys', { scopes })).api_key);
  const events = ['task.created', 'pipeline.blocked'];
  const [own, others, narrowed] = [
    await hook(api, events),
    await hook(operator, events),
    await hook(narrow, events),
  ];
  model.will(call('shell', { command: 'echo private' }));
  const chat = await newChat({ mode: 'approve' });
  await chat.send('Go');
  await chat.question();
  await manualAtReview(api);

  const seen = (receiver) =>
    receiver
      .events()
      .map(({ data }) => data.task?.context.kind ?? 'blocked')
      .sort();
  await expect
    .poll(() => [own, others, narrowed].map(seen))
    .toEqual([['blocked', 'gate', 'tool_call'], ['blocked', 'gate'], ['blocked']]);
  await expect(narrow.get(`${own.path}/deliveries`)).rejects.toMatchObject({ status: 403 });
  await expect(api.get(`${others.path}/deliveries`)).rejects.toMatchObject({ status: 404 });
  await expect(operator.delete(own.path)).rejects.toMatchObject({ status: 404 });
  expect(await operator.get('/v1/webhooks')).toHaveLength(1);
  await api.delete(others.path);

  for (const [field, bad] of [
    ['url', 'ftp://hooks.test'],
    ['url', 'https://a:b@hooks.test'],
    ['secret', 'whsec_!'],
    ['events', []],
  ]) {
    const wanted = { url: own.url, events, [field]: bad };
    await expect(api.post('/v1/webhooks', wanted)).rejects.toMatchObject({ field });
  }
});
