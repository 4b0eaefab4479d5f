import { join } from 'node:path';
import { REPOSITORY } from '../support/product.ts';
import { expect, test } from './support/fixtures.ts';

test('the page has the bridge, and nothing of Node or Electron', async ({ startDesktop }) => {
  const { app, page } = await startDesktop();
  const seen = await page.evaluate(() => ({
    bridge: Object.keys(goosefactory),
    leaked: ['require', 'process', 'Buffer', 'ipcRenderer'].filter((name) => name in window),
    isSecureContext,
  }));
  expect(seen).toEqual({
    bridge: [
      'server',
      'connect',
      'chooseFolder',
      'openWindow',
      'opensGooseLinks',
      'settings',
      'closeQuickPrompt',
      'listServers',
      'inspectServer',
      'addServer',
      'openServer',
      'forgetServer',
      'onCommand',
    ],
    leaked: [],
    isSecureContext: true,
  });
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webSecurity: true,
    webviewTag: false,
  });
});

test('the policy stops inline scripts, frames and other connections', async ({
  model,
  startDesktop,
}) => {
  const { page } = await startDesktop();
  await page.evaluate((url) => {
    window.refused = [];
    addEventListener('securitypolicyviolation', (event) => refused.push(event.effectiveDirective));
    const add = (tag, fields) =>
      document.body.append(Object.assign(document.createElement(tag), fields));
    add('script', { text: 'window.hasRun = true' });
    add('iframe', { src: url });
    fetch(url).catch(() => {});
  }, model.url);

  await expect
    .poll(() => page.evaluate(() => refused.toSorted()))
    .toEqual(['connect-src', 'frame-src', 'script-src-elem']);
  expect(await page.evaluate(() => window.hasRun)).toBeUndefined();
});

test("the window's scheme serves no file outside the window's folder", async ({ startDesktop }) => {
  const { app } = await startDesktop();
  const statusOf = (url) =>
    app.evaluate(async ({ net }, url) => (await net.fetch(url)).status, url);
  expect(await statusOf('app://goosefactory/')).toBe(200);
  expect(await statusOf('app://elsewhere/')).toBe(404);
  for (const up of ['../', '..%2f', '%2e%2e/', '..%5c', '/../']) {
    expect(await statusOf(`app://goosefactory/${up}main/main.js`)).toBe(404);
  }
});

test('the window stays on its page, and only web and mail links open outside', async ({
  model,
  product,
  startDesktop,
}) => {
  const { app, page } = await startDesktop();
  await app.evaluate(({ BrowserWindow, shell }) => {
    globalThis.opened = [];
    globalThis.stopped = [];
    shell.openExternal = async (url) => void opened.push(url);
    const { webContents } = BrowserWindow.getAllWindows()[0];
    webContents.on('will-navigate', (event) => event.defaultPrevented && stopped.push(event.url));
  });

  for (const url of [`${model.url}/`, 'app://goosefactory/other.html']) {
    await page.evaluate((url) => location.assign(url), url);
    await expect.poll(() => app.evaluate(() => stopped)).toContain(url);
  }
  const refused = [
    `file://${product.work}`,
    'app://goosefactory/',
    'other-app://run',
    'about:blank',
  ];
  const allowed = [`${model.url}/`, 'https://docs.invalid/', 'mailto:someone@mail.invalid'];
  await page.evaluate((urls) => urls.forEach((url) => open(url)), [...refused, ...allowed]);

  await expect.poll(() => app.evaluate(() => opened)).toEqual(allowed);
  expect(await page.evaluate(() => location.origin + location.pathname)).toBe(
    'app://goosefactory/',
  );
  expect(app.windows()).toHaveLength(1);
});

test('the bridge answers no other page, and checks its arguments', async ({ startDesktop }) => {
  const { app, page } = await startDesktop();
  const answer = await app.evaluate(
    async ({ BrowserWindow }, preload) => {
      const stranger = new BrowserWindow({ webPreferences: { preload } });
      await stranger.loadURL('data:text/html,A page that is not ours');
      return stranger.webContents.executeJavaScript('goosefactory.connect().catch(String)');
    },
    join(REPOSITORY, 'dist', 'preload', 'preload.cjs'),
  );
  expect(answer).toBe('Error: This page may not use the desktop.');

  for (const route of ['https://docs.invalid/', '', 7]) {
    const opening = page.evaluate((route) => goosefactory.openWindow(route), route);
    await expect(opening).rejects.toThrow(/A route is a path|expected string/);
  }
  await expect(page.evaluate(() => goosefactory.chooseFolder({}))).rejects.toThrow(
    'must be a path',
  );
});

test('the page may write to the clipboard, and has no other permission', async ({
  startDesktop,
}) => {
  const { page } = await startDesktop();
  const names = ['clipboard-write', 'clipboard-read', 'camera', 'microphone', 'geolocation'];
  const states = await page.evaluate(
    (names) =>
      Promise.all(names.map(async (name) => (await navigator.permissions.query({ name })).state)),
    names,
  );
  expect(states).toEqual(['granted', 'denied', 'denied', 'denied', 'denied']);
  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
});
