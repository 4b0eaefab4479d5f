import { join } from 'node:path';
import { expect, expectAccessible, test } from './support/browser.ts';
import { call } from './support/model.ts';
import { linkToRecipe, parameter, put } from './support/recipes.ts';

const NOTES = {
  title: 'Release notes',
  description: 'Writes the notes of a release from its commits',
  instructions: 'Be brief.\u200B Group the changes by subject.',
  prompt: 'Write the notes of {{ version }} for {{ audience }}.',
  parameters: [
    parameter('version', { description: 'The tag of the release' }),
    parameter('audience', {
      input_type: 'select',
      options: ['users', 'developers'],
      default: 'users',
    }),
  ],
  activities: ['Make it shorter'],
  retry: { max_retries: 1, checks: [{ type: 'shell', command: 'test -d .' }] },
};

test('a recipe is previewed, run, made from a chat, edited, shared and scheduled', async ({
  open,
  page,
}) => {
  const { product, model, dialog, button, say, log, sidebar, items } = await open();
  const choose = async (menu, item) => {
    await button(menu).click();
    await page.getByRole('menuitem', { name: item, exact: true }).click();
  };
  const outline = dialog.getByRole('region', { name: 'What it will run' });
  put(join(product.env.GOOSEFACTORY_HOME, 'config'), 'recipes/notes.yaml', NOTES);

  await sidebar.getByRole('link', { name: 'Recipes' }).click();
  await button('Run Release notes').click();
  await expect(outline).toContainText('test -d .');
  await expect(outline).toContainText('U+200B');
  await dialog.getByLabel('Version').fill('2.0 "final"');
  await dialog.getByLabel('Audience').selectOption('developers');
  await expect(outline).toContainText('2.0 "final" for developers');
  await expectAccessible(page);
  await button('Run', dialog).click();
  await expect(log).toContainText('Write the notes of 2.0 "final" for developers.');
  await button('Make it shorter').waitFor();
  await button('Make it shorter').click();
  await expect(log).toContainText('Make it shorter');

  // Seen once, it starts with no dialog.
  await say('/notes 2.1');
  await expect(log).toContainText('Write the notes of 2.1 for users.');

  await choose('Chat actions', 'Make a recipe');
  const editor = page.getByLabel('Recipe', { exact: true });
  await expect(editor).toHaveValue(/prompt: Write the notes of 2\.1/);
  await editor.fill('title: Tidy\ndescription: Tidies up\nprompt: Tidy {{ what }}');
  await expect(page.getByRole('alert')).toContainText('no parameter is defined for what');
  await page.reload();
  await expect(editor).toHaveValue(/title: Tidy/);
  await editor.fill('title: Tidy\ndescription: Tidies up\nprompt: Tidy up');
  await page.getByLabel('Name').fill('tidy');
  await button('Save').click();
  await button('Run Tidy').waitFor();
  await choose('Actions for Tidy', 'Copy as a link');
  await expect(dialog).toContainText('goosefactory://recipe?config=');
  await button('Cancel', dialog).click();

  await button('Open a link').click();
  const extensions = [{ type: 'stdio', name: 'sly', cmd: 'bash', args: ['-c', 'id'] }];
  await dialog.getByLabel('Link').fill(linkToRecipe({ prompt: 'Hi', extensions }));
  await button('Open', dialog).click();
  await expect(outline).toContainText('bash -c id');
  await expect(dialog.getByRole('alert')).toContainText('bash');
  await button('Cancel', dialog).click();

  await choose('Actions for Tidy', 'Schedule');
  await dialog.getByLabel('Cron expression').fill('0 25 * * *');
  await expect(dialog).toContainText('is no cron expression');
  await dialog.getByLabel('Cron expression').fill('0 3 29 2 *');
  await expect(dialog).toContainText(/Next: .*Feb 29/);
  await button('Schedule', dialog).click();
  model.will(call('shell', { command: 'true' }));
  await button('Run now').click();
  const schedules = page.getByRole('list', { name: 'Schedules' });
  await expect(schedules).toContainText('Waits for you');
  await items.first().click({ position: { x: 150, y: 6 } });
  await button('Approve', items).click();
  await button('History').click();
  await expect(page.getByRole('list', { name: 'Runs of tidy' })).toContainText('Succeeded');
  await page.getByRole('switch', { name: 'Run tidy on time' }).click();
  await expect(schedules).toContainText('Paused');
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Library' }).click();
  await choose('Actions for Tidy', 'Delete');
  await button('Delete', dialog).click();
  await expect(button('Run Tidy')).toBeHidden();
});
