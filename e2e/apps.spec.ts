import { addAppServers, APP_URI, appIn, inApp, standardApp } from './support/apps.ts';
import { expect, expectAccessible, gate, test } from './support/browser.ts';
import { expectDoorsShut } from './support/doors.ts';
import { call, textOf } from './support/model.ts';
import { startSite } from './support/site.ts';

const TOOLS = {
  show: { ui: { resourceUri: APP_URI } },
  refresh: { ui: { visibility: ['app'] } },
  save: { writes: true },
};
const NOTES = { uri: 'notes://today', text: 'Feed the geese.' };

async function withApp(open, page, resource = standardApp(), step = call('show', { size: 3 })) {
  const window = await open();
  const { writes } = addAppServers(window.product, {
    shop: { tools: TOOLS, resources: [resource, NOTES] },
  });
  window.model.will(step);
  await window.say('Show it');
  const app = appIn(page);
  return {
    ...window,
    app,
    writes,
    ask: (method, params) => inApp(app, (_body, request) => ask(...request), [method, params]),
    heard: (method) =>
      inApp(
        app,
        (_body, end) => heard.filter((one) => one.method.endsWith(end)).map(({ params }) => params),
        method,
      ),
  };
}

test('an app draws its input as the model writes it, and keeps its page to the result', async ({
  open,
  page,
}) => {
  const hold = gate();
  const step = {
    calls: [{ name: 'show', args: { title: 'Geese of the north' }, holdAt: 15, hold }],
  };
  const { app, heard } = await withApp(open, page, standardApp(), step);
  await expect.poll(() => heard('tool-input-partial')).toEqual([{ arguments: { title: 'Geese' } }]);
  hold.open();
  await expect(app.locator('#result')).toContainText('Geese of the north');
  expect(await heard('tool-input')).toEqual([{ arguments: { title: 'Geese of the north' } }]);
  expect((await heard('tool-input-partial'))[0]).toEqual({ arguments: { title: 'Geese' } });
  expect(await inApp(app, () => hostContext.toolInfo.tool.name)).toBe('show');
});

test('an app reads and calls its server, and a write waits in the queue', async ({
  open,
  page,
}) => {
  const { ask, writes, select, button, log } = await withApp(open, page);
  expect(await ask('resources/read', { uri: NOTES.uri })).toEqual({ contents: [NOTES] });
  expect(await ask('tools/call', { name: 'refresh' })).toMatchObject({
    content: [{ text: 'refresh got {}' }],
  });
  expect((await ask('tools/call', { name: 'shell' })).message).toContain('no tool shell');

  const saving = ask('tools/call', { name: 'save', arguments: { price: 4 } });
  await expect(log).toContainText('Its call of save waits for you');
  const item = await select('Save');
  await expect(item).toContainText('The app of shop');
  expect(writes('shop')).toEqual([]);
  await button('Approve', item).click();
  expect(await saving).toMatchObject({ content: [{ text: 'save got {"price":4}' }] });
  expect(writes('shop')).toEqual([{ price: 4 }]);
});

test('an app speaks and opens links on a click, and must ask without one', async ({
  open,
  page,
}) => {
  const site = await startSite();
  const message = (text) =>
    `ask('ui/message', { role: 'user', content: [{ type: 'text', text: '${text}' }] })`;
  const markup = `<button onclick="${message('Clicked')}">Say</button>
    <button onclick="ask('ui/open-link', { url: '${site.url}/docs' })">Docs</button> <a href="${site.url}/plain">Plain</a>`;
  const resource = standardApp(markup, message('Unasked'));
  const { app, ask, log, button, model } = await withApp(open, page, resource);
  await expect(log).toContainText('The app wants to say, for you: Unasked');
  await button('Not now').click();

  await ask('ui/update-model-context', { content: [{ type: 'text', text: 'Row 1 is chosen' }] });
  await ask('ui/update-model-context', { structuredContent: { row: 2 } });
  await app.getByRole('button', { name: 'Say' }).click();
  await expect
    .poll(() => textOf(model.requests.at(-1).messages.at(-1)))
    .toMatch(/{"row":2}[^]*Clicked$/);
  expect(JSON.stringify(model.requests)).not.toMatch(/Unasked|Row 1|doctype/);
  await expect(button('Sent along by the app of shop')).toBeVisible();

  await app.getByRole('button', { name: 'Docs' }).click();
  await expect.poll(() => site.visits).toContain('/docs');
  await page.bringToFront();
  await app.getByRole('link').click();
  await expect.poll(() => site.visits).toContain('/plain');
  expect(await ask('ui/open-link', { url: 'file:///etc/passwd' })).toEqual({ isError: true });
});

