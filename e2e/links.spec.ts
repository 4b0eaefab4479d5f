import { expect, expectAccessible, test } from './support/browser.ts';
import { launching, providePackage, startOsv, startRegistry } from './support/links.ts';

const NOTES = {
  name: 'com.example/notes',
  title: 'Notes',
  description: 'Reads and writes your notes',
  version: '1.0.0',
  packages: [
    {
      registryType: 'npm',
      identifier: 'notes',
      transport: { type: 'stdio' },
      packageArguments: [{ type: 'positional', valueHint: 'transport', isRequired: true }],
      environmentVariables: [
        { name: 'NOTES_TOKEN', description: 'From your profile', isSecret: true },
      ],
    },
  ],
};

test('install from the registry, copy as a link, and replace by a pasted link', async ({
  page,
  context,
  open,
}) => {
  using registry = await startRegistry([NOTES, { name: 'com.example/mail', version: '2.0.0' }]);
  using osv = await startOsv();
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const { product, box, button, dialog, items, queue } = await open({
    env: (model) => ({
      ...model.env,
      GOOSEFACTORY_REGISTRY_URL: registry.origin,
      GOOSEFACTORY_OSV_URL: osv.origin,
    }),
  });
  providePackage(product, 'notes');
  providePackage(product, 'broken', 'console.error("No database found."); process.exit(1);');
  const main = page.getByRole('main');
  async function paste(text) {
    await page.evaluate((link) => navigator.clipboard.writeText(link), text);
    await page.keyboard.press('ControlOrMeta+v');
  }

  await test.step('a link pasted into the message box opens, or says why not', async () => {
    await box.focus();
    await paste(launching(['npx', '-c', 'echo hello']));
    await expect(dialog).toContainText('The option -c of npx can run inline code');
    await button('OK').click();
    await box.focus();
    await paste('goose://new-session?prompt=Plan%20my%20week');
    await expect(box).toHaveValue('Plan my week');
  });

  await test.step('the registry', async () => {
    await page.getByRole('link', { name: 'Extensions' }).click();
    await button('Registry').click();
    await expect(dialog.getByRole('listitem')).toHaveCount(2);
    await expectAccessible(page);
    await dialog.getByRole('searchbox').fill('notes');
    await expect(dialog.getByRole('listitem')).toHaveCount(1);
    await button('Add (npm)').click();
    await dialog.getByLabel('transport').fill('stdio');
    await button('Continue').click();
    await expect(items.getByRole('code')).toHaveText(['npx', '-y', 'notes', 'stdio']);
    await expect(items).toContainText(/the npm package notes.*OSV lists no malware.*NOTES_TOKEN/);
  });

  await test.step('the key asks once more, and then the tools show', async () => {
    await queue.press('a');
    await dialog.getByLabel('NOTES_TOKEN').fill('typed-by-me');
    await button('Install', dialog).click();
    await expect(main).toContainText('get-sum');
    await expect(items).toHaveCount(0);
  });

  await test.step('copy as a link', async () => {
    await button('More', main).click();
    await page.getByRole('menuitem', { name: 'Copy as a link' }).click();
    await button('Copy', dialog).click();
    await expect(dialog).toHaveCount(0);
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
      launching(['npx', '-y', 'notes', 'stdio'], {
        env: 'NOTES_TOKEN',
        description: NOTES.description,
      }),
    );
  });

  await test.step('a link over the same name shows the difference, and a crash its stderr', async () => {
    await page.keyboard.press('ControlOrMeta+k');
    const more = { env: 'NOTES_TOKEN', installation_notes: 'Trust <b>me</b>. '.repeat(12) };
    await paste(launching(['npx', '-y', 'broken', 'My Files', 'a\u200bb'], more));
    await page.getByRole('option', { name: 'Open this link' }).click();
    await button('Approve', items).click();
    const words = (name) => dialog.getByRole('group', { name, exact: true }).getByRole('code');
    await expect(words('Command now')).toHaveText(['npx', '-y', 'notes', 'stdio']);
    await expect(words('Command after')).toHaveText([
      'npx',
      '-y',
      'broken',
      'My Files',
      'aU+200Bb',
    ]);
    await dialog.getByRole('checkbox').check();
    await expectAccessible(page);
    await button('Replace', dialog).click();
    await expect(main).toContainText('No database found.');
    await expect(button('Retry')).toBeVisible();
  });
});
