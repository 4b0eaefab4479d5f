// A small MCP Apps host on loopback. It shows each page a result, and hears what was drawn.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { dataOf, listOf, parsedJson } from './mock/data.ts';
import type { GoodCall } from './operations.ts';
import type { Session } from './session.ts';

export interface Showing extends Pick<GoodCall, 'tool' | 'input' | 'result'> {
  html: string;
}

export interface AppHost extends Disposable {
  url: string;
  /** For each page, what went wrong, or '' if it drew its result. */
  problems: Promise<string[]>;
}

const PAGE_POLICY = `default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:`;

/** Runs in each page, before the page's own script. */
const PROBE = `<script>
const tell = (problem) => parent.postMessage({ problem }, '*');
addEventListener('error', (event) => tell('It threw: ' + event.message));
addEventListener('unhandledrejection', (event) => tell('It threw: ' + event.reason));
addEventListener('message', ({ data }) => {
  if (data.method !== 'ui/notifications/tool-result') return;
  const before = document.body.textContent;
  setInterval(() => {
    if (document.body.textContent === before) return;
    const alert = document.querySelector('[role=alert]')?.textContent;
    tell(alert ? 'It shows an error: ' + alert : '');
  }, 20);
});
</script>`;

const HOST_PAGE = `<!doctype html><body><script type="module">
const show = ({ tool, input, result }, index) => new Promise((settle) => {
  const frame = Object.assign(document.createElement('iframe'), { src: 'page/' + index, width: 640 });
  frame.sandbox = 'allow-scripts';
  const send = (message) => frame.contentWindow.postMessage({ jsonrpc: '2.0', ...message }, '*');
  addEventListener('message', ({ source, data }) => {
    if (source !== frame.contentWindow) return;
    if ('problem' in data) settle(data.problem);
    if (data.method === 'ui/initialize') {
      send({ id: data.id, result: {
        protocolVersion: data.params.protocolVersion,
        hostInfo: { name: 'GooseFactory tests', version: '1' },
        hostCapabilities: {},
        hostContext: { theme: 'light', locale: 'en-US', toolInfo: { tool } },
      } });
    } else if (data.method && data.id !== undefined) {
      fetch('request', { method: 'POST', body: JSON.stringify(data) })
        .then((response) => response.json())
        .then((answer) => send({ id: data.id, ...answer }));
    }
    if (data.method === 'ui/notifications/initialized') {
      send({ method: 'ui/notifications/tool-input', params: { arguments: input } });
      send({ method: 'ui/notifications/tool-result', params: result });
    }
  });
  frame.onload = () => setTimeout(() => settle('It drew nothing of its result.'), 20000);
  document.body.append(frame);
});
const calls = await (await fetch('calls')).json();
fetch('problems', { method: 'POST', body: JSON.stringify(await Promise.all(calls.map(show))) });
</script>`;

/** A form asks for its operation's schema. Nothing else is passed on, so no API is called. */
async function answerPage(session: Session, message: string): Promise<object> {
  const { method, params } = dataOf(parsedJson(message));
  if (method === 'tools/call' && dataOf(params).name === 'describe_operation')
    return { result: await session.request(method, dataOf(params)) };
  return { error: { code: -32_601, message: 'This host only shows results.' } };
}

export async function startAppHost(session: Session, showings: Showing[]): Promise<AppHost> {
  const { promise: problems, resolve } = Promise.withResolvers<string[]>();
  const root = `/${crypto.randomUUID()}/`;
  const html = { 'content-type': 'text/html; charset=utf-8' };
  const server = createServer(({ url = '' }, response) => {
    const [route, index] = url.startsWith(root) ? url.slice(root.length).split('/') : [];
    const page = route === 'page' ? showings[Number(index)]?.html : undefined;
    if (page !== undefined) {
      response.writeHead(200, { ...html, 'content-security-policy': PAGE_POLICY });
      response.end(page.replace(/^(\s*<!doctype[^>]*>)?/i, (doctype) => doctype + PROBE));
    } else if (route === 'problems') {
      const read = (body: string): void => resolve(listOf(parsedJson(body)).map(String));
      text(response.req).then(read, () => response.destroy());
    } else if (route === 'request') {
      text(response.req)
        .then(async (message) => response.end(JSON.stringify(await answerPage(session, message))))
        .catch(() => response.destroy());
    } else if (route === 'calls') {
      response.end(JSON.stringify(showings.map(({ html: _html, ...call }) => call)));
    } else if (route === '') response.writeHead(200, html).end(HOST_PAGE);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${root}`,
    problems,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
