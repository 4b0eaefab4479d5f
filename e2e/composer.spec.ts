import { expect, expectAccessible, test } from './support/browser.ts';
import { textOf } from './support/model.ts';
import { writeFiles } from './support/repository.ts';

test('a file is mentioned by keys, and the chat is shared by link and opened again', async ({
  context,
  open,
  page,
}) => {
  const { box, button, dialog, log, model, product, server, sidebar } = await open();
  writeFiles(product.work, { 'docs/tides.md': 'Noon', '.env.tides': 'SECRET=1' });
  const { id } = await server.api.post('/v1/chats', { cwd: product.work, title: 'Tides' });
  await page.goto(`${server.url}/#/chat/${id}`);
  await button('Folder: ~/work').waitFor();
  await box.pressSequentially('Read @tides');
  await expect(page.getByRole('option')).toHaveText([/tides\.md/]);
  await box.press('Enter');
  model.will('High tide is at noon.');
  await box.press('Enter');
  await expect(log).toContainText('High tide is at noon.');
  expect(textOf(model.requests[0].messages.at(-1))).toContain('docs/tides.md');

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await button('Chat actions').click();
  await page.getByRole('menuitem', { name: 'Share' }).click();
  await button('Copy the link').click();
  await page.getByText('The link is copied.').waitFor();
  await expectAccessible(page);
  await button('Close', dialog).click();
  await page.keyboard.press('Control+k');
  await page.keyboard.type('Open a shared chat');
  await page.keyboard.press('Enter');
  await dialog.getByLabel('Link').fill(await page.evaluate(() => navigator.clipboard.readText()));
  await page.keyboard.press('Enter');
  await button('Add the chat').click();
  await expect(page).not.toHaveURL(new RegExp(id));
  await expect(log).toContainText('High tide is at noon.');
  await expect(sidebar.getByRole('link', { name: 'Tides' })).toHaveCount(2);
});
