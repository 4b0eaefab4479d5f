import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { launching, linkTo, providePackage } from '../support/links.ts';
import { call } from '../support/model.ts';
import { REPOSITORY } from '../support/product.ts';
import { closeWindow, DISPLAY_ENV, ELECTRON, expect, queueOf, test } from './support/fixtures.ts';

const run = promisify(execFile);

async function installAndCall(page, model, key) {
  await queueOf(page).getByRole('button', { name: 'Approve', exact: true }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Install' }).click();
  await expect(page.getByRole('main')).toContainText('get-sum');
  model.will(call(`${key}__echo`, { message: `Hello, ${key}` }), 'It answered.');
  await page.getByRole('link', { name: 'New chat' }).first().click();
  await page.getByRole('textbox', { name: 'Message' }).fill('Try it.');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('log', { name: 'Conversation' })).toContainText('It answered.');
  expect(model.toolResults().at(-1)).toContain(`Echo: Hello, ${key}`);
}

test('a link at cold start, and one to the running app, each end in a call of a real tool', async ({
  model,
  product,
  startDesktop,
}) => {
  providePackage(product, 'notes');
  const env = { ...product.env, ...DISPLAY_ENV };
  /** As the system starts the app for a link. */
  const handOver = (link) => run(ELECTRON, [REPOSITORY, '--no-sandbox', '--', link], { env });
  const gooseLink = linkTo({ name: 'third', cmd: 'npx', arg: 'notes' }, 'goose');
  const first = await startDesktop({}, [launching(['npx', '-y', 'notes'], { name: 'cold' })]);
  const { app } = first;
  let { page } = first;

  await test.step('at cold start', () => installAndCall(page, model, 'cold'));

  await test.step('to the running app, with its window closed and its backend just killed', async () => {
    await closeWindow(app);
    const reopened = app.waitForEvent('window');
    process.kill(first.backendPid(), 'SIGKILL');
    await handOver(launching(['npx', '-y', 'notes'], { name: 'warm' }));
    page = await reopened;
    await installAndCall(page, model, 'warm');
  });

  await test.step('goose:// is refused until the person opts in, also as macOS delivers it', async () => {
    await app.evaluate(
      ({ app }, link) => app.emit('open-url', { preventDefault() {} }, link),
      gooseLink,
    );
    await expect(page.getByRole('dialog')).toContainText('Turn them on in Settings');
    await page.getByRole('button', { name: 'OK' }).click();
  });

  await test.step('the command hands a link for a chat to the app', async () => {
    const desktop = { ...DISPLAY_ENV, GOOSEFACTORY_ELECTRON: ELECTRON };
    await product.runJson(['link', 'goose://new-session?prompt=Plan%20my%20week'], desktop);
    await expect(page.getByRole('textbox', { name: 'Message' })).toHaveValue('Plan my week');
  });

  // Elsewhere, opting in would change the settings of the machine that runs the tests.
  if (process.platform !== 'linux') return;
  await test.step('after opting in, the system opens goose:// links here', async () => {
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByRole('tab', { name: 'General' }).click();
    const choice = page.getByRole('switch', { name: 'Open goose:// links' });
    await choice.click();
    await expect(choice).toBeChecked();
    // With no handler, xdg-open would fall back to a browser.
    await run('xdg-open', [gooseLink], { env: { ...env, BROWSER: 'false' } });
    await expect(queueOf(page).getByRole('listitem')).toContainText('Install “third”');
    await choice.click();
    await expect(choice).not.toBeChecked();
    const entry = '.local/share/applications/goosefactory-goose-links.desktop';
    expect(existsSync(join(product.root, entry))).toBe(false);
  });
});
