// The apps of a really generated server, in our own chat.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { appIn, inApp } from './support/apps.ts';
import { expect, gate, test } from './support/browser.ts';
import { buildProject, gives, object, startApi, STRING } from './support/generated.ts';
import { call } from './support/model.ts';
import { HUGE, MARKUP, STUDIO, studioReply } from './support/studio.ts';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

test.use({ timezoneId: 'UTC', locale: 'en-GB' });

async function withStudio(open, page, description) {
  const stack = new DisposableStack();
  const replies = [];
  const api = stack.use(await startApi((request) => replies.shift()?.() ?? studioReply(request)));
  const project = stack.use(await buildProject(description));
  const envs = { API_BASE_URL: api.origin };
  const studio = {
    enabled: true,
    type: 'stdio',
    cmd: process.execPath,
    args: [project.entry],
    envs,
  };
  const window = await open({ config: { extensions: { studio } } });
  const app = appIn(page);
  return {
    ...window,
    app,
    /** What the API answers next, in place of its own data. */
    replies,
    requests: api.requests,
    role: (role, name?) => app.getByRole(role, { name, exact: true }),
    /** Each in a chat of its own, so that there is one app on the page. */
    async show(tool, args = {}) {
      await window.sidebar.getByText('New chat').first().click();
      await expect(page.locator('iframe')).toHaveCount(0);
      window.model.will(call(tool, args));
      await window.say('Show it');
    },
    async approve() {
      await window.button('Approve', await window.select('studio')).click();
    },
    [Symbol.dispose]: () => stack.dispose(),
  };
}

