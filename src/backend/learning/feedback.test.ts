import { expect, test } from 'vitest';
import { startBackend } from '../../../e2e/support/backend.ts';

const event = (more) => ({
  sessionId: 's1',
  modalType: 'report-card',
  modalVersion: '1.0.0',
  workProduct: {
    type: 'mcp_server',
    id: 'w1',
    version: 'v1',
    summary: 'Billing',
    bubaConfidence: 0.8,
    generationContext: {
      promptHash: 'a',
      memorySnapshot: [],
      modelUsed: 'm',
      generationTimeMs: 1,
      iterationCount: 1,
    },
  },
  feedback: { scores: [{ dimension: 'naming', score: 7.5 }] },
  meta: { timeToDecisionMs: 900 },
  ...more,
});

test('feedback is stored whole, enriched, and found by each filter', async () => {
  const { api } = await startBackend();
  const old = await api.post('/v1/feedback', event({ timestamp: '2026-01-05T12:00:00+02:00' }));
  const feedback = { decision: { decision: 'rejected' } };
  const fresh = await api.post(
    '/v1/feedback',
    event({ modalType: 'traffic-light', pipelineId: 'p1', feedback }),
  );
  expect(await api.get('/v1/feedback')).toMatchObject([
    { ...fresh, meta: { sessionFatigue: 2 } },
    { ...event(old), timestamp: '2026-01-05T10:00:00.000Z', pipelineId: null },
  ]);
  for (const query of [
    'pipelineId=p1',
    'modalType=traffic-light',
    'decision=rejected',
    'since=2026-01-06',
  ]) {
    expect(await api.get(`/v1/feedback?${query}`)).toMatchObject([fresh]);
  }
});

test('the same event counts once, and another cannot take its id', async () => {
  const { api } = await startBackend();
  for (const _time of [1, 2]) await api.post('/v1/feedback', event({ id: 'f1' }));
  const other = event({ id: 'f1', feedback: { freeText: { liked: 'All' } } });
  await expect(api.post('/v1/feedback', other)).rejects.toMatchObject({ code: 'CONFLICT' });
  expect(await api.get('/v1/feedback')).toHaveLength(1);
});

test('bad feedback is refused by its field, and a viewer can give none', async () => {
  const { api, apiAs } = await startBackend();
  const give = (feedback) => api.post('/v1/feedback', event({ feedback }));
  await expect(give({ scores: [{ dimension: 'dx', score: 11 }] })).rejects.toMatchObject({
    field: 'feedback.scores.0.score',
  });
  await expect(give({ mood: 'fine' })).rejects.toMatchObject({ field: 'feedback' });
  await expect((await apiAs('viewer')).post('/v1/feedback', event())).rejects.toMatchObject({
    status: 403,
  });
});
