import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { choosing, connectEditor } from '../../../../e2e/support/acp.ts';
import { chatAt, startProduct } from '../../../../e2e/support/backend.ts';
import { fixture } from '../../../../e2e/support/mcp/rig.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';

const APPEND = call('shell', { command: 'echo ran >> effects' });
const SERVER = {
  name: 'mine',
  command: process.execPath,
  args: [fixture('stdio-server.ts')],
  env: [{ name: 'FLAVOUR', value: 'plum' }],
};

async function setUp(env) {
  const { model, product } = await startProduct(env);
  const effects = join(product.work, 'effects');
  return {
    model,
    product,
    runs: () => (existsSync(effects) ? readFileSync(effects, 'utf8').match(/ran/g).length : 0),
    async startEditor(options) {
      const running = product.start(['acp']);
      return {
        ...running,
        ...(await connectEditor(running.child, { cwd: product.work, ...options })),
      };
    },
  };
}

test("a chat uses the client's folder and servers, streams once, and is replayed whole", async () => {
  const { model, product, startEditor } = await setUp({ GOOSE_MODE: 'auto' });
  model.will(
    { text: 'Looking. ', ...call('process') },
    { reasoning: 'Hm.', chunks: ['Fou', 'nd.'] },
  );
  const editor = await startEditor();
  const id = await editor.open(SERVER);
  expect(await editor.say(id, 'go')).toEqual({ stopReason: 'end_turn' });
  expect(JSON.parse(model.toolResults()[0])).toMatchObject({
    cwd: product.work,
    env: { FLAVOUR: 'plum' },
  });
  expect(editor.said()).toBe('Looking. Found.');
  expect(editor.ofKind('user_message_chunk')).toEqual([]);
  expect(editor.ofKind('tool_call_update').at(-1).status).toBe('completed');
  editor.child.stdin.end();
  expect(await editor.exited).toBe(0);

  const next = await startEditor();
  await next.load(id);
  expect(next.updates).toMatchObject([
    { sessionUpdate: 'user_message_chunk', content: { text: 'go' } },
    { sessionUpdate: 'agent_message_chunk', content: { text: 'Looking. ' } },
    { sessionUpdate: 'tool_call', name: 'mine__process', status: 'completed' },
    { sessionUpdate: 'agent_thought_chunk', content: { text: 'Hm.' } },
    { sessionUpdate: 'agent_message_chunk', content: { text: 'Found.' } },
  ]);
  const { sessions } = await next.agent.request('session/list', { cwd: product.work });
  expect(sessions).toMatchObject([{ sessionId: id, title: 'go' }]);
});

test.each([
  ['allow_once', 2, 2],
  ['allow_always', 1, 2],
  ['reject_once', 2, 0],
  ['reject_always', 1, 0],
])('with %s, two like calls are asked %i times and run %i', async (kind, asked, ran) => {
  const { model, runs, startEditor } = await setUp();
  model.will(APPEND, APPEND);
  const editor = await startEditor({ onPermission: choosing(kind) });
  await editor.say(await editor.open(), 'go');
  expect([editor.questions.length, runs()]).toEqual([asked, ran]);
  expect(editor.questions[0].params.toolCall.title).toBe('Shell: echo ran >> effects');
});

test.each([
  ['is killed', (editor) => editor.child.kill('SIGKILL')],
  ['closes its pipe', (editor) => editor.child.stdin.end()],
])('an open approval is asked again after the editor %s', async (_how, end) => {
  const { model, runs, startEditor } = await setUp();
  model.will(APPEND);
  const first = await startEditor();
  const id = await first.open();
  const cutOff = Promise.allSettled([first.say(id, 'go')]);
  await expect.poll(() => first.questions).toHaveLength(1);
  end(first);
  await Promise.all([cutOff, first.exited]);

  const second = await startEditor({ onPermission: choosing('allow_once') });
  await second.load(id);
  await expect.poll(second.said).toBe('Done.');
  expect([second.questions.length, runs()]).toEqual([1, 1]);
});

test("an editor's approval can be answered in the app, and is then taken back from it", async () => {
  const { model, product, runs, startEditor } = await setUp();
  model.will(APPEND);
  const { api } = await product.serve();
  const editor = await startEditor();
  const chat = chatAt(api, await editor.open());
  const turn = editor.say(chat.id, 'go');
  await expect.poll(() => editor.questions).toHaveLength(1);
  await chat.answer(await chat.question(), 'approved');
  expect(await turn).toEqual({ stopReason: 'end_turn' });
  expect([editor.questions[0].signal.aborted, runs()]).toEqual([true, 1]);

  model.will('From the app.');
  await chat.say('more');
  await expect.poll(editor.said).toBe('Done.From the app.');
});

test('a cancel withdraws the question, also right after its prompt', async () => {
  const { model, product, startEditor } = await setUp();
  model.otherwise = APPEND;
  const editor = await startEditor();
  const id = await editor.open();
  const waiting = editor.say(id, 'go');
  await expect.poll(() => editor.questions).toHaveLength(1);
  await editor.cancel(id);
  expect(await waiting).toEqual({ stopReason: 'cancelled' });
  const [atOnce] = await Promise.all([editor.say(id, 'again'), editor.cancel(id)]);
  expect(atOnce).toEqual({ stopReason: 'cancelled' });
  expect(await product.runJson(['queue', 'list'])).toEqual([]);
});

test("an extension's form goes to an editor that can show it, and else stays queued", async () => {
  const { model, product, startEditor } = await setUp({ GOOSE_MODE: 'auto' });
  model.will(call('ask'), 'Done.', call('ask'));
  const able = await startEditor({
    onElicitation: () => ({ action: 'accept', content: { colour: 'teal' } }),
  });
  await able.say(await able.open(SERVER), 'go');
  expect(model.toolResults()[0]).toContain('teal');

  const plain = await startEditor();
  const turn = plain.say(await plain.open(SERVER), 'go');
  await expect.poll(() => JSON.stringify(plain.updates)).toContain('goosefactory queue show');
  const [{ id }] = await product.runJson(['queue', 'list']);
  await product.runJson(['queue', 'approve', id, '--content', '{"colour":"rust"}']);
  await turn;
  expect(model.toolResults()[0]).toContain('rust');
});

test('files, modes, stop reasons and errors are translated', async () => {
  const { model, startEditor } = await setUp();
  model.will({ text: 'Cut', finish: 'length' }, { status: 400, text: 'That model is retired.' });
  const editor = await startEditor();
  const sessionId = await editor.open();
  await editor.agent.request('session/set_mode', { sessionId, modeId: 'chat' });
  const reply = await editor.say(
    sessionId,
    'Compare',
    { type: 'resource_link', name: 'a', uri: 'file:///src/a%20b.ts' },
    { type: 'resource', resource: { uri: 'file:///src/c.ts', text: 'let c;' } },
  );
  expect(reply).toEqual({ stopReason: 'max_tokens' });
  expect(model.requests[0].tools).toBeUndefined();
  expect(textOf(model.requests[0].messages.at(-1))).toMatch(
    /c\.ts">\nlet c;[^]*Compare\n\/src\/a b\.ts$/,
  );
  await expect(editor.say(sessionId, 'again')).rejects.toThrow('That model is retired.');
  await expect(editor.load('nothing')).rejects.toMatchObject({ code: -32_002 });
  await expect(editor.say(sessionId, ' ')).rejects.toMatchObject({ code: -32_602 });
});
