import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { LAUNCH_OPTIONS } from '../../e2e/support/browser.ts';
import { startModel } from '../../e2e/support/model.ts';
import { createProduct } from '../../e2e/support/product.ts';

export async function startRig(held, env = {}) {
  const model = held.adopt(await startModel(), (each) => each.close());
  model.keepsRequests = false;
  const settings = { ...model.env, GOOSEFACTORY_RATE_LIMIT: '10000000', ...env };
  const product = held.adopt(createProduct(settings), (each) => each.close());
  const server = await product.serve();
  const { api } = server;
  return {
    model,
    product,
    server,
    api,
    newChat: async (mode) => (await api.post('/v1/chats', { cwd: product.work, mode })).id,
    async say(chatId, text) {
      await api.post(`/v1/chats/${chatId}/messages`, { text });
      while ((await api.get(`/v1/chats/${chatId}`)).status === 'running') await sleep(5);
    },
    /** Makes history by copying what the product wrote. `copies` counts from 1 to `count`. */
    copyRows(count, insert) {
      const path = join(product.env.GOOSEFACTORY_HOME, 'data', 'goosefactory.db');
      using db = new DatabaseSync(path, { timeout: 10_000 });
      db.exec(`with recursive copies (n) as
        (select 1 union all select n + 1 from copies where n < ${count}) ${insert}`);
    },
  };
}

export async function openWindow(held, server) {
  const browser = held.adopt(await chromium.launch(LAUNCH_OPTIONS), (each) => each.close());
  const viewport = { width: 1440, height: 900 };
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  await page.goto(server.openUrl);
  await page.getByRole('textbox', { name: 'Message', exact: true }).waitFor();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function spent() {
    const { metrics } = await devtools.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
  }
  return {
    page,
    goTo: (address) => page.evaluate((hash) => void (location.hash = hash), address),
    /** Processor time of the page's main thread, for each of `count` steps, drawing included. */
    async costOfEach(count, step) {
      const before = await spent();
      for (let at = 0; at < count; at++) {
        await step(at);
        await sleep(60);
      }
      return ((await spent()) - before) / count;
    },
  };
}
