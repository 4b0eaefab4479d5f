// The window in a real browser, on a real backend with a scripted model.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { startModel } from './model.ts';
import { createProduct, REPOSITORY } from './product.ts';

export { expect };

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome'];
const ON_A_MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

/** `CHROMIUM` names the browser. Failing that it is found on PATH, or is Playwright's own. */
export const LAUNCH_OPTIONS = {
  executablePath:
    process.env.CHROMIUM ??
    [
      ...BROWSERS.flatMap((name) => process.env.PATH.split(delimiter).map((at) => join(at, name))),
      ON_A_MAC,
    ].find((path) => existsSync(path)),
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-quic',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost',
  ],
};

/** The entry of `config.yaml` for MCP's reference server. */
export const EVERYTHING = {
  name: 'everything',
  type: 'stdio',
  enabled: true,
  cmd: process.execPath,
  args: [join(REPOSITORY, 'node_modules/@modelcontextprotocol/server-everything/dist/index.js')],
};

/** The parts of the window, by the names that a person knows them by. */
export function partsOf(page) {
  const box = page.getByRole('textbox', { name: 'Message', exact: true });
  const log = page.getByRole('log', { name: 'Conversation' });
  const queue = page.getByRole('complementary', { name: 'Decisions' });
  return {
    box,
    log,
    queue,
    items: queue.getByRole('listitem'),
    sidebar: page.getByRole('navigation', { name: 'Sidebar' }),
    dialog: page.getByRole('dialog'),
    button: (name, within = page) => within.getByRole('button', { name, exact: true }),
    card: (toolId) => log.getByRole('group', { name: `Call of ${toolId}` }),
    async say(text) {
      await box.fill(text);
      await box.press('Enter');
    },
    /** Clicks an item of the queue, clear of its controls. */
    async select(text) {
      const item = queue.getByRole('listitem').filter({ hasText: text });
      await item.click({ position: { x: 150, y: 6 } });
      return item;
    },
  };
}

/** Fails on whatever axe calls serious, in either theme. */
export async function expectAccessible(page) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const axe = new AxeBuilder({ page }).setLegacyMode();
    const { violations } = await (
      colorScheme === 'dark' ? axe.withRules('color-contrast') : axe
    ).analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`));
    expect(serious).toEqual([]);
  }
}

/** A promise that holds a scripted reply until `open()` is called. */
export function gate() {
  const { promise, resolve } = Promise.withResolvers();
  return Object.assign(promise, { open: resolve });
}

export const test = base.extend({
  launchOptions: [LAUNCH_OPTIONS, { scope: 'worker' }],
  viewport: { width: 1440, height: 900 },
  contextOptions: { reducedMotion: 'reduce' },

  /** `open({ env, config })` starts the product and signs in. `env` replaces the model's own. */
  async open({ page }, use) {
    const model = await startModel();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    let product;
    await use(async ({ env = () => model.env, config } = {}) => {
      product = createProduct(env(model));
      if (config) product.writeConfig(config);
      const app = {
        ...partsOf(page),
        model,
        product,
        server: await product.serve(),
        /** On the same port, so that the open window finds it. */
        async restart() {
          await app.server.stop('SIGKILL');
          app.server = await product.serve({ port: app.server.port });
        },
      };
      await page.goto(app.server.openUrl);
      await app.box.waitFor();
      return app;
    });
    await product?.close();
    model.close();
    expect([...faults, ...model.refusals]).toEqual([]);
  },
});
