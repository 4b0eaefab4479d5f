// The official example apps, each from its real server.
import { join } from 'node:path';
import { appIn } from './support/apps.ts';
import { expect, test } from './support/browser.ts';
import { call } from './support/model.ts';
import { REPOSITORY } from './support/product.ts';

async function asksForTheTime(app) {
  const time = app.locator('code');
  await expect(time).toContainText(/^\d{4}-/);
  const first = await time.textContent();
  await app.getByRole('button', { name: 'Get Server Time' }).click();
  await expect(time).not.toHaveText(first);
  await expect(time).toContainText(/^\d{4}-/);
}

async function goesFullScreen(app, page) {
  await app.locator('canvas').hover();
  await app.getByRole('button', { name: 'Toggle fullscreen' }).click();
  await expect(page.getByRole('region', { name: 'Full-screen app' })).toBeVisible();
}

const EXAMPLES = {
  'basic-vanillajs': ['get-time', asksForTheTime],
  'basic-react': ['get-time', asksForTheTime],
  'budget-allocator': [
    'get-budget-data',
    async (app) => {
      const slider = app.getByRole('slider').first();
      await expect(slider).toHaveValue('25');
      await slider.click();
      await expect(app.getByRole('contentinfo')).not.toContainText('$100,000 / $100,000');
    },
  ],
  'cohort-heatmap': [
    'get-cohort-data',
    async (app) => {
      await app.getByText('100', { exact: true }).first().click();
      await expect(app.getByText(/Retention:/)).toBeVisible();
    },
  ],
  'customer-segmentation': [
    'get-customer-data',
    async (app) => {
      const segment = app.locator('.legend-item', { hasText: 'Enterprise' });
      await segment.click();
      await expect(segment).toHaveClass(/hidden/);
    },
  ],
  'scenario-modeler': [
    'get-scenario-data',
    async (app) => {
      await app.getByRole('slider').first().fill('200000');
      await expect(app.getByText('$50K', { exact: true })).toBeHidden();
      await app.getByRole('button', { name: 'Reset' }).click();
      await expect(app.getByText('$50K', { exact: true })).toBeVisible();
    },
  ],
  'system-monitor': [
    'get-system-info',
    async (app) => {
      await expect(app.getByText(/GB \/ /)).toBeVisible();
      await app.getByRole('button', { name: 'Stop' }).click();
      await expect(app.getByRole('button', { name: 'Start' })).toBeVisible();
    },
  ],
  shadertoy: ['render-shadertoy', goesFullScreen],
  'sheet-music': [
    'play-sheet-music',
    async (app) => {
      await expect(app.locator('#sheet-music svg')).toBeVisible();
      const loop = app.locator('.abcjs-midi-loop');
      await loop.click();
      await expect(loop).toHaveClass(/abcjs-pushed/);
    },
  ],
  threejs: ['show_threejs_scene', goesFullScreen],
};

for (const [name, [tool, tryIt]] of Object.entries(EXAMPLES)) {
  test(`${name} renders and answers a click`, async ({ open, page }) => {
    const folder = join(REPOSITORY, 'node_modules/@modelcontextprotocol', `server-${name}`);
    const args = [join(folder, 'dist/index.js'), '--stdio'];
    const example = { enabled: true, type: 'stdio', cmd: process.execPath, args };
    const { model, say, log } = await open({
      config: { GOOSE_MODE: 'auto', extensions: { example } },
    });
    model.will(call(tool));
    await say('Show it');
    await expect(log).toContainText('Done.');
    await tryIt(appIn(page), page);
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
}
