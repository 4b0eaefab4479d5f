import { appIn } from './support/apps.ts';
import { expect, expectAccessible, partsOf, test as base } from './support/browser.ts';
import { expectSound } from './support/modals.ts';
import { createDatabase, freePort, startPostgres, teamEnv } from './support/postgres.ts';
import { createProduct } from './support/product.ts';

const PASSWORD = 'a long enough password';
const PHONE = { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true };

const test = base.extend({
  /** The window is on the first node, and apps come through the second. */
  // oxlint-disable-next-line no-empty-pattern
  async team({}, use) {
    const [postgres, port] = await Promise.all([startPostgres(), freePort()]);
    const env = {
      ...teamEnv(createDatabase(postgres.url)),
      GOOSEFACTORY_APP_URL: `http://*.apps.localhost:${port}`,
    };
    const products = [createProduct(env), createProduct(env)];
    try {
      const [server] = await Promise.all([products[0].serve(), products[1].serve({ port })]);
      await use({ server, product: products[0] });
    } finally {
      await Promise.all(products.map((product) => product.close()));
      await postgres.stop();
    }
  },
});

async function join(page, link, name) {
  await page.goto(link);
  await page.getByLabel('Your name').fill(name);
  await page.getByLabel('New password').fill(PASSWORD);
  await page.keyboard.press('Enter');
}

test('an owner invites an admin, who gives the second yes from a phone', async ({
  browser,
  page,
  team: { server, product },
}) => {
  const { button, dialog, select, sidebar } = partsOf(page);
  const { url } = await product.runJson(['users', 'owner', 'first@example.test']);
  await join(page, server.url + new URL(url).hash, 'First owner');
  await sidebar.getByRole('link', { name: 'People' }).click();
  await button('Invite').click();
  await dialog.getByLabel('Email').fill('second@example.test');
  await dialog.getByLabel('Role').selectOption('admin');
  await button('Make the invitation').click();
  const link = await dialog.getByText('#link=').textContent();
  await button('Done').click();

  const phone = await (await browser.newContext(PHONE)).newPage();
  const onPhone = partsOf(phone);
  await join(phone, link, 'Second admin');
  await onPhone.queue.waitFor();
  await expectAccessible(page);

  const { api } = server;
  const { id } = await api.post('/v1/pipelines', {
    name: 'Harbour',
    platform: 'test',
    template: 'mcp-server-enterprise',
    config: { manual: true },
  });
  const skip = { targetStage: 'staging', skipValidation: true };
  await api.post(`/v1/pipelines/${id}/stages/advance`, skip);
  await button('Show details', await select('Harbour')).click();
  await button('Assign').click();
  await dialog.getByLabel('To').selectOption({ label: 'Second admin (admin)' });
  await button('Assign', dialog).click();
  await expect(onPhone.items).toContainText('For you');

  const item = await onPhone.select('Harbour');
  await expectAccessible(phone);
  await onPhone.button('Open in a modal').tap();
  const modal = appIn(phone, 'Review modal');
  await modal.getByRole('heading').first().waitFor();
  await expectSound(modal);
  await onPhone.button('Close details').tap();
  await onPhone.button('Approve', item).tap();
  await onPhone.button('Approve and deploy').tap();
  await expect(onPhone.items).toContainText('Second admin');
  await onPhone.select('Harbour');

  await button('Actions for Second admin').click();
  await page.getByRole('menuitem', { name: 'Sign out everywhere' }).click();
  await button('Sign out', dialog).click();
  await expect(phone.getByText('Your sign-in has ended.')).toBeVisible();
  await phone.getByLabel('Email').fill('second@example.test');
  await phone.getByLabel('Password').fill(PASSWORD);
  await onPhone.button('Sign in').tap();
  await expect(phone.getByRole('navigation', { name: 'Panes' })).toBeVisible();
});
