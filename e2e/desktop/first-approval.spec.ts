import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { call, MODEL_KEY, MODEL_NAME } from '../support/model.ts';
import { FILESYSTEM_SERVER } from '../support/product.ts';
import { expect, queueOf, test } from './support/fixtures.ts';

test('pick a model, add a server, ask, crash, and approve after the restart', async ({
  model,
  product,
  startDesktop,
}) => {
  const noModel = Object.fromEntries(Object.keys(model.env).map((name) => [name, undefined]));
  const note = join(product.work, 'shopping.txt');
  const first = await startDesktop(noModel);
  let { page } = first;

  await test.step('pick a model', async () => {
    await page.getByRole('button', { name: 'OpenAI', exact: true }).click();
    await page.getByLabel('API key').fill(MODEL_KEY);
    await page.getByLabel('Host', { exact: true }).fill(model.url);
    await page.getByRole('button', { name: 'Test the connection' }).click();
    await page.getByRole('combobox', { name: 'Model' }).selectOption(`${MODEL_NAME}-mini`);
    await page.getByRole('button', { name: 'Use this model' }).click();
  });

  await test.step('add the filesystem server', async () => {
    await page.getByRole('link', { name: 'Extensions' }).click();
    await page.getByRole('button', { name: 'Add extension' }).first().click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Name', { exact: true }).fill('files');
    const command = `node "${FILESYSTEM_SERVER}" "${product.work}"`;
    await dialog.getByLabel('Command or address').fill(command);
    await dialog.getByRole('button', { name: 'Add', exact: true }).click();
    await expect(page.getByRole('main')).toContainText('write_file');
  });

  await test.step('ask, and the write waits', async () => {
    model.will(
      call('write_file', { path: note, content: 'Oats and barley' }),
      'The list is saved.',
    );
    await page.getByRole('link', { name: 'New chat' }).first().click();
    await page.getByRole('textbox', { name: 'Message' }).fill('Save my shopping list.');
    await page.keyboard.press('Enter');
    await expect(queueOf(page).getByRole('listitem')).toContainText('shopping.txt');
  });

  const waiting = await product.runJson(['queue', 'list']);
  await first.crash();
  ({ page } = await startDesktop(noModel));

  await test.step('the same approval is there, and the chat carries on', async () => {
    const item = queueOf(page).getByRole('listitem');
    await expect(item).toContainText('shopping.txt');
    expect(await product.runJson(['queue', 'list'])).toEqual(waiting);
    expect(existsSync(note)).toBe(false);

    await page
      .getByRole('link', { name: /Save my shopping list/ })
      .first()
      .click();
    await item.click();
    await item.getByRole('button', { name: 'Approve', exact: true }).click();
    await expect(page.getByRole('log', { name: 'Conversation' })).toContainText(
      'The list is saved.',
    );
    await expect(item).toHaveCount(0);
  });

  expect(readFileSync(note, 'utf8')).toBe('Oats and barley');
  expect(model.requests.map((request) => request.model)).toEqual(
    Array(2).fill(`${MODEL_NAME}-mini`),
  );
  expect(model.toolResults()).toEqual([expect.stringContaining('Successfully wrote')]);
});
