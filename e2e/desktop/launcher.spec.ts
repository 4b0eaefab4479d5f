import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { COMMAND } from '../support/product.ts';
import { closeWindow, DISPLAY_ENV, ELECTRON, expect, test } from './support/fixtures.ts';
import { descendantsOf, stillRunning } from './support/processes.ts';
import { writeScript } from './support/stand-ins.ts';

const DESKTOP = { ...DISPLAY_ENV, GOOSEFACTORY_ELECTRON: ELECTRON };

for (const signal of ['SIGKILL', 'SIGTERM']) {
  test(`a ${signal} of the command ends the app and its backend`, async ({ product }) => {
    const launcher = product.start([], DESKTOP);
    const started = () => descendantsOf(launcher.child.pid);
    const commands = () => started().map(({ command }) => command);
    await expect.poll(commands).toContainEqual(expect.stringContaining('--desktop'));
    await expect.poll(commands).toContainEqual(expect.stringContaining('--type=renderer'));

    const processes = started();
    await launcher.stop(signal);
    await expect.poll(() => stillRunning(processes)).toEqual([]);
  });
}

test('on an older Node the command hands over, and a SIGKILL ends both', async ({ product }) => {
  const older = 'data:text/javascript,Object.defineProperty(process.versions,"node",{value:"20"})';
  const args = ['--import', older, `${COMMAND}.mjs`, 'serve', '--port', '0', '--json'];
  const launcher = spawn(process.execPath, args, { env: product.env });
  await once(launcher.stdout, 'data');
  const processes = descendantsOf(launcher.pid);
  launcher.kill('SIGKILL');

  expect(processes[0].command).toContain('goosefactory.mjs serve');
  await expect.poll(() => stillRunning(processes)).toEqual([]);
});

test('a second start shows the running app and ends', async ({ product, startDesktop }) => {
  const { app } = await startDesktop();
  await closeWindow(app);

  const reopened = app.waitForEvent('window');
  const second = await product.run([], DESKTOP);
  expect(second).toMatchObject({ code: 0, stderr: expect.stringContaining('already running') });
  await (await reopened).waitForURL('app://goosefactory/**');
});

const FALLBACKS = {
  'no display': () => ({ GOOSEFACTORY_ELECTRON: ELECTRON }),
  'an Electron that cannot start': (product) => ({
    ...DISPLAY_ENV,
    GOOSEFACTORY_ELECTRON: writeScript(product.root, 'electron', 'exit 127'),
  }),
};

for (const [situation, settings] of Object.entries(FALLBACKS)) {
  test(`with ${situation}, the window is served to a browser`, async ({ product }) => {
    test.skip(process.platform !== 'linux', 'Elsewhere it would open a real browser.');
    writeScript(product.root, 'xdg-open', 'exit 0');
    const PATH = product.root + delimiter + product.env.PATH;
    const { child } = product.start([], { ...settings(product), PATH });
    let printed = '';
    child.stdout.on('data', (chunk) => (printed += chunk));

    const link = () => /http:\/\/127\.0\.0\.1:\d+\/#code=\S+/.exec(printed)?.[0];
    await expect.poll(link).toBeDefined();
    expect(await (await fetch(link())).text()).toContain('<title>GooseFactory</title>');
  });
}
