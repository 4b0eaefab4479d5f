import { expect, test } from 'vitest';
import { startBackend } from '../../../e2e/support/backend.ts';
import { manualAtReview } from '../../../e2e/support/pipelines.ts';
import { answerIn } from '../decisions/answering.ts';

const REPORT_CARD = {
  modalType: 'report-card',
  modalVersion: '1.0.0',
  feedback: {
    decision: { decision: 'needs_work', reason: '=Errors are "terrible"' },
    scores: [
      { dimension: 'error_handling', score: 2 },
      { dimension: 'naming', score: 8 },
    ],
    temperature: { temperature: 30, zone: 'cold', drivers: [], dragJourney: [50, 30] },
  },
  meta: { timeToDecisionMs: 4000, totalInteractions: 7 },
};

async function startReviewing() {
  const { api, backend, owner } = await startBackend();
  async function decide(answer, modal) {
    const { id } = await (await manualAtReview(api)).gate('review');
    await backend.store.write(owner, (tx) => answerIn(tx, backend, id, answer, modal));
    return (await api.get('/v1/feedback'))[0];
  }
  return { api, decide };
}

test('a decision is enriched feedback, and the stats add it up', async () => {
  const { api, decide } = await startReviewing();
  expect(await decide({ decision: 'approved' })).toMatchObject({
    modalType: 'queue',
    pipelineStage: 'review',
    workProduct: { bubaConfidence: 0.5, bubaScorePrediction: 5.5 },
    meta: { sessionFatigue: 1, sentiment: 0.6 },
  });
  const { workProduct, meta } = await decide({ decision: 'rejected' }, REPORT_CARD);
  expect(workProduct.bubaConfidence).toBeGreaterThan(0.5);
  expect(meta).toMatchObject({
    sessionFatigue: 2,
    totalInteractions: 7,
    extractedThemes: ['error handling'],
    actionableItems: ['=Errors are "terrible"'],
    predictionDelta: -0.5,
  });
  expect(meta.sentiment).toBeLessThan(-0.3);
  await decide({ decision: 'deferred' });

  expect(await api.get('/v1/feedback/stats')).toMatchObject({
    total: 3,
    approvalRate: 0.5,
    timeToDecide: { medianMs: expect.any(Number) },
    timeInModal: { medianMs: 4000 },
    scoresByDimension: [
      { dimension: 'error_handling', average: 2 },
      { dimension: 'naming', average: 8 },
    ],
    themes: [{ theme: 'error handling', count: 1, rejections: 1 }],
    byModalType: { queue: 2, 'report-card': 1 },
  });
  const calibration = await api.get('/v1/feedback/calibration');
  expect(calibration).toMatchObject({ count: 2, baseRate: 0.5, scoreError: 0.5 });
  expect(calibration.brier).toBeCloseTo((0.25 + workProduct.bubaConfidence ** 2) / 2);
});

test('feedback is exported, and a spreadsheet takes no reason for a formula', async () => {
  const { api, decide } = await startReviewing();
  const event = await decide({ decision: 'rejected' }, REPORT_CARD);
  const exported = async (format) =>
    (await api.fetch(`/v1/feedback/export?format=${format}`)).text();
  expect(JSON.parse(await exported('jsonl'))).toEqual(event);
  expect(await exported('csv')).toContain(`,needs_work,"'=Errors are ""terrible""",5,`);
});

test('behaviour can be erased and left out, and so can everything', async () => {
  const { api, decide } = await startReviewing();
  await decide({ decision: 'rejected' }, REPORT_CARD);
  await api.delete('/v1/feedback?what=behaviour');
  await api.patch('/v1/feedback/recording', { behaviour: false });
  for (const _time of [1, 2]) await decide({ decision: 'rejected' }, REPORT_CARD);
  const events = await api.get('/v1/feedback');
  expect(events).toHaveLength(3);
  for (const { meta, feedback } of events) {
    expect([meta.timeToDecisionMs, meta.totalInteractions]).toEqual([undefined, undefined]);
    expect(feedback.temperature).toMatchObject({ temperature: 30, dragJourney: [] });
  }
  expect(await api.get('/v1/lessons')).toHaveLength(1);

  await api.delete('/v1/feedback?what=everything');
  await api.patch('/v1/feedback/recording', { decisions: false });
  expect(await decide({ decision: 'approved' })).toBeUndefined();
  expect(await api.get('/v1/feedback/stats')).toMatchObject({ total: 0, themes: [] });
  expect(await api.get('/v1/feedback/calibration')).toMatchObject({ count: 0 });
  expect(await api.get('/v1/lessons')).toEqual([]);
  expect(await api.get('/v1/tasks?open=true&type=decision')).toEqual([]);
});
