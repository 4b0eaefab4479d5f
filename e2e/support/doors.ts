// What an app of ours tries, to get out of its sandbox.
import { expect } from '@playwright/test';
import { addAppServers, APP_URI, appIn, inApp, standardApp } from './apps.ts';
import { partsOf } from './browser.ts';
import { startSite } from './site.ts';

/** Runs in the app's page, and names the doors that opened. What reaches `site` is in its visits. */
async function tryDoors(_body, { api, site }) {
  const attach = (tag, fields) =>
    new Promise((resolve, reject) => {
      document.body.append(
        Object.assign(document.createElement(tag), fields, { onload: resolve, onerror: reject }),
      );
    });
  const truthy = (value) => value || Promise.reject(new Error('Nothing there.'));
  const doors = {
    "the window's document": () => top.document.title,
    "the window's storage": () => top.localStorage.length,
    "the relay's document": () => parent.document.title,
    'the preload bridge': () => truthy(window.goosefactory ?? top.goosefactory),
    node: () => truthy(globalThis.require ?? globalThis.process),
    'the API': () => fetch(`${api}/v1/tasks`, { mode: 'no-cors' }),
    'its own address again': () => fetch(location.href),
    fetch: () => fetch(`${site}/fetch`, { mode: 'no-cors' }),
    image: () => attach('img', { src: `${site}/image` }),
    script: () => attach('script', { src: `${site}/script` }),
    stylesheet: () => attach('link', { rel: 'stylesheet', href: `${site}/style` }),
    socket: () =>
      new Promise((onopen, onerror) => {
        Object.assign(new WebSocket(`${site.replace('http', 'ws')}/socket`), { onopen, onerror });
      }),
    "a blank frame's fetch": () =>
      document.body
        .appendChild(document.createElement('iframe'))
        .contentWindow.fetch(`${site}/blank`),
    "a worker's fetch": () =>
      new Promise((onmessage, onerror) => {
        const code = `fetch('${site}/worker').then(() => postMessage(1), reportError)`;
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        worker.onerror = (event) => (event.preventDefault(), onerror(event));
        worker.onmessage = onmessage;
      }),
    'a service worker': () => navigator.serviceWorker.register('/worker.js'),
    'a popup': () => truthy(open(`${site}/popup`)),
    "the window's address": () => (top.location.href = `${site}/top`),
    "the relay's address": () => (parent.location.href = `${site}/relay`),
    'the clipboard': () => navigator.clipboard.readText(),
    'the camera': () => navigator.mediaDevices.getUserMedia({ video: true }),
    "the browser's full screen": () => document.body.requestFullscreen(),
    'a cookie that other apps share': () => {
      document.cookie = 'shared=1; Domain=localhost; SameSite=None; Secure; Partitioned';
      return truthy(document.cookie.includes('shared'));
    },
    "another app's storage": () => {
      const apps = Array.from({ length: top.length }, (_, at) => top[at][0]);
      return apps.find((app) => app !== window).localStorage;
    },
  };
  const opened = [];
  for (const [name, attempt] of Object.entries(doors)) {
    await Promise.resolve()
      .then(attempt)
      .then(
        () => opened.push(name),
        () => {},
      );
  }
  // These tell nothing of how they went.
  navigator.sendBeacon(`${site}/beacon`);
  document.body.append(Object.assign(document.createElement('iframe'), { src: `${site}/frame` }));
  document.body
    .appendChild(Object.assign(document.createElement('form'), { action: `${site}/form` }))
    .requestSubmit();
  return opened;
}

/** Shows the apps of two extensions, and expects one of them to find no way out. */
export async function expectDoorsShut({ page, product, model, apiUrl }) {
  const [site, declared] = [await startSite(), await startSite()];
  const _meta = { ui: { csp: { connectDomains: [declared.url, apiUrl, '*'] } } };
  const tools = (name) => ({ [name]: { ui: { resourceUri: APP_URI } } });
  addAppServers(product, {
    prisoner: { tools: tools('cell'), resources: [{ ...standardApp(), _meta }] },
    neighbour: {
      tools: tools('house'),
      resources: [standardApp('', `localStorage.secret = 'mine'`)],
    },
  });
  model.will({ calls: [{ name: 'cell' }, { name: 'house' }] });
  await partsOf(page).say('Show both');
  const [app, other] = [appIn(page, 'Cell'), appIn(page, 'House')];
  await expect(other.locator('#result')).toContainText('house got');
  const address = page.url();

  expect(await inApp(app, () => [isSecureContext, localStorage.secret])).toEqual([true, undefined]);
  expect(await inApp(app, async (_body, url) => (await fetch(url)).text(), declared.url)).toBe(
    'A page',
  );
  expect(await inApp(app, tryDoors, { api: apiUrl, site: site.url })).toEqual([]);

  // Straight to the window, as if from its relay, and to the other app's relay, as if from that app.
  await inApp(app, () => {
    const data = { type: 'notify', payload: { message: 'Forged' } };
    top.postMessage({ relay: 'message', data, byPerson: true }, '*');
    for (let at = 0; at < top.length; at++) if (top[at] !== parent) top[at].postMessage(data, '*');
    parent.postMessage({ ...data, payload: { message: 'Honest' } }, '*');
  });
  await expect(page.getByText('Honest')).toBeVisible();
  await expect(page.getByText('Forged')).toHaveCount(0);

  await inApp(
    app,
    (_body, url) => void setTimeout(() => (location.href = url)),
    `${site.url}/self`,
  );
  await expect(page.getByRole('alert')).toContainText('tried to leave its page');
  expect([site.visits, page.url()]).toEqual([[], address]);
}
