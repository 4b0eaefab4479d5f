import { addAppServers, appIn, embedding, inApp } from './support/apps.ts';
import { expect, test } from './support/browser.ts';
import { call, textOf } from './support/model.ts';
import { startSite } from './support/site.ts';

const LISTENING = `<script>
  window.heard = [];
  addEventListener('message', ({ data }) => heard.push(data));
  parent.postMessage({ type: 'ui-lifecycle-iframe-ready' }, '*');
</script>`;

const RESPONSE = {
  type: 'factory_modal_response',
  modalType: 'traffic-light',
  modalVersion: '1.0.0',
  pipelineId: 'another-pipeline',
  itemId: 'another-item',
  sessionId: 'another-session',
  responseTimeMs: 1200,
  feedback: { decision: { decision: 'approved', reason: 'Reads <b>well</b>' } },
  meta: { timeToDecisionMs: 1100, totalInteractions: 2 },
};

async function showing(open, tools, ...laterSteps) {
  const window = await open();
  addAppServers(window.product, {
    shop: { tools: { ...tools, look: {}, save: { writes: true } } },
  });
  window.model.will({ calls: Object.keys(tools).map((name) => ({ name })) }, ...laterSteps);
  await window.say('Show it');
  return window;
}

const post = (app, message) => inApp(app, (_body, data) => parent.postMessage(data, '*'), message);

test('raw HTML, a blob and an external page each show, where they ask to', async ({
  open,
  page,
}) => {
  const site = await startSite('<p>From the web</p>');
  const { log, model } = await showing(open, {
    raw: embedding({ text: '<body style="margin: 0"><div style="height: 90px">Raw page</div>' }),
    blob: embedding(
      { blob: Buffer.from('\uFEFF<p>Grüße</p>').toString('base64') },
      { displayType: 'sidecar', name: 'Greeting' },
    ),
    external: embedding({ mimeType: 'text/uri-list', text: `# A comment\r\n${site.url}/page\r\n` }),
    other: embedding({ mimeType: 'application/vnd.mcp-ui.remote-dom+javascript', text: 'root' }),
  });
  await expect(appIn(page, 'Raw').getByText('Raw page')).toBeVisible();
  await expect.poll(() => inApp(appIn(page, 'Raw'), () => innerHeight)).toBe(90);
  await expect(appIn(page, 'Greeting').getByText('Grüße')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Sidecar' })).toContainText('Greeting');
  await expect(appIn(page, 'External').getByText('From the web')).toBeVisible();
  await expect(log.getByRole('alert')).toContainText('must be text/html or text/uri-list');
  await expect(log).toContainText('Done.');
  expect(JSON.stringify(model.requests)).not.toContain('Raw page');

  await page.reload();
  await expect(page.getByRole('region', { name: 'Sidecar' })).toContainText('Greeting');
  await expect(appIn(page, 'Greeting').getByText('Grüße')).toBeVisible();
});

test("mcp-ui's messages are carried out and answered", async ({ open, page }) => {
  const _meta = { 'mcpui.dev/ui-initial-render-data': { seat: 4 } };
  const { log, model } = await showing(open, {
    raw: embedding({ text: `<p>Page</p>${LISTENING}`, _meta }),
  });
  const app = appIn(page);
  const heard = () => inApp(app, () => heard);
  await expect
    .poll(heard)
    .toMatchObject([{ payload: { renderData: { seat: 4, theme: 'light' } } }]);
  await post(app, {
    type: 'tool',
    messageId: 'a',
    payload: { toolName: 'look', params: { at: 1 } },
  });
  await expect
    .poll(async () => (await heard()).slice(1))
    .toMatchObject([
      { type: 'ui-message-received', messageId: 'a' },
      {
        type: 'ui-message-response',
        messageId: 'a',
        payload: { response: { content: [{ text: 'look got {"at":1}' }] } },
      },
    ]);
  await post(app, { type: 'tool', messageId: 'b', payload: { toolName: 7 } });
  await expect.poll(async () => (await heard()).at(-1).payload.error).toContain('toolName');

  await post(app, { type: 'notify', payload: { message: 'Saved <b>it</b>' } });
  await expect(log).toContainText('Saved <b>it</b>');
  await post(app, { type: 'ui-size-change', payload: { height: 150 } });
  await expect.poll(() => inApp(app, () => innerHeight)).toBe(150);
  const lastSaid = () => textOf(model.requests.at(-1).messages.at(-1));
  await app.getByText('Page').click();
  await post(app, { type: 'prompt', payload: { prompt: 'Book it' } });
  await expect.poll(lastSaid).toBe('Book it');
  await app.getByText('Page').click();
  await post(app, { type: 'intent', payload: { intent: 'checkout', params: { seat: 4 } } });
  await expect.poll(lastSaid).toContain('checkout {"seat":4}');
});

test("a modal's response is feedback on the host's item, and decides nothing", async ({
  open,
  page,
}) => {
  const text = `<script>window.atFirst = __FACTORY_CONTEXT__</script><p>Verdict</p>
    <script>parent.postMessage({ type: 'factory_modal_ready' }, '*')</script>`;
  const uri = 'ui://factory-modal?pipeline_id=p1&item_id=i1&modal_type=traffic-light';
  const name = '</script><i>Review';
  const { log, server, items, button } = await showing(
    open,
    { review: embedding({ uri, text }, { name }) },
    call('save'),
  );
  const app = appIn(page);
  expect(await inApp(app, () => [atFirst, location.search])).toMatchObject([
    {
      modalType: 'traffic-light',
      pipelineId: 'p1',
      itemId: 'i1',
      itemName: name,
      theme: 'light',
      accentColor: '#4f55d2',
    },
    '?pipeline_id=p1&item_id=i1&modal_type=traffic-light',
  ]);
  await post(app, { type: 'factory_modal_resize', height: 140 });
  await expect.poll(() => inApp(app, () => innerHeight)).toBe(140);

  await post(app, { ...RESPONSE, feedback: { decision: { decision: 'maybe' } } });
  await expect(log).toContainText('was not saved. response.feedback.decision.decision');
  await expect(items).toHaveCount(1);
  const [{ id: taskId }] = await server.api.get('/v1/tasks');
  await post(app, { ...RESPONSE, taskId, itemId: taskId });
  await post(app, RESPONSE);
  await expect(log).toContainText('Feedback saved.');
  expect(await server.api.get('/v1/feedback')).toMatchObject([
    {
      pipelineId: 'p1',
      workProduct: { id: 'i1' },
      feedback: RESPONSE.feedback,
      meta: { ...RESPONSE.meta, sessionFatigue: 1 },
    },
  ]);
  expect(await server.api.get(`/v1/tasks/${taskId}`)).toMatchObject({ status: 'pending' });

  await post(app, { type: 'factory_modal_close', reason: 'cancelled' });
  await expect(page.locator('iframe')).toHaveCount(0);
  await button('Open it again').click();
  await post(app, { type: 'factory_modal_error', error: 'No item to show' });
  await expect(log.getByRole('alert')).toContainText('No item to show');
  await expect(log).toContainText('In words');
});
