import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from './support/fixtures.ts';

const feedOf = (version, url = `https://downloads.example/${version}.deb`) => ({
  currentRelease: version,
  releases: [{ version, updateTo: { version, url, notes: 'Faster.' } }],
});

test('a newer version is offered, and nothing is fetched or restarted unasked', async ({
  startDesktop,
}) => {
  const watching = Promise.withResolvers();
  let feed = feedOf('99.0.0');
  const asked = new Set();
  const server = createServer(async (request, response) => {
    await watching.promise;
    asked.add(request.url);
    response.end(JSON.stringify(feed));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const { app } = await startDesktop({
      GOOSEFACTORY_UPDATE_URL: `http://127.0.0.1:${server.address().port}/feed/`,
    });
    await app.evaluate(({ dialog, shell }) => {
      Object.assign(globalThis, { shown: [], answer: 1 });
      shell.openExternal = async (url) => void shown.push(url);
      dialog.showMessageBox = async ({ message, detail }) => {
        shown.push(`${message}: ${detail}`);
        return { response: answer };
      };
    });
    const shown = () => app.evaluate(() => globalThis.shown);
    const checkNow = () =>
      app.evaluate(({ Menu }) => {
        Object.assign(globalThis, { shown: [], answer: 0 });
        Menu.getApplicationMenu()
          .items.flatMap(({ submenu }) => submenu.items)
          .find(({ label }) => label === 'Check for Updates…')
          .click();
      });
    const offer = expect.stringMatching(/^GooseFactory 99\.0\.0 is available: Faster\./);

    watching.resolve();
    await expect.poll(shown).toEqual([offer]);
    await checkNow();
    await expect.poll(shown).toEqual([offer, 'https://downloads.example/99.0.0.deb']);

    feed = feedOf('0.9.0');
    await checkNow();
    await expect.poll(shown).toEqual([expect.stringContaining('is the latest version')]);

    feed = feedOf('99.0.1', 'file:///etc/passwd');
    await checkNow();
    await expect.poll(shown).toEqual([expect.stringContaining('must come over HTTPS')]);
    expect([...asked]).toEqual([`/feed/${process.platform}/${process.arch}/RELEASES.json`]);
  } finally {
    server.close().closeAllConnections();
  }
});
