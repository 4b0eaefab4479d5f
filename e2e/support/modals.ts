// Our own pages in a browser: checks of them, and a host made of the standard's own bridge.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { expect } from '@playwright/test';
import { build } from 'rolldown';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Nothing that axe objects to, in either theme, and nothing wider than the frame. */
export async function expectSound(app) {
  const faults = await app.locator('body').evaluate(async (_body, source) => {
    if (!window.axe)
      document.head.append(Object.assign(document.createElement('script'), { text: source }));
    const root = document.documentElement;
    const { theme } = root.dataset;
    const found = [];
    for (const [shown, runOnly] of [
      ['dark', ['color-contrast']],
      ['light', ['wcag2a', 'wcag2aa', 'wcag21aa']],
    ]) {
      root.dataset.theme = shown;
      const { violations } = await window.axe.run({
        runOnly,
        resultTypes: ['violations'],
        preload: false,
      });
      found.push(
        ...violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${shown} ${id}: ${html}`),
        ),
      );
    }
    root.dataset.theme = theme;
    const controls = [...document.querySelectorAll('button, label, textarea, h1, svg')];
    const tooWide = controls.filter((each) => each.getBoundingClientRect().right > innerWidth + 1);
    return [...found, ...tooWide.map((each) => `too wide: ${each.outerHTML.slice(0, 200)}`)];
  }, AXE);
  expect(faults).toEqual([]);
}

/** Calls a tool of the factory over HTTP, and shows its app as another MCP Apps host would. */
export async function showInOtherHost(page, api, call, onQuestion) {
  const client = new Client(
    { name: 'other', version: '1' },
    { capabilities: { elicitation: { form: {} } } },
  );
  client.setRequestHandler('elicitation/create', ({ params }) => onQuestion(params.message));
  const requestInit = { headers: { authorization: `Bearer ${api.key}` } };
  await client.connect(
    new StreamableHTTPClientTransport(new URL(`${api.url}/mcp`), { requestInit }),
  );
  const { tools } = await client.listTools();
  const uri = tools.find(({ name }) => name === call.name)._meta.ui.resourceUri;
  const [{ text: html }] = (await client.readResource({ uri })).contents;
  const { output } = await build({
    input: '@modelcontextprotocol/ext-apps/app-bridge',
    platform: 'browser',
    write: false,
    output: { format: 'iife', name: 'standard' },
  });

  await page.exposeFunction('callTool', (params) => client.callTool(params));
  await page.setContent(
    '<meta name="viewport" content="width=device-width"><body style="margin: 0"><iframe sandbox="allow-scripts" style="border: 0; width: 100%">',
  );
  await page.addScriptTag({ content: output[0].code });
  await page.evaluate(
    async ({ html, call }) => {
      const { AppBridge, PostMessageTransport } = window.standard;
      const frame = document.querySelector('iframe');
      const capabilities = { serverTools: {}, updateModelContext: { text: {} } };
      const bridge = new AppBridge(null, { name: 'other', version: '1' }, capabilities, {
        hostContext: { theme: 'light' },
      });
      bridge.oncalltool = (params) => window.callTool(params);
      bridge.onupdatemodelcontext = async ({ content }) => ((window.told = content[0].text), {});
      bridge.onsizechange = ({ height }) => (frame.height = height);
      bridge.oninitialized = async () => {
        await bridge.sendToolInput({ arguments: call.arguments });
        await bridge.sendToolResult(await window.callTool(call));
      };
      await bridge.connect(new PostMessageTransport(frame.contentWindow, frame.contentWindow));
      frame.srcdoc = html;
    },
    { html, call },
  );
  return {
    app: page.locator('iframe').contentFrame(),
    [Symbol.asyncDispose]: () => client.close(),
  };
}

const named = (role) => (app, name) =>
  app.getByRole(role, { name, exact: typeof name === 'string' });
/** Each finds a control of a page by its name. */
export const [press, radio, field] = ['button', 'radio', 'textbox'].map(named);
