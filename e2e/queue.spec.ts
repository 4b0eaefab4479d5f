import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVERYTHING, expect, expectAccessible, test } from './support/browser.ts';
import { call } from './support/model.ts';

const shell = (command) => call('shell', { command });
const together = (commands) => ({ calls: commands.flatMap((command) => shell(command).calls) });

test('a call is approved with other arguments, and stays answered', async ({ open, page }) => {
  const { button, card, dialog, items, log, model, product, say } = await open();
  model.will(call('write', { path: 'note.txt', content: 'safe\u202etxt.exe' }));
  await say('Write a note');
  await expect(items).toContainText('safeU+202Etxt.exe');
  await button('Edit arguments', card('write')).click();
  await dialog.getByLabel('content').fill('plain');
  await expectAccessible(page);
  await button('Approve with changes').click();
  await expect(log).toContainText('Done.');
  expect(readFileSync(join(product.root, 'note.txt'), 'utf8')).toBe('plain');

  await page.reload();
  await expect(card('write')).toContainText('Edited');
  await expect(page.getByText('Nothing is waiting for you')).toBeVisible();
  await expect(button('Approve')).toHaveCount(0);
});

test('the keys act only in the queue, and never on a new arrival', async ({ open, page }) => {
  const { box, dialog, items, model, product, queue, say } = await open();
  const selected = queue.locator('li[aria-current]');
  model.will(together(['touch one', 'touch two']), shell('touch three'));
  await say('Make files');
  await expect(items).toHaveCount(2);
  await box.press('j');
  await expect(box).toHaveValue('j');

  await page.keyboard.press('ControlOrMeta+j');
  await page.keyboard.press('j');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('region', { name: 'Task details' })).toContainText('touch one');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await page.keyboard.press('d');
  await expect(items).toHaveText([/touch two/, /touch one.*Deferred/]);
  await expect(selected).toContainText('touch two');
  await page.keyboard.press('r');
  await dialog.getByLabel('Reason').fill('One is enough');
  await page.keyboard.press('Enter');
  await expect(selected).toContainText('touch one');
  await expect(queue).toBeFocused();
  await page.keyboard.press('a');

  await expect(items).toHaveText([/touch three/]);
  expect(model.toolResults().join()).toContain('One is enough');
  await expect(selected).toHaveCount(0);
  await page.keyboard.press('a');
  await page.keyboard.press('k');
  await expect(selected).toContainText('touch three');
  const made = ['one', 'two', 'three'].filter((name) => existsSync(join(product.root, name)));
  expect(made).toEqual(['one']);
});

test('a standing rule covers what it names, until it is revoked', async ({ open, page }) => {
  const { button, dialog, items, log, model, say, server } = await open();
  model.will(shell('echo one'), shell('echo two'), shell('echo three; touch x'));
  await say('Echo');
  await button('Always…', log).click();
  await dialog.getByLabel('When command matches').fill('echo *');
  await button('Approve and save rule').click();
  await expect(items).toHaveText([/echo three; touch x/]);

  await page.getByRole('link', { name: 'Settings' }).click();
  await page.getByRole('tab', { name: 'Rules' }).click();
  await expect(page.getByRole('group', { name: 'Rule for shell' })).toContainText('Used 1 time');
  await expectAccessible(page);
  await button('Revoke').click();
  await expect(page.getByText('No standing rules')).toBeVisible();
  expect(await server.api.get('/v1/rules')).toEqual([]);
});

test('a long queue pages and filters, and a batch can be undone', async ({ open, page }) => {
  const { button, items, model, queue, say, select, server } = await open();
  const openCount = async () => (await server.api.get('/v1/tasks/stats')).pending;
  model.will(together(Array.from({ length: 55 }, (_, at) => `echo job-${at + 100}`)));
  await say('Many');
  await expect(page).toHaveTitle('(55) GooseFactory');
  await expect(items).toHaveCount(50);
  await items.last().scrollIntoViewIfNeeded();
  await queue.getByRole('tabpanel').evaluate((list) => list.scrollTo({ top: list.scrollHeight }));
  await expect(items).toHaveCount(55);

  await queue.getByRole('tab', { name: 'Overdue' }).click();
  await button('Show all').click();
  await button('Filter').click();
  await queue.getByRole('searchbox').fill('job-15');
  await expect(items).toHaveCount(5);

  await page.clock.install();
  await select('job-150');
  await page.keyboard.press('Shift+A');
  await button('Select 5').click();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.keyboard.press('ControlOrMeta+Shift+A');
  await expect(items).toHaveCount(0);
  await page.clock.runFor(4900);
  await button('Undo').click();
  await page.clock.runFor(6000);
  await expect(items).toHaveCount(5);
  expect(await openCount()).toBe(55);

  for (const key of ['Shift+A', 'j', 'Shift+A', 'ControlOrMeta+Shift+A']) {
    await page.keyboard.press(key);
  }
  await page.clock.runFor(5000);
  await expect.poll(openCount).toBe(53);
});

test('an extension asks a question and for the model, in the queue', async ({ open, page }) => {
  const config = { GOOSE_MODE: 'auto', extensions: { everything: EVERYTHING } };
  const { button, log, model, say, select } = await open({ config });
  model.will(
    call('trigger-elicitation-request'),
    call('trigger-sampling-request', { prompt: 'Name a bird' }),
    'A goose.',
  );
  await say('Ask me');
  const question = await select('has a question');
  await page.keyboard.press('a');
  await expect(question).toContainText('This is required.');
  await expectAccessible(page);
  await page.keyboard.type('Ada');
  await button('Approve', question).click();

  await button('Approve', await select('Name a bird')).click();
  await expect(log).toContainText('Done.');
  expect(model.toolResults()).toEqual([
    expect.stringContaining('Ada'),
    expect.stringContaining('A goose.'),
  ]);
});

test('a call that a crash cut off is put to the person', async ({ open }) => {
  const app = await open({ config: { GOOSE_MODE: 'auto' } });
  app.model.will(shell('echo $((6 * 7)); sleep 60'));
  await app.say('Run it');
  await expect(app.card('shell')).toContainText('42');
  await app.restart();
  await app.button('Go on without', await app.select('may or may not')).click();
  await expect(app.card('shell')).toContainText('Outcome unknown');
  await expect(app.log).toContainText('Done.');
});