/** Wide and light, then dark at 280 px: axe finds nothing, and the page fits its frame. */
async function expectSound(page, name) {
  const app = appIn(page);
  const frame = await (await app.locator('body').elementHandle()).ownerFrame();
  await frame.evaluate(`${AXE};undefined`);
  for (const [colorScheme, width] of [
    ['dark', '280px'],
    ['light', ''],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.locator('iframe').evaluate((relay, to) => (relay.style.maxWidth = to), width);
    const measure = ({ offsetHeight, scrollWidth }) => ({
      theme: document.documentElement.style.colorScheme,
      fits: scrollWidth <= innerWidth && Math.abs(Math.min(offsetHeight, 800) - innerHeight) <= 1,
    });
    await expect
      .poll(() => inApp(app, measure), { intervals: [25] })
      .toEqual({ theme: colorScheme, fits: true });
    const faults = await inApp(app, async () => {
      const isDark = document.documentElement.style.colorScheme === 'dark';
      const runOnly = isDark ? ['color-contrast'] : ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
      const { violations } = await axe.run({ runOnly, resultTypes: ['violations'] });
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    });
    expect(faults).toEqual([]);
    const path = process.env.SHOTS && join(process.env.SHOTS, `${name}-${colorScheme}.png`);
    if (path) await page.locator('iframe').screenshot({ path });
  }
}

test('the eight apps show a result whole, and work by keyboard', async ({ open, page }) => {
  using studio = await withStudio(open, page, STUDIO);
  const { app, role, show, requests } = studio;
  const names = app.getByRole('rowheader');

  await show('list_clients');
  await expect(names).toHaveCount(6);
  await expect(role('cell', HUGE)).toBeVisible();
  await expect(role('rowheader', MARKUP)).toBeVisible();
  await expectSound(page, 'grid');
  await role('button', 'Balance').press('Enter');
  await expect.poll(() => requests.at(-1).url).toBe('/clients?sort=balance&order=asc');
  await expect(names.first()).toHaveText(MARKUP);
  await role('button', 'Load more').press('Enter');
  await expect(names).toHaveCount(8);
  expect(requests.at(-1).url).toBe('/clients?cursor=6&sort=balance&order=asc');
  await role('button', 'Name').press('Enter');
  await page.keyboard.press('Enter');
  await expect(names.first()).toHaveText('Tern Outdoor');
  await role('searchbox').fill('Kiln');
  await expect(role('status')).toContainText('1 of 8 items');
  await role('searchbox').press('Enter');
  await expect(role('status')).toHaveText('1 item');
  expect(requests.at(-1).query.get('q')).toBe('Kiln');
  await role('button', 'Kiln Ceramics').press('Enter');
  await expect(role('heading', 'Kiln Ceramics')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(role('button', 'Kiln Ceramics')).toBeFocused();

  await show('get_client', { id: HUGE });
  await app.locator('summary', { hasText: 'Contact' }).press('Enter');
  await expect(role('main')).toContainText(new RegExp(`${HUGE}.*${RegExp.escape(MARKUP)}.*desk@`));
  await expectSound(page, 'detail');

  await show('get_stats');
  await expect(role('definition')).toHaveText(['48,210.5', '12', '316', '9,007,199,254,740,993']);
  await expectSound(page, 'dashboard');

  await show('list_activity');
  await expect(role('listitem')).toHaveText([/14:20Invoice/, /Card/, /Quote/, /Booking/]);
  await expectSound(page, 'timeline');

  await show('list_deals');
  await expect(role('listitem')).toHaveText([/Lead 50%.* 4/, /Qualified/, /Proposal/, /Won/]);
  await app.locator('summary', { hasText: 'Qualified' }).press('Enter');
  await expect(names).toHaveText(['Northlight Films', MARKUP]);
  await expectSound(page, 'funnel');

  await show('list_bookings');
  await expect(role('button', '22 March 2024, 0 items')).toBeVisible();
  await expectSound(page, 'calendar');
  await role('button', '21 March 2024, 3 items').press('ArrowUp');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('ArrowLeft');
  await expect(role('listitem')).toHaveText(/OngoingCatalogue shoot/);

  await show('list_sales');
  await expectSound(page, 'chart');
  await role('button', 'Orders').press('Enter');
  await role('slider', 'Orders').press('Home');
  await page.keyboard.press('ArrowRight');
  await expect(role('slider')).toHaveAttribute('aria-valuetext', '5, 2 Mar 2024');

  studio.replies.push(() => ({ status: 422, body: { message: 'That code is taken.' } }));
  await show('create_client', { body: { name: 'Wren', code: 'OLD' } });
  await studio.approve();
  await expect(role('alert')).toContainText('That code is taken.');
  await expect(role('textbox', 'Code')).toHaveValue('OLD');
  await expectSound(page, 'form');
  await driveForm(studio);
});

async function driveForm({ app, role, approve, requests }) {
  const before = requests.length;
  await role('textbox', 'Name').fill('');
  await role('textbox', 'Code').fill('WRN');
  await role('textbox', 'Street').fill('Mill Lane');
  await role('textbox', 'Referrer ID').fill(HUGE);
  await role('textbox', 'Referrer ID').press('Enter');
  await expect(app.locator('.fault:visible')).toHaveText([
    'Name is required.',
    'City is required.',
  ]);
  await expect(role('textbox', 'Name')).toBeFocused();
  await role('textbox', 'Name').fill('Wren');
  await role('textbox', 'City').fill('Bath');
  await role('textbox', 'City').press('Enter');
  await expect(role('status')).toContainText('may need your approval');
  const writes = () => requests.slice(before).map(({ body }) => body);
  expect(writes()).toEqual([]);
  await approve();
  await expect(role('status')).toHaveText('Done');
  await expect(role('definition').filter({ hasText: HUGE })).toBeVisible();
  expect(writes()).toEqual([
    `{"name":"Wren","code":"WRN","referrer_id":${HUGE},"address":{"street":"Mill Lane","city":"Bath"}}`,
  ]);
}

test("a large API's apps load, fail, page and write through its shared tools", async ({
  open,
  page,
}) => {
  const filler = Array.from({ length: 150 }, (_, at) => [
    `/shelf${at}`,
    { get: gives(object({ name: STRING })) },
  ]);
  const paths = { ...STUDIO.paths, ...Object.fromEntries(filler) };
  using studio = await withStudio(open, page, { ...STUDIO, paths });
  const { app, role, show, replies } = studio;

  const held = gate();
  replies.push(() => held.then(() => ({ status: 403, body: { message: MARKUP } })));
  await show('call_read_operation', { operation: 'list_clients' });
  await expect(role('status')).toHaveText('Loading');
  held.open();
  await expect(role('alert')).toContainText(MARKUP);
  await expectSound(page, 'error');
  await role('button', 'Try again').press('Enter');
  await role('button', 'Load more').press('Enter');
  await expect(app.getByRole('rowheader')).toHaveCount(8);

  replies.push(() => ({ body: [] }));
  await show('call_read_operation', { operation: 'list_bookings' });
  await expect(role('main')).toContainText('Nothing to show');
  await expectSound(page, 'empty');

  await show('call_write_operation', {
    operation: 'create_client',
    arguments: { body: { name: 'Wren', code: 'wren' } },
  });
  await studio.approve();
  await expect(role('alert')).toContainText('Fix the marked fields');
  await expect(role('textbox', 'Code')).toHaveAccessibleDescription(/must be a match/);
  await driveForm(studio);
});
