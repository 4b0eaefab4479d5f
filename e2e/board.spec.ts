import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, expectAccessible, test } from './support/browser.ts';
import { REPOSITORY } from './support/product.ts';

const BOOKSHOP = readFileSync(join(REPOSITORY, 'examples/bookshop/openapi.yaml'), 'utf8');
const BUILT = { timeout: 60_000 };
const MANUAL = { platform: 'test', config: { manual: true } };

const cardIn = (page, column, name) =>
  page.getByRole('region', { name: column, exact: true }).getByRole('link', { name });

async function dropFile(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.getByRole('heading', { name: 'Board' }).dispatchEvent('drop', { dataTransfer });
}

test('a dropped description is built, and its evidence shows beside its gate', async ({
  page,
  open,
}) => {
  const { button, dialog, select, sidebar } = await open({
    env: () => ({ GOOSEFACTORY_BROWSER: 'off' }),
  });
  await sidebar.getByRole('link', { name: 'Board' }).click();
  await expect(button('Run the example')).toBeVisible();
  await dropFile(page, 'openapi.yaml', Buffer.from(`\uFEFF${BOOKSHOP}`, 'utf16le'));
  await expect(cardIn(page, 'Review', 'Bookshop')).toBeVisible(BUILT);

  await select('Review Bookshop');
  await page.keyboard.press('Enter');
  const panel = page.getByRole('region', { name: 'Task details' });
  await panel.getByRole('tab', { name: 'Diff' }).click();
  await panel.getByRole('button', { name: /^TOOLS\.md/ }).click();
  await expect(panel).toContainText('list_books');
  await expectAccessible(page);
  await panel.getByRole('tab', { name: 'Tests' }).click();
  await expect(panel.getByRole('listitem').filter({ hasText: 'Skipped' })).toContainText([
    'GOOSEFACTORY_BROWSER is off.',
  ]);
  await panel.getByRole('tab', { name: 'Timeline' }).click();
  await expect(panel).toContainText('Moved to review');
  await button('Close details').click();

  await cardIn(page, 'Review', 'Bookshop').click();
  await expect(page.getByRole('log', { name: 'Pipeline log' })).toContainText('building');
  await page.getByRole('tab', { name: 'Assets' }).click();
  for (const text of ['First thought\n', 'Second <b>thought</b>\n']) {
    const file = { name: 'NOTES.md', mimeType: 'text/markdown', buffer: Buffer.from(text) };
    await page.locator('input[type=file]').setInputFiles(file);
    await button('Upload', dialog).click();
    await expect(dialog).toHaveCount(0);
  }
  await expect(page.getByRole('list', { name: 'Assets' })).toContainText('version 2');
  await expectAccessible(page);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button('Download NOTES.md').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('Second <b>thought</b>\n');
  await button('Versions of NOTES.md').click();
  await expect(dialog).toContainText('-First thought+Second <b>thought</b>');
  await page.keyboard.press('Escape');

  await page.getByRole('link', { name: 'Server', exact: true }).click();
  await page.getByRole('tab', { name: 'Secrets' }).click();
  await button('Add a variable').click();
  await dialog.getByLabel('Name').fill('API_TOKEN');
  await dialog.getByLabel('Value').fill('not-to-be-shown');
  await button('Save').click();
  await expect(button('Replace API_TOKEN')).toBeVisible();
  expect(await page.content()).not.toContain('not-to-be-shown');
  await expectAccessible(page);
});

test('cards move by drag and by keys, and a gate is answered with care', async ({ page, open }) => {
  const { button, dialog, items, queue, select, server, sidebar } = await open();
  const { api } = server;
  const { id } = await api.post('/v1/pipelines', { name: 'Harbour <b>API</b>', ...MANUAL });
  const path = `/v1/pipelines/${id}`;
  const card = (column) => cardIn(page, column, 'Harbour <b>API</b>');
  const column = (name) => page.getByRole('region', { name, exact: true });
  await sidebar.getByRole('link', { name: 'Board' }).click();

  await test.step('moves', async () => {
    await card('Intake').dragTo(column('Building'));
    await card('Building').focus();
    for (const stage of ['Testing', 'Review']) {
      await page.keyboard.press('Shift+ArrowRight');
      await expect(card(stage)).toBeFocused();
    }
    await page.keyboard.press('Shift+ArrowRight');
    await expect(page.getByText('Its review gate waits for approval.')).toBeVisible();
    await page.getByRole('radio', { name: 'Priority' }).check();
    await card('Medium').dragTo(column('High'));
    await expect(card('High')).toBeVisible();
    await page.getByRole('radio', { name: 'Assignee' }).check();
    await card('Unassigned').press('Shift+ArrowRight');
    await expect.poll(async () => (await api.get(path)).assigneeId).not.toBeNull();
    await page.getByRole('radio', { name: 'Stage' }).check();
  });

  await test.step('an answer can be undone, and is then sent with its conditions', async () => {
    await select('Review Harbour');
    await page.keyboard.press('a');
    await button('Undo').click();
    await button('Conditions…', await select('Review Harbour')).click();
    await dialog.getByLabel('Conditions').fill('Watch the error rate');
    await button('Approve', dialog).click();
    await expect(card('Staging')).toBeVisible();
    expect(await api.get('/v1/approvals?status=approved')).toMatchObject([
      { conditions: ['Watch the error rate'] },
    ]);
  });

  await test.step('production asks once more, in a batch too', async () => {
    await select('Promote Harbour');
    await page.keyboard.press('Shift+A');
    await button('Approve 1', queue).click();
    await expect(dialog).toContainText('This batch deploys 1 server to production.');
    await button('Cancel').click();
    await expect(items).toHaveCount(1);
  });

  await test.step('the palette, the archive, notifications and insights', async () => {
    await page.keyboard.press('Control+k');
    await page.keyboard.type('harbour');
    await page.getByRole('option', { name: /Harbour/ }).click();
    await button('Pipeline actions').click();
    await page.getByRole('menuitem', { name: 'Archive' }).click();
    await button('Archive', dialog).click();
    await expect(items).toHaveCount(0);
    await sidebar.getByRole('link', { name: 'Board' }).click();
    await button('Archived pipelines').click();
    await page.getByRole('option', { name: /Harbour/ }).click();
    await button('Restore').click();
    await expect(items).toContainText('Promote Harbour');

    await page.getByRole('button', { name: /^Notifications, \d+ unread/ }).click();
    await page.getByRole('menuitem', { name: 'Mark all as read' }).click();
    await expect(button('Notifications')).toBeVisible();
    await sidebar.getByRole('link', { name: 'Insights' }).click();
    await expect(page.getByRole('region', { name: 'Pipelines' })).toContainText('Active1');
    await expectAccessible(page);
  });
});
