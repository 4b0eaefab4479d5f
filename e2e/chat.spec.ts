import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { PNG } from 'pngjs';
import { expect, expectAccessible, gate, test } from './support/browser.ts';
import { call, SUMMARY, textOf } from './support/model.ts';

const PICTURE = PNG.sync.write(new PNG({ width: 40, height: 40 }));

const saidIn = ({ messages }) => messages.filter(({ role }) => role === 'user').map(textOf);

test('a reply is Markdown, stays text, and loads an image only on a click', async ({
  open,
  page,
}) => {
  let fetched = 0;
  const host = createServer((_request, response) => {
    fetched += 1;
    response.end(PICTURE);
  }).unref();
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const { log, model, say } = await open();
  const text = [
    'It costs $5 or $10, and $x^2$ grows. <img src=x onerror=alert(1)> [bad](javascript:alert(1))',
    '| Month | Sum |\n|---|--:|\n| July | 131 |',
    '```js\nconst total = 1;\n```',
    `![chart](http://127.0.0.1:${host.address().port}/chart.png)`,
  ].join('\n\n');
  model.will({ reasoning: 'First the sums.', text });
  await say('Report');

  await expect(log.locator('.hljs-keyword')).toHaveText('const');
  await expect(log.locator('.katex')).toHaveCount(1);
  await expect(log).toContainText('It costs $5 or $10');
  await expect(log).toContainText('<img src=x onerror=alert(1)> bad');
  await expect(log.getByRole('link')).toHaveCount(0);
  await expect(log.getByRole('cell', { name: '131' })).toBeVisible();
  await page.getByRole('button', { name: /tokens/ }).click();
  await expect(page.getByRole('dialog', { name: 'Tokens and cost' })).toContainText('Output5');
  await log.getByRole('button', { name: 'Reasoning' }).click();
  await expect(log).toContainText('First the sums.');
  await expectAccessible(page);

  expect(fetched).toBe(0);
  await log.getByRole('button', { name: /^Load image/ }).click();
  await expect(log.getByRole('img', { name: 'chart' })).toHaveJSProperty('naturalWidth', 40);
  host.close();
});

test('in mid-turn a message is queued, steered or taken back', async ({ open, page }) => {
  const { box, button, log, model, say } = await open();
  const held = gate();
  model.will({ chunks: ['Looking', held, ' around'], ...call('tree', { path: '.' }) });
  await say('Start');
  await expect(log).toContainText('Looking');
  const queued = page.getByRole('list', { name: 'Queued messages' }).getByRole('listitem');
  await say('Afterwards');
  await say('Never mind');
  await button('Take back', queued.filter({ hasText: 'Never mind' })).click();
  await expect(box).toHaveValue('Never mind');
  await box.fill('Right now');
  await box.press('ControlOrMeta+Enter');
  await expect(queued).toHaveText([/Afterwards/, /Right now.*Joins the next step/]);

  await page.reload();
  await expect(log).toContainText('Looking');
  held.open();
  await expect.poll(() => model.requests.length).toBe(3);
  expect(saidIn(model.requests[1]).at(-1)).toContain('Right now');
  expect(saidIn(model.requests[2]).at(-1)).toContain('Afterwards');
  await expect(log.getByText('Looking around')).toHaveCount(1);
  await expect(queued).toHaveCount(0);
});

test('a turn that stops short says why, and can go on', async ({ open }) => {
  const broken = { name: 'broken', type: 'stdio', enabled: true, cmd: 'no-such-program', args: [] };
  const { box, button, log, model, say } = await open({ config: { extensions: { broken } } });
  model.will(
    { chunks: ['Half a thought', gate()] },
    { status: 400, text: 'Not in your region' },
    { text: 'Too long', finish: 'length' },
    'The end.',
    { finish: 'content_filter' },
  );
  await say('Go');
  await expect(log).toContainText('Half a thought');
  await expect(log).toContainText('broken is not running');
  await button('Stop').click();
  await expect(log).toContainText(/Half a thought.*Stopped\./);
  await button('Continue', log).click();
  await expect(log).toContainText('Not in your region');
  await button('Try again', log).click();
  await expect(log).toContainText('output limit');
  await button('Continue', log).click();
  await expect(log).toContainText('The end.');
  await expect(button('Stop')).toBeHidden();
  await expect(button('Continue', log)).toBeHidden();

  await say('Something else');
  await expect(log).toContainText('declined to answer');

  await box.fill('/comp');
  await box.press('Enter');
  await log.getByRole('button', { name: /summarised/ }).click();
  await expect(log).toContainText(SUMMARY);
  await expect(log).toContainText('Half a thought');
});

test('a chat has its own folder, mode and model, and runs beside others', async ({
  open,
  page,
}) => {
  const { button, card, dialog, log, model, product, say, sidebar } = await open();
  await page.getByRole('button', { name: /^Folder:/ }).click();
  await button('work', dialog).click();
  await button('Use this folder').click();
  await button('Mode: Smart approve').click();
  await page.getByRole('menuitemradio', { name: /^Auto/ }).click();
  await button('Model: scripted').click();
  await dialog.getByRole('option', { name: /^scripted-mini/ }).click();
  model.will(call('shell', { command: 'pwd; until [ -e go ]; do sleep 0.1; done' }));
  await say('Wait for go');
  await expect(card('shell')).toContainText(product.work);
  await expect(card('shell')).toContainText('Running');

  await sidebar.getByRole('link', { name: 'New chat' }).first().click();
  await expect(button('Mode: Smart approve')).toBeVisible();
  await say('Meanwhile');
  await expect(log).toContainText('Done.');
  await sidebar.getByRole('link', { name: /Wait for go.*running/ }).click();
  await expect(card('shell')).toContainText(product.work);
  await button('Stop').click();
  await expect(card('shell')).toContainText('Stopped');
  expect(model.requests.map((request) => request.model)).toEqual(['scripted-mini', 'scripted']);
});

