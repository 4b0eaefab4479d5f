import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startHttpServer } from '../../../e2e/support/mcp/http-server.ts';
import { NEVER, OWNER, sdkServer, setUp } from '../../../e2e/support/mcp/rig.ts';

async function remote(form, type = 'streamable_http') {
  const server = await startHttpServer(form);
  onTestFinished(() => server[Symbol.dispose]());
  return { type, uri: server.uri };
}

describe.each([
  ['stdio', '2025-11-25', () => sdkServer()],
  ['stdio', '2026-07-28', () => sdkServer('--modern')],
  ['Streamable HTTP', '2025-11-25', () => remote('legacy')],
  ['Streamable HTTP', '2026-07-28', () => remote('modern')],
  ['SSE', '2025-11-25', () => remote('sse', 'sse')],
])('over %s in %s', (_transport, protocol, entry) => {
  async function open(fields = {}) {
    const host = setUp({ 'My Ext.v2': { ...(await entry()), ...fields } });
    const chat = host.openChat();
    const prefixed = (run) => (name, input, context) => run(`myext_v2__${name}`, input, context);
    return { host, chat, call: prefixed(chat.call), json: prefixed(chat.json) };
  }

  test('tools run, with their progress, their _meta and the working folder as root', async () => {
    const { host, chat, call, json } = await open();
    expect(await call('echo', { text: 'é 🪿\n' })).toMatchObject({ content: [{ text: 'é 🪿\n' }] });
    expect((await host.detail('myext_v2')).server).toEqual({
      name: 'fixture',
      version: '1.2.3',
      protocol,
    });
    expect((await chat.inventory()).instructions).toContainEqual({
      extension: 'myext_v2',
      text: 'Use echo to hear yourself.',
    });

    const updates = [];
    await call('count', {}, { onProgress: (update) => updates.push(update) });
    expect(updates).toEqual([1, 2].map((n) => ({ progress: n, total: 2, message: `step ${n}` })));

    expect((await chat.tool('myext_v2__card')).meta).toEqual({ ui: { resourceUri: 'ui://card' } });
    expect(await call('card')).toMatchObject({
      structuredContent: { total: 3 },
      _meta: { view: 7 },
    });
    expect(await chat.ids()).not.toContain('myext_v2__redraw');
    expect((await json('roots')).roots).toMatchObject([{ uri: pathToFileURL(host.home).href }]);
    expect(await call('echo', { text: 5 })).toMatchObject({ isError: true });
  });

  test('a new tool, resources and prompts reach the chat, and a cancel reaches the server', async () => {
    const { host, chat, call, json } = await open();
    const before = await chat.inventory();
    expect(await chat.inventory()).toBe(before);
    await call('grow');
    await expect.poll(chat.ids).toContain('myext_v2__grown');

    const reading = { extension_name: 'myext_v2', uri: 'note://today' };
    expect(await chat.text('extensionmanager__list_resources')).toContain('note://today');
    expect((await chat.call('extensionmanager__read_resource', reading)).content).toMatchObject([
      { resource: { text: 'Feed the geese.' } },
    ]);
    expect((await host.detail('myext_v2')).prompts).toMatchObject([
      { name: 'greet', arguments: [{ name: 'name', required: true }] },
    ]);
    const prompt = { name: 'greet', arguments: { name: 'Ada' } };
    expect(await host.extensions.getPrompt(OWNER, 'myext_v2', prompt, { signal: NEVER })).toEqual([
      { role: 'user', content: { type: 'text', text: 'Hello, Ada.' } },
    ]);

    const cancel = new AbortController();
    const waiting = call('wait', {}, { signal: cancel.signal });
    await expect.poll(() => json('waits')).toEqual({ waiting: 1, cancelled: 0 });
    cancel.abort(new Error('Enough.'));
    await expect(waiting).rejects.toThrow('Enough.');
    await expect.poll(() => json('waits')).toEqual({ waiting: 1, cancelled: 1 });
  });

  test("a server's questions go to the call that raised them", async () => {
    const { call, json } = await open();
    const answering = (colour) => ({
      async elicit({ message, requestedSchema }) {
        expect(requestedSchema.required).toEqual(['colour']);
        return { action: 'accept', content: { colour: `${message} ${colour}` } };
      },
    });
    expect(await json('ask', {}, answering('teal'))).toEqual({
      action: 'accept',
      content: { colour: 'Which colour? teal' },
    });
    expect(await json('ask', {}, { elicit: async () => ({ action: 'decline' }) })).toEqual({
      action: 'decline',
    });

    const pages = [];
    const visiting = { elicit: async ({ url }) => (pages.push(url), { action: 'accept' }) };
    await call('visit', { about: 'https://pay.example/1' }, visiting);
    expect(await call('visit', { about: 'file:///etc/passwd' }, visiting)).toMatchObject({
      isError: true,
    });
    expect(pages).toEqual(['https://pay.example/1']);

    const sample = async ({ systemPrompt, messages, maxTokens }) => ({
      text: `${systemPrompt} ${messages[0].content[0].text} ${maxTokens}`,
      model: 'small',
      stopReason: 'endTurn',
    });
    expect(await json('sample', {}, { sample })).toMatchObject({
      model: 'small',
      content: { text: 'Be brief. Name a bird. 20' },
    });
    const refusing = { sample: () => Promise.reject(new Error('The person said no.')) };
    expect(await call('sample', {}, refusing)).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining('The person said no.') }],
    });

    const cancel = new AbortController();
    const asked = Promise.withResolvers();
    const elicit = (_request, signal) => (asked.resolve(signal), new Promise(() => {}));
    const unanswered = call('ask', {}, { elicit, signal: cancel.signal });
    const question = await asked.promise;
    cancel.abort(new Error('Enough.'));
    await expect(unanswered).rejects.toThrow('Enough.');
    expect(question.aborted).toBe(true);
  });
});

