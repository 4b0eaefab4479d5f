// Whatever people do to a pipeline and its tasks, in whatever order, these things stay true.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { manualAtReview, startPipeline } from '../../../../e2e/support/pipelines.ts';
import { PipelineStage } from '../../../contracts/stage.ts';
import { isOpen } from '../../../contracts/task.ts';

const RUNS = { seed: 1, numRuns: 25 };
const STAGES = PipelineStage.options;
const LIVE = ['active', 'paused'];

const step = (name, values) => fc.constantFrom(...values).map((value) => ({ name, value }));
const onTask = fc.oneof(
  step('complete', ['approved', 'rejected', 'deferred', 'escalated']),
  step('claim', [0, 1]),
  step('reassign', [0, 1]),
  step('priority', ['low', 'critical']),
);
const onPipeline = fc.oneof(
  step('advance', [{}, { skipValidation: true }]),
  step(
    'advance',
    STAGES.map((targetStage) => ({ targetStage, skipValidation: true })),
  ),
  step('status', ['active', 'active', 'paused', 'failed', 'archived', 'completed']),
  step('complete', ['approved', 'approved', 'rejected']),
);

/** A refusal is fine, and a fault of the server's is not. */
const tried = (request) =>
  request.then(
    () => true,
    (error) => (error.status < 500 ? false : Promise.reject(error)),
  );

test('a task takes one decision, keeps it, and a refusal changes nothing', async () => {
  const { api, apiAs } = await startBackend({ hasWorker: false });
  const people = [api, await apiAs('admin')];
  const ids = await Promise.all(people.map(async (each) => (await each.get('/v1/auth/me')).id));
  const bodies = {
    complete: (decision) => ({ decision, notes: 'Because' }),
    claim: () => ({}),
    reassign: (at) => ({ assigneeId: ids[at] }),
    priority: (priority) => ({ priority }),
  };
  let decided = 0;
  const steps = fc.array(fc.tuple(fc.constantFrom(0, 1), onTask), { minLength: 4, maxLength: 10 });
  const property = fc.asyncProperty(steps, async (sequence) => {
    const [first] = await (await manualAtReview(api)).open();
    const path = `/v1/tasks/${first.id}`;
    let before = await api.get(path);
    for (const [who, { name, value }] of sequence) {
      const isTaken = await tried(people[who].post(`${path}/${name}`, bodies[name](value)));
      const after = await api.get(path);
      if (!isTaken || !isOpen(before)) expect(after).toEqual(before);
      else if (value === 'approved' || value === 'rejected') {
        expect(after).toMatchObject({ status: 'completed', decision: value });
        decided++;
      } else expect(isOpen(after)).toBe(true);
      // A new priority is a new deadline.
      if (name !== 'priority')
        expect(after.escalationLevel).toBeGreaterThanOrEqual(before.escalationLevel);
      before = after;
    }
  });
  await fc.assert(property, RUNS);
  expect(decided).toBeGreaterThan(5);
});

test('a pipeline is at one stage, has at most one gate, and asks nothing once it has ended', async () => {
  const { api } = await startBackend({ hasWorker: false });
  const reached = new Set();
  const steps = fc.array(onPipeline, { minLength: 6, maxLength: 12 });
  const property = fc.asyncProperty(steps, async (sequence) => {
    const pipeline = await startPipeline(api, { manual: true });
    const look = async () => ({
      ...(({ status, currentStage }) => ({ status, currentStage }))(await pipeline.read()),
      stages: await api.get(`${pipeline.path}/stages`),
      gates: await pipeline.open(),
    });
    let before = await look();
    const actions = {
      advance: (body) => pipeline.advance(body),
      status: (status) => api.patch(pipeline.path, { status }),
      complete: (decision) => pipeline.answer(before.gates[0], decision, { notes: 'Because' }),
    };
    for (const { name, value } of sequence) {
      if (name === 'complete' && before.gates.length === 0) continue;
      const isTaken = await tried(actions[name](value));
      const after = await look();
      const { status, currentStage, stages, gates } = after;
      if (!isTaken) expect(after).toEqual(before);
      const at = STAGES.indexOf(currentStage);
      for (const stage of stages) {
        const place = STAGES.indexOf(stage.stageName);
        if (place < at) expect(['completed', 'skipped']).toContain(stage.status);
        if (place > at) expect(stage.status).toBe('pending');
      }
      expect(gates.length).toBeLessThanOrEqual(LIVE.includes(status) ? 1 : 0);
      for (const gate of gates) expect(gate.stageName).toBe(currentStage);
      if (status === 'completed') expect(currentStage).toBe('published');
      reached.add(status).add(currentStage);
      before = after;
    }
  });
  await fc.assert(property, RUNS);
  expect([...reached]).toEqual(
    expect.arrayContaining(['paused', 'archived', 'review', 'production']),
  );
});