test('attachments and a draft outlive a reload, and reach the model', async ({ open, page }) => {
  const { box, button, log, model } = await open();
  await page.locator('input[type=file]').setInputFiles([
    { name: 'a.bin', mimeType: 'application/octet-stream', buffer: Buffer.from([0, 159, 0, 0, 7]) },
    { name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('\ufeffZürich', 'utf16le') },
  ]);
  await expect(page.getByRole('alert')).toContainText('a.bin cannot be attached');
  await box.evaluate(
    (element, bytes) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File([new Uint8Array(bytes)], 'shot.png', { type: 'image/png' }));
      element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    },
    [...PICTURE],
  );
  await button('Remove shot.png').waitFor();
  await box.fill('See these');
  await box.dispatchEvent('keydown', { key: 'Enter', isComposing: true, bubbles: true });
  await page.reload();
  await expect(box).toHaveValue('See these');
  // Once the backend has the draft, the browser's own copy goes.
  await expect
    .poll(() => page.evaluate(() => Object.keys(localStorage).join()))
    .not.toContain('draft');
  await page.reload();
  await expect(box).toHaveValue('See these');

  await box.press('Enter');
  await expect(log).toContainText('Done.');
  await expect(log.getByRole('img', { name: 'shot.png' })).toHaveJSProperty('naturalWidth', 40);
  expect(JSON.stringify(model.requests)).toContain('Zürich');
  expect(JSON.stringify(model.requests)).toContain(PICTURE.toString('base64'));
  await page.getByRole('link', { name: 'New chat', exact: true }).first().click();
  await expect(log).toBeHidden();
  await expect(box).toHaveValue('');
});

test('a chat is edited, renamed, forked, found, exported and deleted', async ({ open, page }) => {
  const { button, dialog, log, model, say, sidebar } = await open();
  const choose = async (name) => {
    await button('Chat actions').click();
    await page.getByRole('menuitem', { name }).click();
  };
  model.will('Paris.', 'Lisbon.');
  await say('Capital of France?');
  await expect(log).toContainText('Paris.');
  await button('Edit and resend').click();
  await log.getByRole('textbox').fill('Capital of Portugal?');
  await button('Resend').click();
  await expect(log).toContainText('Lisbon.');
  await expect(log).not.toContainText(/France|Paris/);

  await choose('Rename');
  await expect(dialog.getByLabel('Title')).toBeFocused();
  await page.keyboard.type('Capitals');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Capitals');
  await button('Fork from here').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Capitals (fork)');
  await choose('Delete');
  await button('Delete', dialog).click();
  await expect(sidebar.getByRole('link', { name: /Capitals/ })).toHaveCount(1);

  await expect(dialog).toBeHidden();
  await page.keyboard.press('ControlOrMeta+k');
  await dialog.getByRole('combobox').fill('lisbon');
  await expect(dialog.getByRole('option', { selected: true })).toContainText('Capitals');
  await page.keyboard.press('Enter');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    choose('Export as Markdown'),
  ]);
  expect(download.suggestedFilename()).toBe('Capitals.md');
  expect(readFileSync(await download.path(), 'utf8')).toContain('Lisbon.');
});

test('a long chat opens at its end, and loads the rest as it is scrolled', async ({
  open,
  page,
}) => {
  const { log, model, server } = await open();
  const { id } = await server.api.post('/v1/chats', { title: 'Long' });
  const held = gate();
  model.will(
    ...Array.from({ length: 70 }, (_, at) => call('tree', { path: 'work', depth: 1 + (at % 2) })),
    {
      chunks: ['The last word.', held, '\n\nMore.'.repeat(20), '\n\nThe very end.'],
    },
  );
  await server.api.post(`/v1/chats/${id}/messages`, { text: 'The first word.' });
  await expect.poll(() => model.requests.length).toBe(71);
  await page.goto(`${server.url}/#/chat/${id}`);
  await expect(log.getByText('The last word.')).toBeInViewport();
  await expect(log.getByRole('group')).toHaveCount(50);

  const oldestShown = await log.getByRole('group').first().elementHandle();
  const topOf = (element) => element.getBoundingClientRect().top;
  await log.evaluate((element) => element.scrollTo({ top: -element.scrollHeight }));
  await expect(log.getByRole('group')).toHaveCount(70);
  expect(await oldestShown.evaluate(topOf)).toBeLessThan(200);

  // A reply that grows below does not move what is being read.
  const before = await oldestShown.evaluate(topOf);
  held.open();
  await expect(log).toContainText('The very end.');
  expect(await oldestShown.evaluate(topOf)).toBeCloseTo(before, -1);
  await page.getByRole('button', { name: 'Go to the latest message' }).click();
  await expect(log.getByText('The very end.')).toBeInViewport();
});
