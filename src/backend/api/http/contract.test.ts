import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { apiAt } from '../../../../e2e/support/api.ts';
import { startBackend } from '../../../../e2e/support/backend.ts';
import {
  connectOverHttp,
  manualAtReview,
  pipelineAt,
  startPipeline,
  upload,
} from '../../../../e2e/support/pipelines.ts';
import { createHome } from '../../../../e2e/support/product.ts';
import { routesByTag } from '../../../contracts/routes/index.ts';
import { openBackend, startWorker } from '../../backend.ts';
import { advanceStage } from '../../factory/pipelines/advance.ts';
import { createPipeline } from '../../factory/pipelines/pipelines.ts';
import { block } from '../../factory/pipelines/questions.ts';
import { readPipelineRow } from '../../factory/pipelines/records.ts';
import { failuresOf, plural } from '../../base/plural.ts';
import { localOwner } from '../../identity/users.ts';

async function listen({ url, key }, ...channels) {
  const socket = new WebSocket(`${url}/v1/ws?token=${key}`);
  onTestFinished(() => socket.terminate());
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(String(data))));
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'subscribe', channels }));
  await once(socket, 'message');
  const types = () => heard.map(({ type }) => type);
  return { socket, heard, types, of: (wanted) => heard.filter(({ type }) => type === wanted) };
}

test('every list has its declared shape and its pagination, under every sort', async () => {
  const { api } = await startBackend();
  const pipeline = await manualAtReview(api);
  await upload(api, pipeline.id, 'docs', 'notes.md', 'one');
  await pipeline.pass('review');
  const [agent] = await api.get('/v1/agents');
  const { Pipelines, Tasks, Approvals, Assets, Oversight } = routesByTag;
  const lists = [Pipelines, Tasks, Approvals, Assets, Oversight]
    .flatMap((table) => Object.values(table))
    .filter(({ method, page, data }) => method === 'get' && (page ?? data?.element));
  expect(lists.length).toBeGreaterThan(10);
  for (const route of lists) {
    const path = route.path.replace(':pipelineId', pipeline.id).replace(':agentId', agent.id);
    for (const sort of ['', ...(route.query?.shape.sort?.unwrap().options ?? [])]) {
      const { data, meta } = await (await api.fetch(`${path}?limit=100&sort=${sort}`)).json();
      expect(meta?.pagination, `${path} ${sort}`).toMatchObject({ page: 1, total: data?.length });
      expect((route.page?.array() ?? route.data).safeParse(data).error).toBeUndefined();
    }
  }
});

test("a pipeline's name holds no control character", async () => {
  const { api } = await startBackend();
  const pipeline = await startPipeline(api, { manual: true }, { name: 'a\0b\u001B[2J' });
  expect((await pipeline.read()).name).toBe('a b [2J');
  await expect(api.patch(pipeline.path, { name: '\0' })).rejects.toMatchObject({ field: 'name' });
});

test('a download is named for old clients and new', async () => {
  const { api } = await startBackend();
  const { id } = await startPipeline(api, { manual: true });
  const { data } = await upload(api, id, 'docs', 'café;1.md', 'one');
  const { headers } = await api.fetch(`/v1/assets/${data.id}/download`);
  expect(headers.get('content-disposition')).toBe(
    `attachment; filename="caf__1.md"; filename*=UTF-8''caf%C3%A9%3B1.md`,
  );
});

test('a socket ends with its key or its sign-in, and others go on', async () => {
  const { api, url } = await startBackend();
  const bystander = await listen(api, 'tasks:*');
  const endings = [
    async ({ api_key, key_id }) => [api_key, () => api.delete(`/v1/auth/keys/${key_id}`)],
    async ({ api_key, key_id }) => [api_key, () => api.post('/v1/auth/keys/rotate', { key_id })],
    async ({ api_key }) => {
      const { access_token } = await api.post('/v1/auth/login', { api_key });
      return [access_token, () => apiAt(url, access_token).post('/v1/auth/logout')];
    },
  ];
  for (const prepare of endings) {
    const [key, end] = await prepare(await api.post('/v1/auth/keys'));
    const { socket, heard } = await listen({ url, key }, 'tasks:*');
    const [[code]] = await Promise.all([once(socket, 'close'), end()]);
    expect([code, heard.at(-1).error.code]).toEqual([1008, 'UNAUTHORIZED']);
  }
  await manualAtReview(api);
  await expect.poll(bystander.types).toContain('task.created');
});

