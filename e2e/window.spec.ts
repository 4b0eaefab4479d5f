import { expect, expectAccessible, partsOf, test } from './support/browser.ts';
import { call } from './support/model.ts';

test('a link signs in once, and a reload keeps the place', async ({ open, page, browser }) => {
  const app = await open();
  const { log, say, server } = app;
  await say('Hello');
  await expect(log).toContainText('Done.');
  await page.reload();
  await expect(log).toContainText('Done.');

  const stranger = await (await browser.newContext()).newPage();
  await stranger.goto(server.openUrl);
  await expect(stranger.getByText('Sign in to GooseFactory')).toBeVisible();
  await expect(partsOf(stranger).queue).toBeHidden();
  await expectAccessible(stranger);

  // On the same port, the new link changes only the address's fragment.
  await app.restart();
  await stranger.goto(app.server.openUrl);
  await expect(partsOf(stranger).sidebar).toContainText('Hello');
  expect(stranger.url()).not.toContain('code=');
  await stranger.context().close();
});

test('with the backend gone nothing typed is lost, and the window catches up', async ({
  open,
  page,
}) => {
  const app = await open();
  app.model.will(call('shell', { command: 'echo hi' }));
  await app.say('Greet');
  await expect(app.items).toHaveCount(1);
  await app.server.stop('SIGKILL');
  await expect(page.getByText('Reconnecting')).toBeVisible();
  await app.say('Still there?');
  await expect(page.getByRole('alert')).toContainText('Not sent');
  await expect(app.box).toHaveValue('Still there?');

  const [task] = await app.product.runJson(['queue', 'list']);
  await app.product.runJson(['queue', 'approve', task.id]);
  await app.restart();
  await expect(app.log).toContainText('Done.');
  await expect(app.items).toHaveCount(0);
  await expect(page.getByText('Reconnecting')).toBeHidden();
  await app.box.press('Enter');
  await expect(app.log.getByText('Still there?')).toHaveCount(1);
});

test('panes resize, collapse and remember, and fit 900 by 600', async ({ open, page }) => {
  const { box, button, items, model, queue, say, server } = await open();
  const widthOfQueue = async () => (await queue.boundingBox()).width;
  model.will(call('shell', { command: 'echo hi' }));
  await say('Greet');
  await expect(items).toHaveCount(1);
  const before = await widthOfQueue();
  await page.getByRole('separator', { name: 'Resize the queue' }).press('ArrowLeft');
  await button('Collapse the sidebar').click();
  await page.reload();
  await expect.poll(widthOfQueue).toBe(before + 16);
  await button('Expand the sidebar').click();
  await button('Collapse the queue').click();
  await expect(queue).toContainText('1 waiting');

  await page.setViewportSize({ width: 900, height: 600 });
  const [task] = await server.api.get('/v1/tasks');
  await page.goto(`${server.url}/#/task/${task.id}`);
  const details = page.getByRole('region', { name: 'Task details' });
  await expect(button('Approve', details)).toBeInViewport({ ratio: 1 });
  await expect(button('Reject', queue)).toBeInViewport({ ratio: 1 });
  await expect(queue).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(box).toBeInViewport({ ratio: 1 });
});

test('settings are reached from the keyboard, and a denied tool does not run', async ({
  open,
  page,
}) => {
  const { card, dialog, model, say } = await open();
  await page.keyboard.press('ControlOrMeta+j');
  await page.keyboard.press('?');
  await expect(dialog).toContainText('Approve the batch');
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await page.keyboard.press('ControlOrMeta+k');
  await dialog.getByRole('combobox').fill('permissions');
  await page.keyboard.press('Enter');

  await page.getByLabel('Default mode').selectOption('auto');
  await page
    .getByRole('radiogroup', { name: 'Permission for shell', exact: true })
    .getByLabel('Deny')
    .click();
  await expectAccessible(page);
  await page.getByRole('tab', { name: 'General' }).click();
  await page.getByLabel('Turn limit').fill('1');
  await page.getByLabel('Dark').click();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await expectAccessible(page);

  await page.keyboard.press('ControlOrMeta+Shift+o');
  await expect(page.getByRole('button', { name: 'Mode: Auto' })).toBeVisible();
  model.will(call('shell', { command: 'echo hi' }));
  await say('Greet');
  await card('shell')
    .getByRole('button', { name: /Rejected|Failed/ })
    .click();
  await expect(card('shell')).toContainText('denied');
  await expect(page.getByRole('button', { name: 'Continue' })).toBeVisible();
});