test.each(['legacy', 'modern'])(
  'a %s call that gets no answer times out, while one that waits for a person does not',
  async (form) => {
    const chat = setUp({ a: { ...(await remote(form)), timeout: 3 } }).openChat();
    let silent;
    // The person answers only once a call that began after theirs has run out of time.
    async function elicit() {
      silent = await chat.text('a__wait');
      return { action: 'accept', content: { colour: 'red' } };
    }
    expect(await chat.json('a__ask', {}, { elicit })).toMatchObject({ action: 'accept' });
    expect(silent).toBe('The call to a failed: It timed out: the server gave no answer for 3 s.');
  },
);

test.each([
  ['stdio in 2026', () => sdkServer('--modern')],
  ['HTTP in 2025', () => remote('legacy')],
  ['HTTP in 2026', () => remote('modern')],
])('over %s, two chats on one server each get their own question', async (_name, entry) => {
  const host = setUp({ a: await entry() });
  const ask = (about) => {
    const elicit = async ({ message }) => ({
      action: 'accept',
      content: { colour: message + about },
    });
    return host.openChat().json('a__ask', { about }, { elicit });
  };
  const answers = await Promise.all([ask(' A'), ask(' B')]);
  expect(answers.map(({ content }) => content.colour)).toEqual([
    'Which colour A? A',
    'Which colour B? B',
  ]);
});

test('over stdio in 2025, where a question names no call, each still gets its own answer', async () => {
  const chat = setUp({ a: sdkServer() }).openChat();
  const elicit = async ({ message }) => ({ action: 'accept', content: { colour: message } });
  const answers = await Promise.all(
    [' A', ' B'].map((about) => chat.json('a__ask', { about }, { elicit })),
  );
  expect(answers.map(({ content }) => content.colour)).toEqual([
    'Which colour A?',
    'Which colour B?',
  ]);
});

test('the reference servers work', async () => {
  const script = (name) =>
    `${process.cwd()}/node_modules/@modelcontextprotocol/${name}/dist/index.js`;
  const host = setUp({
    files: { cmd: process.execPath, args: [script('server-filesystem'), '.'] },
    everything: { cmd: process.execPath, args: [script('server-everything'), 'stdio'] },
  });
  const chat = host.openChat();
  const path = join(host.home, 'a.txt');
  await chat.call('files__write_file', { path, content: 'honk' });
  expect(await chat.text('files__read_text_file', { path })).toBe('honk');
  expect((await chat.call('everything__get-tiny-image')).content).toContainEqual(
    expect.objectContaining({ type: 'image', mimeType: 'image/png' }),
  );
  expect(await host.detail('everything')).toMatchObject({ status: 'running', error: null });
});
