import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, test } from 'vitest';
import { apiAt } from '../../../../e2e/support/api.ts';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';
import {
  connectClient,
  connectOverHttp,
  manualAtReview,
  startPipeline,
  startShop,
  upload,
} from '../../../../e2e/support/pipelines.ts';
import { COMMAND } from '../../../../e2e/support/product.ts';
import { FeedbackType, ModalUseCase } from '../../../contracts/modal.ts';
import { REVIEW_META } from '../../../contracts/modal-messages.ts';
import { ask } from '../../decisions/asking.ts';
import { readPage } from '../../extensions/builtins/pages.ts';
import { Review } from './opening.ts';

const responseOf = (modalType, feedback) => ({
  modalType,
  modalVersion: '1.0.0',
  feedback,
  meta: {},
});
const verdict = (decision) => responseOf('traffic-light', { decision: { decision } });
const batch = (...pairs) =>
  responseOf('speed-round', {
    batchDecisions: pairs.map(([{ id }, decision]) => ({
      itemId: id,
      decision,
      timeMs: 5,
      flippedForDetails: false,
    })),
  });
const submit = (api, { id }, response) => api.post(`/v1/tasks/${id}/reviews`, response);
const gateOf = async (api, facts) => (await manualAtReview(api, facts)).task();

async function gateAtStaging(api) {
  const pipeline = await manualAtReview(api, { name: 'Quay' });
  await pipeline.pass('review');
  return pipeline.gate('staging');
}

async function shown({ backend, owner }, { id }, modal) {
  const review = await Review.open(backend.store, owner, id);
  return review.contextFor(review.pick(modal), 'session');
}

