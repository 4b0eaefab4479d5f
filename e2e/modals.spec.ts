import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { appIn } from './support/apps.ts';
import { expect, test } from './support/browser.ts';
import { expectSound, field, press, radio } from './support/modals.ts';
import { REPOSITORY } from './support/product.ts';

const BOOKSHOP = readFileSync(join(REPOSITORY, 'examples/bookshop/openapi.yaml'), 'utf8');
const SOURCE =
  'function total(lines) {\n  let sum = 0;\n  for (const line of lines) sum += line.price;\n  return sum;\n}\n';
const HOSTILE = 'echo "</script><img src=x onerror=alert(1)>\u202E"';
const COMMANDS = [
  HOSTILE,
  'rm -r build/',
  'npm test',
  'git push',
  'npm audit',
  'ls docs',
  'du -sh',
  'git gc',
];

test('each of the fourteen modals stores what was entered', async ({ open, page }) => {
  test.slow();
  await page.clock.install();
  const { button, model, product, queue, select, server } = await open();
  const { api } = server;
  const config = { spec: BOOKSHOP, useModel: false };
  const pipeline = await api.post('/v1/pipelines', {
    name: 'Bookshop',
    platform: 'bookshop',
    config,
  });
  function edit(path, after) {
    writeFileSync(join(product.work, path), SOURCE);
    return { name: 'edit', args: { path, before: 'line.price;', after } };
  }
  model.will({
    calls: [
      edit('cart.js', 'line.price * line.count;'),
      edit('invoice.js', 'Number(line.price);'),
      ...COMMANDS.map((command) => ({ name: 'shell', args: { command } })),
    ],
  });
  const chat = await api.post('/v1/chats', { cwd: product.work, mode: 'approve' });
  await api.post(`/v1/chats/${chat.id}/messages`, { text: 'Fix the cart total' });

  const panel = page.getByRole('region', { name: 'Task details' });
  await page.addStyleTag({ content: 'iframe { width: 280px !important }' });
  const app = appIn(page, 'Review modal');
  const keys = async (...pressed) => {
    for (const key of pressed) await page.keyboard.press(key);
  };
  const isFocused = () =>
    app
      .locator('main')
      .evaluate((main) => document.hasFocus() && main.checkVisibility(), null, { timeout: 500 })
      .catch(() => false);
  const hasFocus = () => expect.poll(isFocused, { intervals: [25] }).toBe(true);
  async function pick(name) {
    await panel.getByRole('button', { name: /^Modal:/ }).click();
    await page.getByRole('menuitemradio', { name }).click();
    await button(`Modal: ${name}`).waitFor();
    await hasFocus();
  }
  async function review(text, name, { isSuggested = false } = {}) {
    if (await panel.isVisible()) await button('Close details').click();
    await select(text);
    await keys('v');
    await hasFocus();
    await (isSuggested ? button(`Modal: ${name}`).waitFor() : pick(name));
  }
  async function stored(modalType, count = 1) {
    const events = () => api.get(`/v1/feedback?modalType=${modalType}&sort=timestamp`);
    await expect.poll(events, { intervals: [50] }).toHaveLength(count);
    return events();
  }
  const entered = async (modalType) => (await stored(modalType))[0].feedback;
  async function waitOutUndo() {
    await button('Undo', queue).waitFor();
    await page.clock.fastForward(5000);
  }
  const taskOf = async ({ taskId }) => api.get(`/v1/tasks/${taskId}`);

  await test.step('traffic light, by keys, with hostile text as text', async () => {
    await review('onerror', 'Traffic light', { isSuggested: true });
    await expect(app.getByRole('group', { name: 'Command' })).toContainText(
      '</script><img src=x onerror=alert(1)>U+202E',
    );
    await keys('w');
    await page.keyboard.type('Quote it');
    await press(app, 'security').click();
    await radio(app, 'Major').check();
    await panel.getByRole('tab', { name: 'Overview' }).click();
    await panel.getByRole('tab', { name: 'Review' }).click();
    await expect(field(app, 'Reason')).toHaveValue('Quote it');
    await expectSound(app);
    await field(app, 'Reason').click();
    await keys('Enter');
    const [{ feedback, meta }] = await stored('traffic-light');
    expect(feedback).toEqual({
      decision: {
        decision: 'needs_work',
        reason: 'Quote it',
        severity: 'major',
        tags: ['security'],
      },
    });
    expect(meta).toMatchObject({
      totalInteractions: 1,
      scrollDepth: 1,
      deviceType: 'desktop',
      fieldsModified: ['decision', 'reason', 'tags', 'severity'],
    });
    expect(meta.timeToDecisionMs).toBeGreaterThanOrEqual(meta.timeToFirstInteractionMs);
  });

  await test.step('spotlight, whose note has its file and lines', async () => {
    await review('cart.js', 'Spotlight', { isSuggested: true });
    await keys('j', 'j', 'j', 'j', 'Shift+ArrowDown', 'Enter');
    await page.keyboard.type('Count may be missing');
    await keys('Enter');
    await app.getByRole('option', { name: 'function total' }).click();
    await field(app, 'Note').fill('Clear name');
    await radio(app, 'Praise').check();
    await expectSound(app);
    await press(app, 'Needs work').click();
    const [event] = await stored('spotlight');
    expect(event.feedback.annotations).toMatchObject([
      {
        type: 'criticism',
        severity: 'minor',
        text: 'Count may be missing',
        target: { lineStart: 3, lineEnd: 4 },
      },
      { type: 'praise', text: 'Clear name', target: { lineStart: 1 } },
    ]);
    expect((await taskOf(event)).decisionNotes).toMatch(
      /cart\.js:3-4 \(criticism, minor\): Count may be missing$/,
    );
  });

  await test.step('side by side', async () => {
    await review('invoice.js', 'Side by side');
    await app.getByRole('group', { name: 'B: With the change' }).hover();
    await page.clock.fastForward(700);
    await keys('2');
    await radio(app, 'Much').check();
    await radio(app.getByRole('radiogroup', { name: 'Safety' }), 'B').check();
    await expectSound(app);
    await keys('ControlOrMeta+Enter');
    const { comparison, decision } = await entered('side-by-side');
    expect(comparison).toMatchObject({
      preferred: 'B',
      preferenceStrength: 'strong',
      winningFactors: ['Safety'],
      perDimension: [{ dimension: 'security', winner: 'B' }],
    });
    expect(comparison.timeOnB_ms).toBeGreaterThanOrEqual(700);
    expect(decision.decision).toBe('approved');
  });

  await test.step('confidence meter, which wants a reading before an approval', async () => {
    await review('rm -r', 'Confidence meter');
    await keys('a');
    await expect(app.getByRole('alert')).toHaveText('Say first how sure you are.');
    await app.getByRole('slider').fill('45');
    await field(app, 'What makes you unsure?').fill('It may hold releases');
    await app.getByLabel('An expert').check();
    await press(app, 'Approve').hover();
    await page.clock.fastForward(1500);
    await press(app, 'Reject').hover();
    await expectSound(app);
    await press(app, 'Reject').click();
    const [{ feedback, meta }] = await stored('confidence-meter');
    expect(feedback.confidence).toMatchObject({
      confidencePercent: 45,
      zone: 'educated_guess',
      needsExpertReview: true,
      lowConfidenceReason: 'It may hold releases',
    });
    expect(meta.hesitationPoints.map(({ target }) => target)).toContain('Approve');
  });

  await test.step('thermometer', async () => {
    await review('npm audit', 'Thermometer');
    await keys('5');
    await app.getByRole('slider').press('ArrowUp');
    await press(app, 'simplicity').click();
    await expectSound(app);
    await keys('s');
    expect(await entered('thermometer')).toEqual({
      temperature: { temperature: 76, zone: 'hot', drivers: ['simplicity'], dragJourney: [75, 76] },
    });
  });

  await test.step('start, stop, continue, until the task is answered elsewhere', async () => {
    await pick('Start, stop, continue');
    await keys('1');
    await page.keyboard.type('Say why you run it\n');
    await press(app, 'Important').click();
    await field(app, 'What works well?').fill('Small steps');
    await expectSound(app);
    await press(app, 'Save').click();
    const [event] = await stored('start-stop-continue');
    expect(event.feedback.retrospective).toEqual({
      start: [{ text: 'Say why you run it', priority: 'urgent' }],
      stop: [],
      continue_: [{ text: 'Small steps', priority: 'important' }],
    });
    await pick('Traffic light');
    await api.post(`/v1/tasks/${event.taskId}/complete`, { decision: 'rejected' });
    await expect(app.getByRole('status')).toHaveText('This task has been rejected.');
  });

  await test.step('speed round, where time only skips', async () => {
    await review('git push', 'Speed round');
    await keys('r');
    await expect(app.getByText(/^2 of/)).toBeVisible();
    await expectSound(app);
    await page.clock.runFor(15_000);
    await press(app, 'Finish').click();
    await field(app, /^Why not/).fill('Not to main');
    await keys('ControlOrMeta+Enter');
    await waitOutUndo();
    const decisions = (await stored('speed-round', 2)).map(({ feedback }) => feedback.decision);
    expect(decisions).toEqual(
      expect.arrayContaining([
        { decision: 'rejected', reason: 'Not to main' },
        { decision: 'skipped' },
      ]),
    );
  });

  await expect(queue.getByText('Review Bookshop')).toBeVisible({ timeout: 60_000 });
  await test.step('mission control', async () => {
    await review('ls docs', 'Mission control');
    await keys('a');
    const row = app.getByRole('listitem').filter({ hasText: 'du -sh' });
    await press(row, 'Defer').click();
    await row.getByRole('button', { expanded: false }).click();
    await radio(row, 'Low').check();
    await expectSound(app);
    await press(app, 'Send 2 changes').click();
    await waitOutUndo();
    const tasks = await Promise.all((await stored('mission-control', 2)).map(taskOf));
    expect(
      tasks
        .map(({ status, priority, context }) => `${context.summary} ${status} ${priority}`)
        .sort(),
    ).toEqual(['du -sh pending low', expect.stringMatching(/^ls docs completed/)]);
  });

  await test.step('report card, the pick for a first review', async () => {
    await review('Review Bookshop', 'Report card', { isSuggested: true });
    await expect(app.getByRole('group', { name: 'Tools' })).toContainText('list_books');
    await keys('9', '0', '4');
    await field(app, 'Comment on Documentation').fill('No example');
    await expectSound(app);
    await press(app, 'Save').click();
    expect((await entered('report-card')).scores).toEqual([
      { dimension: 'naming', score: 9, weight: 3 },
      { dimension: 'completeness', score: 10, weight: 2 },
      { dimension: 'documentation', score: 4, weight: 2, comment: 'No example' },
    ]);
  });

  await test.step('voice of the customer', async () => {
    await pick('Voice of the customer');
    await keys('3');
    await field(app, 'What would trip them up').fill('Which id is meant?');
    await expectSound(app);
    await press(app, 'Save').click();
    expect(await entered('voice-of-customer')).toEqual({
      scores: [{ dimension: 'design_ux', score: 6 }],
      freeText: { disliked: 'Which id is meant?' },
    });
  });

  await test.step('priority poker', async () => {
    await pick('Priority poker');
    await keys('8', 'ArrowLeft');
    await field(app, 'What is the work?').fill('Paging');
    await expectSound(app);
    await keys('ControlOrMeta+Enter');
    expect((await entered('priority-poker')).estimation).toMatchObject({
      estimate: 5,
      context: 'Paging',
      hoveredValues: expect.arrayContaining([8, 5]),
    });
  });

  await test.step('ranking arena, by keys and by dragging', async () => {
    await pick('Ranking arena');
    const [a, b, c] = await app.locator('li .font-medium:is(p)').allTextContents();
    await keys('j', 'ArrowDown');
    await press(app, `Lock ${b}`).click();
    await press(app, `Move ${c}, now number 3`).dragTo(press(app, `Move ${a}, now number 2`));
    await press(app, `Look at ${a}`).click();
    await field(app, `Note on ${a}`).fill('Rarely needed');
    await expectSound(app);
    await press(app, 'Save').click();
    const { ranking } = await entered('ranking-arena');
    expect(ranking.finalRanking.slice(0, 3)).toEqual([b, c, a].map((name) => `tool:${name}`));
    expect(ranking).toMatchObject({
      rankingChanges: 2,
      lockedItems: [`tool:${b}`],
      expandedItems: [`tool:${a}`],
      perItemNotes: { [`tool:${a}`]: 'Rarely needed' },
    });
  });

  await test.step('swipe deck, over the tools of the build', async () => {
    await pick('Swipe deck');
    await keys('ArrowRight');
    await expectSound(app);
    await keys('f');
    const { x, y } = await app.getByRole('article').boundingBox();
    await page.mouse.move(x + 200, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 60, y + 30, { steps: 3 });
    await page.mouse.up();
    await press(app, 'Love').click();
    await press(app, 'Finish').click();
    await expectSound(app);
    await press(app, 'Save').click();
    expect((await entered('swipe-deck')).batchDecisions).toMatchObject([
      { decision: 'approve', flippedForDetails: false },
      { decision: 'reject', flippedForDetails: true },
      { decision: 'love' },
    ]);
  });

  await test.step('checklist, whose answer can be undone and then reaches the builder', async () => {
    await pick('Checklist');
    await keys('c', 'c', 'f');
    await page.keyboard.type('Deleting is not marked');
    await expectSound(app);
    await keys('ControlOrMeta+Enter');
    await button('Undo', queue).click();
    await review('Review Bookshop', 'Checklist', { isSuggested: true });
    await press(app, 'Needs work').click();
    await waitOutUndo();
    expect((await entered('checklist-ceremony')).checklist).toEqual({
      checks: { tests: true, names: true, writes: false },
      notes: { writes: 'Deleting is not marked' },
      checkOrder: ['tests', 'names'],
      allClear: false,
      completionRate: 0.5,
    });
    const changes = async () =>
      (await api.get(`/v1/tasks?open=true&pipelineId=${pipeline.id}`))[0]?.context.requestedChanges;
    await expect
      .poll(changes)
      .toEqual([expect.stringMatching(/marked so": Deleting is not marked$/)]);
  });
});
