import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { askToRun, expect, queueOf, test } from './support/fixtures.ts';
import { writeScript } from './support/stand-ins.ts';

function chooseInMenu(app, label) {
  return app.evaluate(({ Menu }, label) => {
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
    setImmediate(items.find((item) => item.label === label).click);
  }, label);
}

test('two windows share one queue', async ({ model, startDesktop }) => {
  const { app, page } = await startDesktop();
  const [second] = await Promise.all([app.waitForEvent('window'), chooseInMenu(app, 'New Window')]);
  await askToRun(page, model, 'touch one');
  await expect(queueOf(page)).toContainText('touch one');

  await queueOf(second).getByRole('listitem').click();
  await queueOf(second).getByRole('button', { name: 'Approve', exact: true }).click();
  await expect(queueOf(page).getByRole('listitem')).toHaveCount(0);
});

test('a menu command reaches the window, or a new one if that is closing', async ({
  startDesktop,
}) => {
  const { app, page } = await startDesktop();
  await chooseInMenu(app, 'Command Palette…');
  await expect(page.getByRole('dialog')).toBeVisible();

  const reopened = app.waitForEvent('window');
  await app.evaluate(({ BrowserWindow, Menu }) => {
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
    const settings = items.find(({ label }) => label === 'Settings…');
    const [window] = BrowserWindow.getAllWindows();
    setImmediate(() => window.once('close', () => settings.click()).close());
  });
  await expect(await reopened).toHaveURL(/#\/settings/);
});

test('the page can open a route in a new window, and ask for a folder', async ({
  product,
  startDesktop,
}) => {
  const { app, page } = await startDesktop();
  const opening = app.waitForEvent('window');
  await page.evaluate(() => goosefactory.openWindow('/extensions'));
  await expect(await opening).toHaveURL('app://goosefactory/#/extensions');

  await app.evaluate(({ dialog }) => {
    dialog.showOpenDialog = async (_window, { defaultPath }) => ({ filePaths: [defaultPath] });
  });
  const chosen = await page.evaluate((path) => goosefactory.chooseFolder(path), product.work);
  expect(chosen).toBe(product.work);
});

test('the window comes back where it was, after a kill too', async ({ product, startDesktop }) => {
  const bounds = { x: 40, y: 60, width: 960, height: 640 };
  const first = await startDesktop();
  await first.app.evaluate(({ BrowserWindow }, bounds) => {
    BrowserWindow.getAllWindows()[0].setBounds(bounds);
  }, bounds);
  const file = join(product.env.GOOSEFACTORY_HOME, 'desktop', 'window.json');
  const saved = () => existsSync(file) && JSON.parse(readFileSync(file, 'utf8')).bounds;
  await expect.poll(saved).toEqual(bounds);
  await first.crash();

  const { app } = await startDesktop();
  const shown = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getBounds(),
  );
  expect(shown).toEqual(bounds);
});

test('a backend that dies is started again, and the window carries on', async ({
  model,
  startDesktop,
}) => {
  const { page, backendPid } = await startDesktop();
  await askToRun(page, model, 'touch one');
  await expect(queueOf(page)).toContainText('touch one');
  const killed = backendPid();
  process.kill(killed, 'SIGKILL');
  await expect.poll(() => backendPid() ?? killed).not.toBe(killed);

  await askToRun(page, model, 'touch two');
  await expect(queueOf(page)).toContainText('touch two');
  await expect(queueOf(page).getByRole('listitem')).toHaveCount(2);
});

test('a backend that cannot start says why, and is tried again', async ({
  product,
  startDesktop,
}) => {
  const failing = writeScript(product.root, 'node', 'echo "The disk is full." >&2; exit 1');
  const { page } = await startDesktop({ GOOSEFACTORY_NODE: failing });
  await expect(page.getByText('could not start: The disk is full.').first()).toBeVisible();

  writeScript(product.root, 'node', `exec '${process.execPath}' "$@"`);
  await expect(page.getByRole('textbox', { name: 'Message' })).toBeVisible({ timeout: 30_000 });
});

test('a page that crashes is loaded again', async ({ startDesktop }) => {
  const { app } = await startDesktop();
  const title = await app.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await new Promise((resolve) => webContents.once('render-process-gone', resolve));
    await new Promise((resolve) => webContents.once('did-finish-load', resolve));
    return webContents.executeJavaScript('document.title');
  });
  expect(title).toContain('GooseFactory');
});
