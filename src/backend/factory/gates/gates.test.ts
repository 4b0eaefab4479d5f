import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import {
  manualAtReview,
  pipelineAt,
  startPipeline,
  upload,
} from '../../../../e2e/support/pipelines.ts';

test('a gate holds until it is approved, and many answers give one decision', async () => {
  const { api } = await startBackend();
  const pipeline = await manualAtReview(api);
  const task = await pipeline.gate('review');
  await expect(pipeline.advance()).rejects.toThrow('review gate waits');
  const answers = await Promise.allSettled([1, 2, 3].map(() => pipeline.answer(task, 'approved')));
  expect(answers.map(({ reason }) => reason?.code).sort()).toEqual([
    'CONFLICT',
    'CONFLICT',
    undefined,
  ]);
  expect((await pipeline.read()).currentStage).toBe('staging');
  expect(await api.get(`/v1/audit?entityId=${task.id}&action=task.approved`)).toHaveLength(1);
});

test('an approval and its task are one decision, and a rejection goes back to building', async () => {
  const { api } = await startBackend();
  const pipeline = await manualAtReview(api);
  const task = await pipeline.gate('review');
  await api.post(`/v1/approvals/${task.context.approvalId}/reject`, { reason: 'Vague names' });
  expect(await api.get(`/v1/tasks/${task.id}`)).toMatchObject({
    decision: 'rejected',
    decisionNotes: 'Vague names',
  });
  expect((await pipeline.read()).currentStage).toBe('building');
});

test('an operator cannot send a build to production, or skip validation', async () => {
  const { api, apiAs } = await startBackend();
  const pipeline = await manualAtReview(api);
  const asOperator = pipelineAt(await apiAs('operator'), pipeline);
  await asOperator.pass('review');
  await expect(asOperator.pass('staging')).rejects.toThrow('deploy:production');
  await expect(asOperator.advance({ skipValidation: true })).rejects.toMatchObject({ status: 403 });
  expect((await pipeline.read()).currentStage).toBe('staging');
});

test("the enterprise template's production needs two different people", async () => {
  const { api, apiAs } = await startBackend();
  const pipeline = await manualAtReview(api, { template: 'mcp-server-enterprise' });
  await pipeline.pass('review', 'staging');
  await expect(pipeline.pass('staging')).rejects.toThrow('someone else');
  await pipelineAt(await apiAs('admin'), pipeline).pass('staging');
  expect((await pipeline.read()).currentStage).toBe('production');
});

test('archiving withdraws the gate, and a new priority reaches its task', async () => {
  const { api } = await startBackend();
  const pipeline = await manualAtReview(api);
  const before = await pipeline.gate('review');
  await api.patch(pipeline.path, { priority: 'critical' });
  const after = await pipeline.gate('review');
  expect([after.priority, after.slaDeadline < before.slaDeadline]).toEqual(['critical', true]);
  await api.delete(pipeline.path);
  expect((await api.get(`/v1/tasks/${before.id}`)).status).toBe('expired');
});

test('only an owner or an admin may name a local path or a command', async () => {
  const operator = await (await startBackend()).apiAs('operator');
  const configs = [
    { spec: '/srv/api.yaml' },
    { deployCommand: 'true' },
    { publishCommand: 'true' },
    { existing: 'node server.js' },
  ];
  for (const config of configs)
    await expect(startPipeline(operator, config)).rejects.toMatchObject({ status: 403 });
  const { path } = await startPipeline(operator, { manual: true });
  await expect(operator.patch(path, { config: configs[1] })).rejects.toMatchObject({ status: 403 });
});

test('an upload of the same name is a new version, with a diff from the last', async () => {
  const { api } = await startBackend();
  const { id } = await startPipeline(api, { manual: true });
  await upload(api, id, 'docs', 'notes.md', 'one\ntwo\n');
  const { data } = await upload(api, id, 'docs', 'notes.md', 'one\nthree\n');
  expect(data.version).toBe(2);
  expect(JSON.stringify(await api.get(`/v1/assets/${data.id}/diff?fromVersion=1`))).toContain(
    '-two\\n+three',
  );
  expect(await (await api.fetch(`/v1/assets/${data.id}/download`)).text()).toBe('one\nthree\n');
});
