import { globSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gate, partsOf } from '../support/browser.ts';
import { call } from '../support/model.ts';
import { createProduct } from '../support/product.ts';
import { callApi, expect, test } from './support/fixtures.ts';

test('the quick prompt starts a chat, and the computer stays awake until it is done', async ({
  model,
  startDesktop,
}) => {
  const { app, page } = await startDesktop();
  const { box, log } = partsOf(page);
  await box.waitFor();
  const keys = 'CommandOrControl+Alt+Shift+G';
  expect(await app.evaluate(({ globalShortcut }, k) => globalShortcut.isRegistered(k), keys)).toBe(
    true,
  );
  const isHeldAwake = () =>
    app.evaluate(({ powerSaveBlocker }) => [0, 1, 2].some((id) => powerSaveBlocker.isStarted(id)));
  expect(await isHeldAwake()).toBe(false);

  const thinking = gate();
  model.will(async () => (await thinking, 'High tide is at noon.'));
  const opened = app.waitForEvent('window');
  await app.evaluate(({ Menu }) =>
    Menu.getApplicationMenu().getMenuItemById('quick-prompt').click(),
  );
  const prompt = await opened;
  await prompt.getByLabel('Message').fill('When is high tide?');
  await prompt.keyboard.down('Enter');
  await expect(log).toContainText('When is high tide?');
  await expect.poll(isHeldAwake).toBe(true);
  thinking.open();
  await expect(log).toContainText('High tide is at noon.');
  await expect.poll(isHeldAwake).toBe(false);
  expect(prompt.isClosed()).toBe(true);
});

test('a remote backend is confirmed once, remembered, and refused when its certificate changes', async ({
  model,
  startDesktop,
}) => {
  const remote = createProduct(model.env);
  try {
    const server = await remote.serve({ args: [] });
    const first = await startDesktop();
    const { button, dialog, box } = partsOf(first.page);
    await box.waitFor();
    await first.page.evaluate(() => (location.hash = '#/settings/general'));
    await button('Manage…').click();
    await dialog.getByLabel('Add a backend').fill(`127.0.0.1:${server.port}`);
    await button('Continue').click();
    await expect(dialog).toContainText(server.fingerprint);
    await dialog.getByLabel('API key').fill('gfk_wrong');
    await button('It matches: connect').click();
    await expect(dialog.getByRole('alert')).toContainText('refused');
    await dialog.getByLabel('API key').fill(server.api.key);
    const opened = first.app.waitForEvent('window');
    await button('It matches: connect').click();

    const there = partsOf(await opened);
    model.will(call('shell', { command: 'echo from-afar' }), 'It ran there.');
    await there.say('Run it.');
    await there.button('Approve', there.log).click();
    await expect(there.log).toContainText('It ran there.');
    expect(await callApi(first.page, 'GET', '/v1/chats')).toEqual([]);
    await first.page.close();
    await first.quit();

    const { page } = await startDesktop();
    await expect(partsOf(page).button(`Backend: 127.0.0.1:${server.port}`)).toBeVisible();
    await expect(partsOf(page).sidebar.getByRole('link', { name: 'Run it' })).toBeVisible();
    await server.stop();
    for (const file of globSync('**/tls.pem', { cwd: remote.root }))
      rmSync(join(remote.root, file));
    const renewed = await remote.serve({ args: [], port: server.port });
    expect(renewed.fingerprint).not.toBe(server.fingerprint);
    await expect(page.getByText('shows another certificate')).toBeVisible();
  } finally {
    await remote.close();
  }
});
