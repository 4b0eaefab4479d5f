import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';
import { manualAtReview, startPipeline, startShop } from '../../../../e2e/support/pipelines.ts';

const VAGUE = [
  'Tool names are vague',
  'The names are too vague to choose from',
  'Vague names again',
];

async function review(api, ...notes) {
  for (const note of notes) {
    const pipeline = await manualAtReview(api);
    await pipeline.answer(await pipeline.gate('review'), note ? 'rejected' : 'approved', {
      notes: note,
    });
  }
}

async function proposals(api) {
  const tasks = await api.get('/v1/tasks?open=true&limit=100');
  return tasks.filter(({ context }) => context.kind === 'lesson');
}

const answer = (api, { id }, decision, decisionData) =>
  api.post(`/v1/tasks/${id}/complete`, { decision, decisionData });

test(
  'three rejections on a theme become a lesson that the next builder and review carry',
  { timeout: 120_000 },
  async () => {
    const { api, model } = await startBackend();
    await review(api, ...VAGUE.slice(0, 2));
    expect(await proposals(api)).toEqual([]);
    await review(api, VAGUE[2]);
    const [proposal] = await proposals(api);
    expect(proposal.context.theme).toBe('naming');
    expect(proposal.context.evidence.map(({ text }) => text)).toEqual(VAGUE.toReversed());
    const text = 'Name each tool after the one thing that it does.';
    await answer(api, proposal, 'approved', { text });

    model.otherwise = ({ tools }) => (tools ? call('get_order', { id: '1' }) : '```yaml\n{}\n```');
    const { spec } = await startShop();
    const pipeline = await startPipeline(api, { spec, useModel: true });
    const gate = await pipeline.gate('review');
    expect(model.requests[0].messages.map(textOf).join()).toContain(text);
    expect(gate.context.lessons).toEqual([
      { id: proposal.context.lessonId, theme: 'naming', text },
    ]);

    await pipeline.answer(gate, 'approved');
    const [{ workProduct }] = await api.get(`/v1/feedback?pipelineId=${pipeline.id}`);
    expect(workProduct).toMatchObject({
      type: 'mcp_server',
      version: gate.context.build.checksum,
      generationContext: { memorySnapshot: [proposal.context.lessonId], modelUsed: 'scripted' },
    });
  },
);

test('a theme that no list knows is found, and unrelated reasons make no lesson', async () => {
  const { api } = await startBackend();
  await review(api, 'Errors hide their cause', 'Far too slow', 'No README', 'The logo is wrong');
  await review(api, 'Dates are in local time', 'Please give dates in UTC');
  expect(await proposals(api)).toEqual([]);
  await review(api, 'Local dates again');
  expect(await proposals(api)).toMatchObject([{ context: { theme: 'dates' } }]);
});

test('a lesson shows its effect, and is edited and retired', async () => {
  const { api, apiAs } = await startBackend();
  await review(api, ...VAGUE);
  await answer(api, (await proposals(api))[0], 'approved');
  const lesson = async () => (await api.get('/v1/lessons'))[0];
  expect((await lesson()).effect.verdict).toBe('too_early');
  await review(api, undefined, undefined, 'Rename it', undefined, 'Too slow');
  expect(await proposals(api)).toEqual([]);
  expect((await lesson()).effect).toEqual({
    before: { rejections: 3, reviews: 3 },
    since: { rejections: 1, reviews: 5 },
    verdict: 'fell',
  });

  const path = `/v1/lessons/${(await lesson()).id}`;
  const carried = async () => (await (await manualAtReview(api)).gate('review')).context.lessons;
  await api.patch(path, { text: 'Use verb_noun.' });
  expect(await carried()).toMatchObject([{ text: 'Use verb_noun.' }]);
  await api.patch(path, { status: 'retired' });
  expect(await carried()).toEqual([]);
  await expect((await apiAs('agent')).patch(path, { text: 'x' })).rejects.toMatchObject({
    status: 403,
  });
});

test('a declined lesson needs three new rejections to come back', async () => {
  const { api } = await startBackend();
  await review(api, ...VAGUE);
  await answer(api, (await proposals(api))[0], 'rejected');
  await review(api, ...VAGUE.slice(0, 2));
  expect(await proposals(api)).toEqual([]);
  await review(api, VAGUE[2]);
  expect(await proposals(api)).toHaveLength(1);
});

test("a lesson from rejected calls goes into that person's chats alone", async () => {
  const { api, apiAs, model, newChat } = await startBackend();
  const chat = await newChat();
  for (const notes of ['Use pnpm', 'We use pnpm here', 'pnpm, please']) {
    model.will(call('shell', { command: 'npm install' }), 'Sorry.');
    await chat.send('Install it');
    await chat.answer(await chat.question(), 'rejected', { notes });
    await chat.idle();
  }
  await answer(api, (await proposals(api))[0], 'approved', { text: 'Install with pnpm.' });
  await (await newChat()).say('Hello');
  expect(textOf(model.requests.at(-1).messages[0])).toContain('- Install with pnpm.');
  expect(await (await apiAs('admin')).get('/v1/lessons')).toEqual([]);
});
