import { partsOf } from '../support/browser.ts';
import { call, MODEL_KEY } from '../support/model.ts';
import { callApi, expect, test } from './support/fixtures.ts';

const WORKED = { timeout: 60_000 };
const OVERLAY = 'tools:\n  listBooks:\n    name: find_books\n';

test('the example goes through a rejection and three approvals into a chat', async ({
  model,
  startDesktop,
}) => {
  test.setTimeout(240_000);
  const noModel = Object.fromEntries(Object.keys(model.env).map((name) => [name, undefined]));
  const { page } = await startDesktop({ ...noModel, GOOSEFACTORY_BROWSER: 'off' });
  const { button, dialog, items, log, select } = partsOf(page);
  const main = page.getByRole('main');
  async function answer(title, key) {
    await expect(items).toContainText([title], WORKED);
    await select(title);
    await page.keyboard.press(key);
  }

  await test.step('with no model, it is built and rejected', async () => {
    await page.getByRole('link', { name: 'Board' }).click();
    await button('Run the example').click();
    await answer('Review Bookshop', 'r');
    await dialog.getByLabel('Reason').fill('The names could be plainer.');
    await dialog.getByLabel('Requested changes').fill('Call it find_books');
    await button('Reject', dialog).click();
  });

  await test.step('the overlay is changed, and the diff shows it', async () => {
    await expect(items).toContainText(['Call it find_books'], WORKED);
    await button('Change…', await select('Rework Bookshop')).click();
    await page.getByRole('menuitem', { name: 'Edit the overlay' }).click();
    await dialog.getByLabel('overlay.yaml').fill(OVERLAY);
    await button('Save and rebuild').click();
    await answer('Review Bookshop', 'Enter');
    const panel = page.getByRole('region', { name: 'Task details' });
    await panel.getByRole('tab', { name: 'Diff' }).click();
    await panel.getByRole('button', { name: /^TOOLS\.md/ }).click();
    await expect(panel).toContainText('find_books');
    await button('Close details').click();
  });

  await test.step('three approvals', async () => {
    await answer('Review Bookshop', 'a');
    await answer('Promote Bookshop to production', 'a');
    await button('Approve and deploy').click();
    await answer('Publish Bookshop', 'a');
    const published = main.getByRole('region', { name: 'Published' });
    await expect(published).toContainText('Done', WORKED);
  });

  await test.step('a model is set, and a chat calls production', async () => {
    await page.getByRole('link', { name: 'New chat' }).first().click();
    await button('OpenAI').click();
    await page.getByLabel('API key').fill(MODEL_KEY);
    await page.getByLabel('Host', { exact: true }).fill(model.url);
    await button('Test the connection').click();
    await button('Use this model').click();

    await page.getByRole('link', { name: 'Servers' }).click();
    await main.getByRole('link', { name: 'Bookshop' }).click();
    await button('Use in chat').click();
    model.will(call('find_books'), 'These are in stock.');
    await page
      .getByRole('group', { name: 'Starter questions' })
      .getByRole('button')
      .first()
      .click();
    await expect(log).toContainText('These are in stock.', WORKED);
    await log
      .getByRole('group', { name: /find_books/ })
      .getByRole('button')
      .first()
      .click();
    await expect(log).toContainText('Middlemarch');
  });

  expect(model.toolResults()).toEqual([expect.stringContaining('Middlemarch')]);
  const server = () => callApi(page, 'GET', '/v1/servers/bookshop');
  await expect
    .poll(async () => (await server()).tools)
    .toMatchObject([{ target: 'production', tool: 'find_books', calls: 1, errors: 0 }]);
  expect((await server()).history.map(({ target }) => target)).toEqual(['production', 'staging']);
});
