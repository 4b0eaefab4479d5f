import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVERYTHING, expect, expectAccessible, test } from './support/browser.ts';
import { startOAuthServer } from './support/mcp/oauth-server.ts';
import { FILESYSTEM_SERVER } from './support/product.ts';

async function openPage(open, page, config) {
  const app = await open({ config });
  const main = page.getByRole('main');
  await app.sidebar.getByRole('link', { name: 'Extensions' }).click();
  return {
    ...app,
    main,
    row: (name) => main.getByRole('listitem').filter({ has: page.getByRole('link', { name }) }),
    file: () => readFileSync(join(app.product.env.GOOSEFACTORY_HOME, 'config/config.yaml'), 'utf8'),
    async fillIn(name, target) {
      await app.button('Add extension').click();
      await app.dialog.getByLabel('Name', { exact: true }).fill(name);
      await app.dialog.getByLabel('Command or address').fill(target);
    },
  };
}

test('a pasted command is added, tested, edited, turned off and removed', async ({
  open,
  page,
}) => {
  const { main, dialog, button, row, file, fillIn, product } = await openPage(
    open,
    page,
    '# Mine\n',
  );
  const folder = join(product.work, 'My Files');
  mkdirSync(folder);
  const command = `"${process.execPath}" "${FILESYSTEM_SERVER}" "${folder}`;
  await fillIn('Files', command);
  await button('Add a variable').click();
  await dialog.getByLabel('Name of variable 1').fill('TOKEN');
  await dialog.getByLabel('Value of variable 1').fill('a-secret-value');
  await button('Add', dialog).click();
  await expect(dialog.getByRole('alert')).toContainText('never closed');
  await expectAccessible(page);
  await dialog.getByLabel('Command or address').fill(`${command}"`);
  await button('Add', dialog).click();

  await expect(main.getByText('read_text_file', { exact: true })).toBeVisible();
  await expect(main).toContainText(/Running\d+ tools · [\d.]+K tokens/);
  await expectAccessible(page);
  await main.getByRole('tab', { name: 'Log' }).click();
  await expect(main.getByRole('tabpanel')).toContainText('running on stdio');
  expect(file()).toContain(`- ${folder}\n`);
  expect(file()).not.toContain('a-secret-value');

  await button('Edit').click();
  await expect(dialog.getByLabel('Value of variable 1')).toHaveValue('');
  await dialog.getByLabel('Name', { exact: true }).fill('My <b>files</b>');
  await button('Save', dialog).click();
  await expect(main.getByRole('heading', { name: 'My <b>files</b>' })).toBeVisible();
  await main.getByRole('switch').click();
  await expect(main.getByText('Off', { exact: true })).toBeVisible();
  await button('Test').click();
  await expect(page.getByText(/works, and offers \d+ tools/)).toBeVisible();

  await button('More', main).click();
  await page.getByRole('menuitem', { name: 'Remove' }).click();
  await button('Remove', dialog).click();
  await expect(row('Developer')).toBeVisible();
  await expect(row('files')).toHaveCount(0);
  expect(file()).toContain('# Mine');
});

test('a failure shows its cause and its log, and an outside edit shows up', async ({
  open,
  page,
}) => {
  const args = ['-c', 'echo Connecting >&2; echo "Error: no database" >&2; exit 2'];
  const extensions = { ledger: { cmd: 'sh', args }, old: { type: 'inline_python' } };
  const { main, row, product } = await openPage(open, page, { extensions });
  await expect(row('ledger')).toContainText('exited with code 2: Error: no database');
  await expect(row('old')).toContainText('Cannot be used');
  await expectAccessible(page);
  await row('ledger').click();
  await expect(main.getByRole('tabpanel')).toContainText('Connecting');

  product.writeConfig({ extensions: { ledger: { ...EVERYTHING, name: 'ledger' } } });
  await expect(main.getByText('Running', { exact: true })).toBeVisible();
  product.writeConfig('extensions: [');
  await expect(main).toContainText('config.yaml cannot be read');
});

test('after a sign-in, a resource is viewed and a prompt becomes a message', async ({
  open,
  page,
}) => {
  using server = await startOAuthServer();
  const { main, dialog, button, box, fillIn } = await openPage(open, page);
  await fillIn('Notes', server.uri);
  await button('Add', dialog).click();
  const opening = page.context().waitForEvent('page');
  await button('Sign in').click();
  const tab = await opening;
  await expect(tab.getByRole('heading')).toHaveText('You are signed in');
  await tab.close();

  await main.getByRole('tab', { name: 'Resources' }).click();
  await button('View').click();
  await expect(dialog).toContainText('Feed the geese.');
  await page.keyboard.press('Escape');
  await main.getByRole('tab', { name: 'Prompts' }).click();
  await button('Use in a chat').click();
  await dialog.getByRole('textbox').fill('Ada');
  await button('Write the message').click();
  await expect(box).toHaveValue('Hello, Ada.');

  await page.goBack();
  await button('More', main).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(button('Sign in')).toBeVisible();
  expect(server.seen.refusals).toEqual([]);
});