test('an app keeps its state and fills its place inline, in the sidecar and full screen', async ({
  open,
  page,
}) => {
  const { app, heard, button, log } = await withApp(open, page, standardApp('<input>'));
  await app.getByRole('textbox').fill('Typed once');
  await inApp(app, () => tell('ui/notifications/size-changed', { width: 100, height: 200 }));
  async function expectIn(place, displayMode) {
    const gaps = async () => {
      const [outer, frame] = [
        await place.boundingBox(),
        await page.locator('iframe').boundingBox(),
      ];
      const bottom = outer.y + outer.height - frame.y - frame.height;
      return [frame.x - outer.x, outer.width - frame.width, bottom].map((gap) =>
        Math.abs(Math.round(gap)),
      );
    };
    await expect.poll(gaps).toEqual([0, 0, 0]);
    await app.getByRole('textbox').click();
    await expect(app.getByRole('textbox')).toHaveValue('Typed once');
    const modes = async () =>
      (await heard('host-context-changed')).flatMap((one) => one.displayMode ?? []);
    await expect.poll(async () => (await modes()).at(-1) ?? 'inline').toBe(displayMode);
  }
  const inline = log.getByRole('group', { name: 'App of shop' });
  await expectIn(inline, 'inline');
  expect(await inApp(app, () => innerHeight)).toBe(200);
  await button('Open in the sidecar').click();
  await expectIn(page.getByRole('region', { name: 'Sidecar' }), 'pip');
  await expectAccessible(page);
  await page.setViewportSize({ width: 900, height: 600 });
  await expectIn(page.getByRole('region', { name: 'Sidecar' }), 'pip');
  await page.setViewportSize({ width: 1440, height: 900 });
  await button('Full screen').click();
  await expectIn(page.getByRole('region', { name: 'Full-screen app' }), 'fullscreen');
  await button('Back to the chat').click();
  await expectIn(inline, 'inline');

  await page.emulateMedia({ colorScheme: 'dark' });
  await expect
    .poll(async () => (await heard('host-context-changed')).at(-1))
    .toMatchObject({
      theme: 'dark',
      styles: { variables: { '--color-text-primary': 'rgb(236, 236, 239)' } },
    });
});

test('an app is told before it goes, far off screen or with its chat, and comes back', async ({
  open,
  page,
}) => {
  const site = await startSite();
  const resource = {
    ...standardApp('', `window.onteardown = () => fetch('${site.url}/goodbye');`),
    _meta: { ui: { csp: { connectDomains: [site.url] } } },
  };
  const { app, model, say, log, restart } = await withApp(open, page, resource);
  const goodbyes = (count) => expect.poll(() => site.visits).toHaveLength(count);
  await expect(log).toContainText('Done.');
  await expect(app.locator('#result')).toContainText('show got');
  model.will('A line.\n\n'.repeat(200));
  await say('More');
  await expect(page.locator('iframe')).toHaveCount(0);
  await log.getByRole('group', { name: 'App of shop' }).scrollIntoViewIfNeeded();
  await expect(app.locator('#result')).toContainText('show got');
  await goodbyes(1);

  const chat = page.url();
  await page.getByRole('link', { name: 'Settings' }).click();
  await expect(page.locator('iframe')).toHaveCount(0);
  await restart();
  await page.goto(chat);
  await log.getByRole('group', { name: 'App of shop' }).scrollIntoViewIfNeeded();
  await expect(app.locator('#result')).toHaveText('show got {"size":3}');
  await goodbyes(2);
});

test("an app that never gets ready says why, with the tool's text", async ({ open, page }) => {
  const { url, visits } = await startSite();
  const resource = { ...standardApp(), text: `<script src="${url}/app.js"></script>` };
  const { log } = await withApp(open, page, resource);
  await expect(log.getByRole('alert')).toContainText(
    `did not get ready within 15 seconds. It tried to load ${url}/app.js`,
    { timeout: 40_000 },
  );
  await expect(log).toContainText('show got {"size":3}');
  expect(visits).toEqual([]);
});

test('an app that floods the window or sends too much is stopped', async ({ open, page }) => {
  const { app, log, button } = await withApp(open, page);
  await inApp(app, () => Array.from({ length: 5000 }, () => tell('notifications/message')).length);
  await expect(log.getByRole('alert')).toContainText('too many messages');
  await button('Try again').click();
  await expect(app.locator('#result')).toContainText('show got');
  await inApp(app, () => tell('notifications/message', { data: 'x'.repeat(5e6) }));
  await expect(log.getByRole('alert')).toContainText('more than 4 MB');
});

test('an app finds every door of its sandbox shut', async ({ open, page }) => {
  const { product, model, server } = await open();
  await expectDoorsShut({ page, product, model, apiUrl: server.url });
});