test('a gate blocks its pipeline, and the narrow channels carry only their own', async () => {
  const { api, apiAs } = await startBackend();
  const live = await listen(api, 'pipeline:*', 'tasks:pending', 'agents:health');
  const task = await (await manualAtReview(api)).gate('review');
  await api.post(`/v1/tasks/${task.id}/claim`);
  const agent = await apiAs('agent');
  for (const status of ['idle', 'active', 'error'])
    await agent.post('/v1/agents/me/heartbeat', { status });
  await expect.poll(() => live.of('agent.heartbeat')).toHaveLength(3);
  expect(live.of('pipeline.blocked')).toMatchObject([
    { data: { pipelineId: task.pipelineId, blockedAt: 'review', taskId: task.id } },
  ]);
  expect(live.types()).not.toContain('task.claimed');
  expect(live.of('agent.status_changed').map(({ data }) => data.toStatus)).toEqual([
    'idle',
    'error',
  ]);
});

test('trying production again needs the right to deploy there', async () => {
  const { api, apiAs, backend, owner } = await startBackend();
  const pipeline = await manualAtReview(api);
  await pipeline.pass('review', 'staging');
  const fix = await backend.store.write(owner, async (tx) =>
    block(tx, await readPipelineRow(tx.db, pipeline.id), { cause: 'error', summary: 'It fell.' }),
  );
  const operator = await apiAs('operator');
  const refused = { status: 403, details: { scope: 'deploy:production' } };
  await expect(pipelineAt(operator, pipeline).answer(fix, 'approved')).rejects.toMatchObject(
    refused,
  );
  await pipeline.answer(fix, 'rejected');
  await expect(operator.patch(pipeline.path, { status: 'active' })).rejects.toMatchObject(refused);
  expect((await api.patch(pipeline.path, { status: 'active' })).status).toBe('active');
});

test('an escalation ends a deferral, and tells the admins why', async () => {
  const { api, apiAs } = await startBackend();
  const pipeline = await manualAtReview(api, { priority: 'critical' });
  await manualAtReview(api);
  const task = await pipeline.gate('review');
  const asOperator = pipelineAt(await apiAs('operator'), pipeline);
  await asOperator.answer(task, 'deferred');
  await asOperator.answer(task, 'escalated', { notes: 'It touches billing' });
  expect((await api.get('/v1/tasks'))[0].id).toBe(task.id);
  await expect
    .poll(() => api.get('/v1/notifications?type=task_assigned'))
    .toMatchObject([{ title: 'Escalated: Review Shop', body: 'It touches billing' }]);
});

test('deadlines that passed while nothing ran are each told once, in order', async () => {
  using held = new DisposableStack();
  const home = held.adopt(createHome({}), (each) => each.remove());
  vi.setSystemTime(Date.now() - 100 * 60_000);
  held.defer(() => vi.useRealTimers());
  {
    await using before = await openBackend(home.env);
    const owner = await localOwner(before.store);
    const wanted = { name: 'Shop', platform: 'shop', config: { manual: true, slaMinutes: 60 } };
    const { id } = await createPipeline(before.store, owner, wanted);
    await advanceStage(before.store, owner, id, { targetStage: 'review' });
  }
  vi.useRealTimers();
  await using after = await openBackend(home.env);
  const told = [];
  after.store.events.on(({ entityType, type, data }) => {
    if (entityType === 'task') told.push([type, data.escalationLevel, data.minutesRemaining < 0]);
  });
  await using _worker = await startWorker(after);
  await expect
    .poll(() => told)
    .toEqual([
      ['task.sla_warning', 0, true],
      ['task.sla_breached', 0, true],
      ['task.escalated', 1, true],
      ['task.escalated', 2, true],
    ]);
});

test('the audit trail until a date has that day', async () => {
  const { api } = await startBackend();
  const { id } = await startPipeline(api, { manual: true });
  const path = `/v1/audit?entityId=${id}&action=pipeline.created`;
  const [entry] = await api.get(path);
  const day = entry.createdAt.slice(0, 10);
  expect(await api.get(`${path}&since=${day}&until=${day}`)).toEqual([entry]);
});

test("a server's review names the standards that it misses", async () => {
  const { api, url } = await startBackend();
  const { slug } = await startPipeline(api, {});
  const client = await connectOverHttp(`${url}/mcp`, api.key);
  const { messages } = await client.getPrompt({
    name: 'review_server',
    arguments: { server_name: slug },
  });
  expect(messages[0].content.text).toContain('The build has no README.md.');
});

test('one of a thing is counted in the singular', () => {
  expect([0, 1, 2].map((count) => plural(count, 'tool'))).toEqual(['0 tools', '1 tool', '2 tools']);
  expect(failuresOf({ failed: 1, total: 3 })).toBe('1 of 3 tests fails.');
});
