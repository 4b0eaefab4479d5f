import { expect, test } from 'vitest';
import {
  eventStream,
  file,
  json,
  KEY,
  openProviders,
  requestOf,
  sse,
  startHost,
  user,
} from '../../../../e2e/support/providers/host.ts';
import { anthropic, chatChunk } from '../../../../e2e/support/providers/vendors.ts';
import { ContextOverflowError } from './model.ts';

const fails = (status, error, headers) => (response) => json(response, status, { error }, headers);
const answers = (response) => sse(response, [chatChunk({ content: 'Done.' }, 'stop')]);
const begins = (response, then) => {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  response.write(eventStream([chatChunk({ content: 'Half' })]), then);
};

/** A model that gives these replies in turn, and then the last one for ever. */
async function modelWith(replies, env = {}) {
  const host = await startHost((_request, response, count) =>
    (replies[count - 1] ?? replies.at(-1))(response),
  );
  const { providers } = openProviders({
    OPENAI_HOST: host.url,
    OPENAI_API_KEY: KEY,
    GOOSE_CONTEXT_LIMIT: '9000',
    ...env,
  });
  const model = await providers.openModel({ provider: 'openai', model: 'house' });
  const retries = [];
  const generate = (request) =>
    model.generate(requestOf({ onRetry: (retry) => retries.push(retry), ...request }));
  return { host, retries, generate };
}

test('rate limits, faults and broken streams are retried, and only the last attempt counts', async () => {
  const { generate, retries } = await modelWith([
    fails(429, { message: 'Slow down' }, { 'retry-after': '0.02' }),
    (response) => response.destroy(),
    (response) => begins(response, () => response.destroy()),
    (response) => response.writeHead(503).end('<title>Busy</title>'),
    (response) =>
      sse(response, [
        chatChunk({ content: 'Half' }),
        { error: { message: 'Upstream', code: 502 } },
      ]),
    answers,
  ]);
  expect((await generate()).parts).toEqual([{ type: 'text', text: 'Done.' }]);
  expect(retries[0]).toEqual({ attempt: 1, delayMs: 20, reason: 'OpenAI is limiting requests' });
  expect(retries.map(({ reason }) => reason)).toContain('The connection to OpenAI broke off');
});

test('a stream that stalls is given up', async () => {
  const { generate, retries } = await modelWith([begins, answers], { OPENAI_TIMEOUT: '0.3' });
  expect((await generate()).parts).toEqual([{ type: 'text', text: 'Done.' }]);
  expect(retries[0].reason).toBe('The connection to OpenAI broke off');
});

test("Anthropic's overload in the middle of a stream is retried", async () => {
  const overloaded = { type: 'error', error: { type: 'overloaded_error', message: 'Overloaded' } };
  const host = await startHost((request, response, count) =>
    count === 1 ? sse(response, [overloaded]) : anthropic(request, response),
  );
  const { providers } = openProviders({ ANTHROPIC_HOST: host.url, ANTHROPIC_API_KEY: KEY });
  const model = await providers.openModel({ provider: 'anthropic', model: 'claude-sonnet-4-5' });
  expect((await model.generate(requestOf())).parts.at(-1).name).toBe('weather');
});

test.each([
  [
    fails(401, { message: `Incorrect API key provided: ${KEY}` }),
    1,
    /refused the credentials: .*\[redacted\].*Check the key/,
  ],
  [
    fails(429, { message: 'You exceeded your quota', code: 'insufficient_quota' }),
    1,
    /out of credit.*billing/,
  ],
  [
    fails(429, { message: 'Tomorrow' }, { 'retry-after': '86400' }),
    1,
    /limiting requests: Tomorrow/,
  ],
  [fails(404, { message: 'No such model' }), 1, /did not find the model house/],
  [fails(400, 'Unknown field'), 1, /refused the request: Unknown field \(HTTP 400\)/],
  [
    (response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('<title>Sign in</title>'),
    1,
    /did not answer as OpenAI does: Sign in/,
  ],
  [fails(500, { message: 'Oops' }), 6, /had a fault: Oops/],
])('a lasting failure names its cause and the fix (%#)', async (reply, requests, message) => {
  const { generate, host } = await modelWith([reply]);
  await expect(generate()).rejects.toThrow(message);
  expect(host.requests).toHaveLength(requests);
});

test('a host that is down is named', async () => {
  const { generate, host } = await modelWith([answers]);
  host.close();
  await expect(generate()).rejects.toThrow(`OpenAI cannot be reached at ${host.url}`);
});

test.each([
  [400, "This model's maximum context length is 8192 tokens. However, you requested 9000 tokens"],
  [400, 'Your input exceeds the context window of this model.'],
  [400, 'prompt is too long: 213462 tokens > 200000 maximum'],
  [400, 'input length and `max_tokens` exceed context limit: 190000 + 64000 > 200000'],
  [400, 'The input token count (1196265) exceeds the maximum number of tokens allowed (1048575)'],
  [400, 'Input is too long for requested model.'],
  [400, "This model's maximum prompt length is 131072 but the request contains 537812 tokens"],
  [400, 'Please reduce the length of the messages or completion'],
  [500, 'the request exceeds the available context size, try increasing it'],
  [400, 'tokens to keep from the initial prompt is greater than the context length'],
  [413, ''],
])('%i "%s" is an overflow', async (status, message) => {
  const { generate } = await modelWith([fails(status, { message })]);
  await expect(generate()).rejects.toThrow(ContextOverflowError);
});

test("Bedrock's wording for a rate limit is no overflow", async () => {
  const message = 'Too many tokens, please wait before trying again.';
  const { generate } = await modelWith([fails(429, { message }), answers]);
  expect((await generate()).finish).toBe('stop');
});

test('a cancel ends a wait for a retry, and a stream', async () => {
  const reason = new Error('Cancelled');
  for (const reply of [fails(429, {}, { 'retry-after': '100' }), begins]) {
    const { generate } = await modelWith([reply]);
    const controller = new AbortController();
    const cancel = () => controller.abort(reason);
    await expect(
      generate({ signal: controller.signal, onRetry: cancel, onDelta: cancel }),
    ).rejects.toBe(reason);
  }
});

test('a model that reads no images is told of the file instead', async () => {
  const message = 'image_url is only supported by certain models.';
  const { generate, host } = await modelWith([fails(400, { message }), answers]);
  await generate({ messages: [user('See', file('image/png', 'cat.png'))] });
  expect(host.requests[1].raw).toContain('cat.png (image/png) is left out');
});

test.each([
  ['length', 'length'],
  ['content_filter', 'refusal'],
])('the ending %s is told as %s, with malformed arguments as they came', async (reason, finish) => {
  const call = { index: 0, id: 'a', function: { name: 'weather', arguments: '{"ci' } };
  const { generate } = await modelWith([
    (response) => sse(response, [chatChunk({ tool_calls: [call] }, reason)]),
  ]);
  expect(await generate()).toMatchObject({ finish, parts: [{ input: '{"ci' }] });
});

test('a remote host is reached through the proxy that the environment names', async () => {
  const proxy = await startHost((_request, response) => answers(response));
  const { generate } = await modelWith([], {
    OPENAI_HOST: 'http://models.invalid',
    HTTP_PROXY: proxy.url,
  });
  await generate();
  expect(proxy.requests[0].url).toBe('http://models.invalid/v1/chat/completions');
});
