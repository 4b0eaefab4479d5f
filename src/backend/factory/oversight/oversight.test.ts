import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { manualAtReview, startPipeline } from '../../../../e2e/support/pipelines.ts';

test('our workers are agents, and an outside agent joins them by its heartbeat', async () => {
  const { api, apiAs } = await startBackend();
  const agent = await apiAs('agent');
  const { id } = await agent.get('/v1/auth/me');
  await agent.post(`/v1/agents/${id}/heartbeat`, { status: 'active' });
  const agents = await api.get('/v1/agents');
  expect(new Set(agents.map(({ type }) => type)).size).toBe(4);
  expect(agents.find((each) => each.id === id).status).toBe('active');
  const other = agents.find((each) => each.id !== id);
  await expect(
    agent.post(`/v1/agents/${other.id}/heartbeat`, { status: 'error' }),
  ).rejects.toMatchObject({ status: 403 });
});

test('a gate is on the dashboard and among the notifications until they are read', async () => {
  const { api } = await startBackend();
  await manualAtReview(api);
  expect(await api.get('/v1/dashboard/summary')).toMatchObject({
    pipelines: { active: 1 },
    tasks: { pending: 1 },
    slaStatus: { onTrack: 1 },
  });
  await expect
    .poll(() => api.get('/v1/notifications'))
    .toMatchObject([{ type: 'approval_pending', read: false }]);
  await api.post('/v1/notifications/read-all');
  expect(await api.get('/v1/notifications')).toMatchObject([{ read: true }]);
});

test('a gate past its deadline is breached and escalated, and stays undecided', async () => {
  const { api } = await startBackend();
  const pipeline = await startPipeline(api, { manual: true, slaMinutes: 0.005 });
  await pipeline.advance({ targetStage: 'review', skipValidation: true });
  await expect
    .poll(pipeline.open)
    .toMatchObject([{ slaBreached: true, escalationLevel: 4, decision: null }]);
});

test('a search ignores case beyond ASCII', async () => {
  const { api } = await startBackend();
  await startPipeline(api, { manual: true }, { name: 'Über API', platform: 'rides' });
  expect(await api.get('/v1/pipelines?search=üBER')).toMatchObject([{ name: 'Über API' }]);
});

test("a task's notification is read once the task is answered", async () => {
  const { api } = await startBackend();
  await (await manualAtReview(api)).pass('review');
  await expect
    .poll(() => api.get('/v1/notifications'))
    .toMatchObject([{ read: false }, { read: true }]);
});
