import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, expectAccessible, test } from './support/browser.ts';
import { call } from './support/model.ts';
import { REPOSITORY } from './support/product.ts';
import { FIX, makeRepository, PROFILE } from './support/repository.ts';

test('a Goose user moves in, and has a chat verify its work', async ({ open, page }) => {
  const { button, dialog, log, model, product, say, select, server, sidebar } = await open({
    env: ({ url }) => ({ OPENAI_HOST: url }),
  });
  const fixture = join(REPOSITORY, 'e2e/fixtures/goose-home');
  cpSync(join(fixture, 'config'), join(product.root, '.config/goose'), { recursive: true });
  cpSync(join(fixture, 'data'), join(product.root, '.local/share/goose'), { recursive: true });
  await page.reload();
  const offer = page.getByRole('region', { name: 'Goose was found' });
  await button('Preview', offer).click();
  await expect(dialog).toContainText('As in Goose, tools run without asking.');
  await expect(dialog.getByRole('region', { name: 'Left behind' })).toContainText('TELEMETRY');
  await expectAccessible(page);
  await button('Import', dialog).click();
  await button('Done', dialog).click();
  await expect(offer).toBeHidden();
  await sidebar.getByRole('link', { name: 'birds' }).click();
  await expect(log).toContainText('It is a heron.');

  const careful = `${PROFILE.replace('ns: 0', 'ns: 1')}risk: medium`;
  makeRepository(product.work, { files: { '.goosefactory/profiles/careful.yaml': careful } });
  const chatId = page.url().split('/').at(-1);
  await server.api.patch(`/v1/chats/${chatId}`, { cwd: product.work });
  await expect(button('Folder: ~/work')).toBeVisible();
  await page.getByRole('button', { name: /^Verify before done/ }).click();
  await expect(page.getByRole('menuitemradio', { name: /finds no tests/ }).first()).toBeDisabled();
  await page.getByRole('menuitemradio', { name: /^Careful/ }).click();
  await expect(button('Verify before done: Careful')).toBeVisible();
  model.will('Done.', call('shell', { command: FIX }), 'It subtracted, and now it adds.');
  await say('Fix the sum');
  await expect(log).toContainText('Verification sent the model back to work');
  await expect(log).toContainText('needs your review');

  await select('Accept this work? Fix the sum');
  await page.keyboard.press('Enter');
  const panel = page.getByRole('region', { name: 'Task details' });
  await panel.getByRole('tab', { name: 'Overview' }).click();
  await expect(panel.getByRole('group', { name: 'Checks' })).toContainText('2 + 3 gave 5');
  await expect(panel.getByRole('group', { name: 'Changes' })).toContainText('echo $(($1 + $2))');
  await expectAccessible(page);
  await button('Approve', panel).click();
  await expect(log).toContainText('Accepted in review.', { timeout: 15_000 });

  await page.getByRole('link', { name: 'Settings' }).click();
  await page.getByRole('tab', { name: 'General' }).click();
  await button('Import from Goose').click();
  await expect(dialog).toContainText('There is nothing new to bring.');
});
