import { _electron, test as base, expect } from '@playwright/test';
import { findTestElectron } from '../../../scripts/lib/test-electron.mjs';
import { call, startModel } from '../../support/model.ts';
import { createProduct, REPOSITORY } from '../../support/product.ts';
import { descendantsOf, stillRunning } from './processes.ts';

const { DISPLAY, WAYLAND_DISPLAY, XAUTHORITY, XDG_RUNTIME_DIR } = process.env;

export const ELECTRON = findTestElectron();
/** The display, but not the desktop's bus: a test leaves nothing in anyone's tray. */
export const DISPLAY_ENV = {
  DISPLAY,
  WAYLAND_DISPLAY,
  XAUTHORITY,
  XDG_RUNTIME_DIR,
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
};
const FLAGS = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost',
  '--disable-gpu',
];

export const queueOf = (page) => page.getByRole('complementary', { name: 'Decisions' });

/** Calls the API as the window does. */
export function callApi(page, method, path, body?) {
  return page.evaluate(
    async ([method, path, body]) => {
      const { url, token } = await goosefactory.connect();
      const headers = { authorization: `Bearer ${token}` };
      const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
      const { data, error } = await response.json();
      if (error) throw new Error(error.message);
      return data;
    },
    [method, path, body],
  );
}

/** Starts a chat whose model asks to run a command, once `when` has resolved. */
export async function askToRun(page, model, command, when?) {
  model.will(async () => (await when, call('shell', { command })));
  const chat = await callApi(page, 'POST', '/v1/chats', { mode: 'approve' });
  await callApi(page, 'POST', `/v1/chats/${chat.id}/messages`, { text: 'Please run it.' });
}

export function closeWindow(app) {
  return app.evaluate(async ({ BrowserWindow }) => {
    // The inspector can run this in the middle of the app's own code.
    await new Promise(setImmediate);
    const [window] = BrowserWindow.getAllWindows();
    await new Promise((resolve) => window.once('closed', () => setImmediate(resolve)).close());
  });
}

async function launch(product, env, args) {
  if (!ELECTRON) throw new Error('There is no Electron for the tests yet. Run: npm test');
  const app = await _electron.launch({
    executablePath: ELECTRON,
    args: [REPOSITORY, ...FLAGS, ...args],
    cwd: product.work,
    env: { ...product.env, ...DISPLAY_ENV, GOOSEFACTORY_NODE: process.execPath, ...env },
  });
  const main = app.process();
  const processes = () => descendantsOf(main.pid);
  const backendPid = () => processes().find(({ command }) => command.includes(' --desktop'))?.pid;

  /** Also waits for all that the app started, which must follow by itself. */
  async function endBy(ending) {
    if (main.exitCode !== null || main.signalCode !== null) return;
    const started = [{ pid: main.pid }, ...processes()];
    await ending();
    await expect.poll(() => stillRunning(started)).toEqual([]);
  }

  return {
    app,
    backendPid,
    quit: () => endBy(() => app.close()),
    /** Neither the main process nor the backend gets to clean up. */
    crash: () =>
      endBy(() => [backendPid(), main.pid].forEach((pid) => pid && process.kill(pid, 'SIGKILL'))),
  };
}

export const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it.
  async model({}, use) {
    const model = await startModel();
    await use(model);
    model.close();
  },
  async product({ model }, use) {
    const product = createProduct(model.env);
    await use(product);
    await product.close();
  },
  /** Starts the app on the product's home, as often as a test likes. */
  async startDesktop({ product }, use) {
    const launched = [];
    await use(async (env = {}, args = []) => {
      const desktop = await launch(product, env, args);
      launched.push(desktop);
      const page = await desktop.app.firstWindow();
      await page.waitForURL('app://goosefactory/**');
      return { ...desktop, page };
    });
    for (const desktop of launched) await desktop.quit();
  },
});

export { expect };
