import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { call, SUMMARY, textOf } from '../../../../e2e/support/model.ts';

const STEPS = 20;
const PROVIDER_LIMIT = { maxRequestBytes: 64_000 };

async function longLoop(env) {
  const { model, newChat, home } = await startBackend({ env, model: PROVIDER_LIMIT });
  writeFileSync(join(home.work, 'page.txt'), 'Some words on a line.\n'.repeat(400));
  model.will(...Array(STEPS).fill(call('shell', { command: 'cat page.txt' })));
  const chat = await newChat({ mode: 'auto' });
  await chat.say('Count the geese');
  expect(model.refusals).toEqual([]);
  expect((await chat.transcript()).at(-1)).toBe('assistant: Done.');
  return { model, chat };
}

test('a long loop is summarised in time, and keeps the request word for word', async () => {
  const { model, chat } = await longLoop({ GOOSE_CONTEXT_LIMIT: '16000' });
  expect(model.overflows).toBe(0);
  const opening = textOf(model.requests.at(-1).messages[1]);
  expect(opening).toContain(SUMMARY);
  expect(opening).toContain('Count the geese');
  expect(await chat.calls()).toHaveLength(STEPS);
});

test("a provider's overflow error leads to a summary, and the limit is learned", async () => {
  const { model, chat } = await longLoop({ GOOSE_CONTEXT_LIMIT: '1000000' });
  expect(model.overflows).toBeGreaterThan(0);
  expect(model.overflows).toBeLessThan(4);
  expect((await chat.read()).contextLimit).toBeLessThan(20_000);
});

test('a huge result is saved whole, and the model can search and page through it', async () => {
  const { model, newChat, api } = await startBackend({ env: { GOOSE_CONTEXT_LIMIT: '16000' } });
  const savedId = () => /"id":"([^"]+)"/.exec(model.toolResults()[0])[1];
  const foundAt = () => Number(/^At (\d+)/.exec(model.toolResults()[1])[1]);
  model.will(
    call('shell', { command: 'seq 1 8000' }),
    () => call('read_saved_text', { id: savedId(), find: '4321' }),
    () => call('read_saved_text', { id: savedId(), offset: foundAt() }),
  );
  const chat = await newChat({ mode: 'auto' });
  await chat.say('go');
  expect(model.requests[1].messages.at(-1).content).not.toContain('4321');
  expect(model.toolResults().at(-1)).toMatch(/^4321\n4322\n/);
  const [{ resultFile }] = await chat.calls();
  const saved = await (await api.fetch(`/v1/files/${resultFile.id}`)).text();
  expect(saved.split('\n')).toHaveLength(8000);
});

test('a message larger than the context is cut for the model, and kept for the person', async () => {
  const env = { GOOSE_CONTEXT_LIMIT: '16000' };
  const { model, newChat } = await startBackend({ env, model: PROVIDER_LIMIT });
  const text = '雁'.repeat(200_000);
  const chat = await newChat();
  await chat.say(text);
  expect(model.overflows).toBe(0);
  expect(await chat.transcript()).toEqual([`user: ${text}`, 'assistant: Done.']);
});

test('the person can ask for a summary', async () => {
  const { model, newChat, api } = await startBackend();
  const chat = await newChat();
  await chat.say('first');
  await api.post(`${chat.path}/compact`);
  await chat.idle();
  await chat.say('second');
  expect(model.requests.at(-1).messages.map(textOf).join()).toContain(SUMMARY);
  expect(model.requests.at(-1).messages.map(textOf)).not.toContain('Done.');
  expect(await chat.transcript()).toContain('user: first');
});
