import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { callApi, expect, test } from './support/fixtures.ts';
import { announcing, makeCertificate, startWitness } from './support/stand-ins.ts';

const connect = (page) => page.evaluate(() => goosefactory.connect());
const fetchIn = (page, url) => page.evaluate(async (url) => (await fetch(url)).status, url);

function openSocketIn(page, url) {
  return page.evaluate(
    (url) =>
      new Promise((resolve) => {
        const socket = new WebSocket(url.replace('https', 'wss'));
        socket.onopen = socket.onerror = ({ type }) => resolve(type);
      }),
    url,
  );
}

test('the window reaches the backend, and no server with another certificate', async ({
  startDesktop,
}) => {
  using other = await startWitness();
  const { page } = await startDesktop();
  expect(await callApi(page, 'GET', '/v1/auth/me')).toMatchObject({ role: 'owner' });

  await expect(fetchIn(page, other.url)).rejects.toThrow('Failed to fetch');
  expect(await openSocketIn(page, other.url)).toBe('error');
  expect(other.seen.connections).toBeGreaterThanOrEqual(2);
  expect(other.seen.paths).toEqual([]);
});

test('a different certificate at the announced address is refused by main and the window', async ({
  product,
  startDesktop,
}) => {
  using server = await startWitness();
  const { fingerprint } = await makeCertificate();
  const { page } = await startDesktop(announcing(product, { url: server.url, fingerprint }));

  await expect(connect(page)).rejects.toThrow('certificate is not the one that it announced');
  await expect(fetchIn(page, server.url)).rejects.toThrow('Failed to fetch');
  await expect(page.getByText('certificate is not the one').first()).toBeVisible();
  expect(server.seen.paths).toEqual([]);
});

test('the same server is reached by both once its own certificate is announced', async ({
  product,
  startDesktop,
}) => {
  using server = await startWitness();
  const { url, fingerprint } = server;
  const { page } = await startDesktop(announcing(product, { url, fingerprint }));

  expect(await connect(page)).toEqual({ url, token: 'from the witness' });
  expect(await fetchIn(page, url)).toBe(200);
});

test('with no fingerprint there is no connection', async ({ product, startDesktop }) => {
  using server = await startWitness();
  const { page } = await startDesktop(announcing(product, { url: server.url, fingerprint: null }));

  await expect(connect(page)).rejects.toThrow("with a certificate's fingerprint");
  expect(server.seen.connections).toBe(0);
  await expect(fetchIn(page, server.url)).rejects.toThrow('Failed to fetch');
});

test('the pin follows a backend that comes back with a new certificate', async ({
  product,
  startDesktop,
}) => {
  const { page, backendPid } = await startDesktop();
  await callApi(page, 'GET', '/v1/auth/me');
  const killed = backendPid();
  rmSync(join(product.env.GOOSEFACTORY_HOME, 'data', 'tls.pem'));
  process.kill(killed, 'SIGKILL');

  await expect.poll(() => backendPid() ?? killed).not.toBe(killed);
  expect(await callApi(page, 'GET', '/v1/auth/me')).toMatchObject({ role: 'owner' });
});
