// Apps of our own for tests, in each of the three conventions.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const APP_URI = 'ui://test/app';

/** The page of an app, inside its relay. */
export function appIn(page, title) {
  const relay = page.locator(title ? `iframe[title="${title}"]` : 'iframe[title]');
  return relay.contentFrame().locator('iframe').contentFrame();
}

/** Runs a function in an app's page. */
export const inApp = (app, work, argument) => app.locator('body').evaluate(work, argument);

/** A standard app. `heard` has all that the host sent, and `ask(method, params)` makes a request. */
export function standardApp(markup = '', onReady = '') {
  const html = `<!doctype html><p id="result">No result</p>${markup}<script>
    const heard = (window.heard = []);
    const waiting = new Map();
    const send = (message) => parent.postMessage({ jsonrpc: '2.0', ...message }, '*');
    window.tell = (method, params = {}) => send({ method, params });
    window.ask = (method, params) => new Promise((resolve) => {
      const id = Math.random().toString();
      waiting.set(id, resolve);
      send({ id, method, params });
    });
    addEventListener('message', async ({ data }) => {
      if (!data.method) return waiting.get(data.id)?.(data.result ?? data.error);
      heard.push(data);
      if (data.method.endsWith('tool-result')) result.textContent = data.params.content[0].text;
      if (data.method === 'ui/resource-teardown') await window.onteardown?.();
      if (data.id !== undefined) send({ id: data.id, result: {} });
    });
    const hello = { protocolVersion: '2026-01-26', appInfo: { name: 'test', version: '1' }, appCapabilities: {} };
    ask('ui/initialize', hello).then(({ hostContext }) => {
      window.hostContext = hostContext;
      tell('ui/notifications/initialized');
      ${onReady}
    });
  </script>`;
  return { uri: APP_URI, mimeType: 'text/html;profile=mcp-app', text: html };
}

/** A tool whose result embeds a page. */
export function embedding(resource, toolUI) {
  const content = [
    { type: 'text', text: 'In words' },
    { type: 'resource', resource: { uri: 'ui://test/page', mimeType: 'text/html', ...resource } },
  ];
  return { result: { content, _meta: toolUI && { goose: { toolUI } } } };
}

/** Configures an extension for each description. `writes(key)` has the input of each write it ran. */
export function addAppServers(home, descriptions, more = {}) {
  const fileOf = (key) => join(home.root, `${key}.json`);
  const extensions = {};
  for (const [key, description] of Object.entries(descriptions)) {
    writeFileSync(fileOf(key), JSON.stringify(description));
    const args = [join(import.meta.dirname, 'mcp', 'app-server.ts'), fileOf(key)];
    extensions[key] = { enabled: true, type: 'stdio', cmd: process.execPath, args, ...more };
  }
  home.writeConfig({ extensions });
  return {
    writes(key) {
      const path = `${fileOf(key)}.writes`;
      return existsSync(path)
        ? readFileSync(path, 'utf8')
            .trim()
            .split('\n')
            .map((line) => JSON.parse(line))
        : [];
    },
  };
}