test('the modals cover every use case and feedback type, and each page holds its registration', async () => {
  const { api } = await startBackend();
  const modals = await api.get('/v1/modals');
  expect(modals).toHaveLength(14);
  expect(new Set(modals.flatMap(({ suitableFor }) => suitableFor))).toEqual(
    new Set(ModalUseCase.options),
  );
  expect(new Set(modals.flatMap(({ outputSchema }) => outputSchema.feedbackTypes))).toEqual(
    new Set(FeedbackType.options),
  );
  for (const modal of modals) {
    const page = await readPage(modal.id);
    expect(JSON.parse(/id="registration">(.*?)<\/script>/.exec(page)[1])).toEqual(modal);
    expect(page).not.toMatch(/<link|<script[^>]* src=|url\((?!["']?data:)/);
  }
});

test("a task's kind and stakes pick its modal, and only those with something to show are offered", async () => {
  const rig = await startBackend();
  const { api, backend, owner } = rig;
  const asked = (context, priority = 'medium') =>
    backend.store.write(owner, (tx) =>
      ask(tx, {
        type: 'review',
        title: 'It',
        priority,
        assigneeId: null,
        context: { summary: 'A summary', ...context },
      }),
    );
  const patch = '--- a/sum.js\n+++ b/sum.js\n@@ -1 +1 @@\n-a - b\n+a + b\n';
  const run = {
    kind: 'acceptance',
    runId: 'r',
    cwd: '/',
    evidenceFolder: '/',
    profile: 'test-fix',
    risk: 'medium',
    reasons: ['It is not low risk.'],
    checks: [{ kind: 'command', name: 'npm test', status: 'passed', output: '3 passing' }],
    diffSummary: {
      filesChanged: 1,
      insertions: 1,
      deletions: 1,
      files: [{ path: 'sum.js', status: 'modified', insertions: 1, deletions: 1, patch }],
    },
  };
  const evidence = [
    { feedbackId: 'f', text: 'Vague names', about: 'Shop', at: '2026-01-01T00:00:00.000Z' },
  ];
  const lesson = await asked({
    kind: 'lesson',
    lessonId: 'l',
    theme: 'naming',
    audience: 'builds',
    evidence,
  });
  const offer = ({ id }) => api.get(`/v1/tasks/${id}/modals`);
  expect((await offer(lesson)).modals.map(({ id }) => id)).toEqual([
    'traffic-light',
    'thermometer',
    'confidence-meter',
    'spotlight',
    'start-stop-continue',
  ]);
  expect((await shown(rig, lesson)).deliverableContent).toContain('Vague names');
  const look = { theme: 'dark', accentColor: '#112233', modalType: 'side-by-side' };
  await expect(api.post(`/v1/tasks/${lesson.id}/modals/pages`, look)).rejects.toThrow(
    'nothing for side-by-side to show',
  );
  await expect(submit(api, lesson, verdict('needs_work'))).rejects.toThrow('Nobody can rework');

  const accepted = await asked(run);
  expect(await shown(rig, accepted)).toMatchObject({
    modalType: 'spotlight',
    contentAfter: 'a + b',
    review: {
      documents: [{ path: 'sum.js', text: patch }, { text: expect.stringContaining('3 passing') }],
    },
  });
  const pipeline = await manualAtReview(api);
  await upload(api, pipeline.id, 'docs', 'README.md', Buffer.from('\uFEFF# Café\r\n', 'utf16le'));
  const gate = await pipeline.task();
  expect((await shown(rig, gate)).deliverableContent).toMatch(/^# Café/);
  const taught = await asked({
    ...gate.context,
    lessons: [{ id: 'l', theme: 'naming', text: 'Name tools by verb' }],
  });
  expect((await shown(rig, taught)).checklistItems[0]).toMatchObject({
    id: 'lesson:l',
    label: 'Name tools by verb',
  });
  const tasks = [
    gate,
    await gateAtStaging(api),
    await asked({ ...run, risk: 'high' }),
    await asked(lesson.context, 'critical'),
  ];
  const offers = await Promise.all(tasks.map(offer));
  expect(offers.map(({ suggested }) => suggested)).toEqual([
    'report-card',
    ...Array(3).fill('confidence-meter'),
  ]);
});

test(
  'a note on a line reaches the builder, and the next review compares the two builds',
  { timeout: 180_000 },
  async () => {
    const rig = await startBackend();
    const { api, model } = rig;
    const briefs = [];
    model.otherwise = ({ messages, tools }) => {
      const brief = messages.map(textOf).join('\n');
      if (tools?.some((tool) => tool.function.name.includes('order')))
        return call(tools[0].function.name, { id: '1' });
      briefs.push(brief);
      const name = brief.includes('A reviewer rejected') ? 'look_up_order' : 'fetch';
      return `\`\`\`yaml\ntools:\n  GET /orders/{id}:\n    name: ${name}\n\`\`\``;
    };
    const pipeline = await startPipeline(api, { spec: (await startShop()).spec, useModel: true });
    const first = await pipeline.gate('review');
    const names = (await shown(rig, first)).review.documents.map(({ name }) => name);
    expect(names.slice(0, 3)).toEqual(['Tools', 'Tests', 'README.md']);

    const annotations = [
      {
        type: 'criticism',
        severity: 'major',
        target: { file: 'Tools', lineStart: 2 },
        text: 'Fetch what?',
      },
    ];
    const decision = { decision: 'needs_work', reason: 'Close', blockers: ['Name the noun'] };
    await submit(api, first, responseOf('spotlight', { decision, annotations }));
    const second = await shown(rig, await pipeline.gate('review'));
    expect(briefs.join()).toContain(
      'Close\n- Name the noun\n- Tools:2 "fetch (read, GET /orders/{id})" (criticism, major): Fetch what?',
    );
    expect(second).toMatchObject({
      modalType: 'side-by-side',
      contentBefore: expect.stringMatching(/^fetch /),
      contentAfter: expect.stringMatching(/^look_up_order /),
    });
    expect(second.review.documents.some(({ format }) => format === 'diff')).toBe(true);
  },
);

test('a batch is stored whole or not at all, keeps its guards, and leaves out what was answered first', async () => {
  const { api, apiAs } = await startBackend();
  const [a, b, c] = [
    await gateOf(api, { name: 'A' }),
    await gateOf(api, { name: 'B' }),
    await gateOf(api, { name: 'C' }),
  ];
  const production = await gateAtStaging(api);
  const stored = () => api.get('/v1/feedback?modalType=speed-round');
  await expect(submit(api, a, batch([a, 'approve'], [production, 'approve']))).rejects.toThrow(
    'answered by itself',
  );
  await expect(submit(await apiAs('viewer'), a, batch([a, 'approve']))).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
  await expect(submit(await apiAs('operator'), production, verdict('approved'))).rejects.toThrow(
    'deploy:production',
  );

  // Its second answer is refused inside the transaction, after the first has been made.
  const scopes = ['tasks:read', 'tasks:approve', 'tasks:reject'];
  const narrow = apiAt(
    api.url,
    (await api.post('/v1/auth/keys', { name: 'narrow', scopes })).api_key,
  );
  await expect(submit(narrow, a, batch([a, 'reject'], [b, 'approve']))).rejects.toThrow(
    'deploy:staging',
  );
  expect([await stored(), (await api.get(`/v1/tasks/${a.id}`)).decision]).toEqual([[], null]);

  await submit(api, c, verdict('rejected'));
  await expect(submit(api, c, verdict('approved'))).rejects.toMatchObject({ code: 'CONFLICT' });
  const outcome = await submit(api, a, batch([a, 'love'], [b, 'reject'], [c, 'approve']));
  expect(outcome).toMatchObject({
    summary: '1 approved, 1 rejected. 1 task had closed already.',
    missed: [c.id],
  });
  expect((await stored()).map(({ taskId }) => taskId).sort()).toEqual([a.id, b.id]);
});

test('a model sees neither the secret nor the tools of the page', async () => {
  const { api, model, newChat } = await startBackend();
  const gate = await gateOf(api);
  const chat = await newChat({ mode: 'auto' });
  model.will(call('factory_request_review'), async () => {
    const { secret } = (await chat.calls())[0].result._meta[REVIEW_META];
    expect(JSON.stringify(model.requests)).not.toMatch(
      new RegExp(`${secret}|factory_(submit|read)_review`),
    );
    return call('factory_submit_review', { secret, response: verdict('approved') });
  });
  await chat.say('Review it');
  expect((await chat.calls()).map(({ status }) => status)).toEqual(['succeeded', 'failed']);
  expect((await api.get(`/v1/tasks/${gate.id}`)).decision).toBeNull();
});

test("another host needs the secret, once, and the person's yes unless it confirms itself", async () => {
  const { api, apiAs, home, url } = await startBackend();
  const gate = await gateOf(api);
  const mute = await connectOverHttp(`${url}/mcp`, api.key);
  const { tools } = await mute.listTools();
  expect(tools.find(({ name }) => name === 'factory_submit_review')._meta.ui.visibility).toEqual([
    'app',
  ]);
  const secretFrom = async (client) =>
    (await client.callTool({ name: 'factory_request_review', arguments: {} }))._meta[REVIEW_META]
      .secret;
  const send = async (client, secret, response = verdict('approved')) =>
    (await client.callTool({ name: 'factory_submit_review', arguments: { secret, response } }))
      .content[0].text;

  const secret = await secretFrom(mute);
  expect(await send(mute, secret)).toContain('Nothing was decided');
  expect(await send(mute, 'guessed')).toContain('no longer open');
  expect(
    await send(await connectOverHttp(`${url}/mcp`, (await apiAs('admin')).key), secret),
  ).toContain('someone else');
  expect(
    await send(mute, secret, responseOf('thermometer', { freeText: { liked: 'Yes' } })),
  ).toContain('saved');
  expect(await send(mute, secret)).toContain('sent already');
  expect((await api.get(`/v1/tasks/${gate.id}`)).decision).toBeNull();

  const launch = { command: COMMAND, args: ['mcp', 'factory', '--host-confirms'], env: home.env };
  const confirming = await connectClient(new StdioClientTransport(launch));
  expect(await send(confirming, await secretFrom(confirming))).toBe('"Review Shop" is approved.');
});
