import { describe, expect, test } from 'vitest';
import { bedrock } from '../../../../e2e/support/providers/bedrock.ts';
import {
  file,
  historyOf,
  KEY,
  openProviders,
  requestOf,
  startHost,
  user,
} from '../../../../e2e/support/providers/host.ts';
import {
  anthropic,
  chatCompletions,
  google,
  responses,
  SIGNATURE,
} from '../../../../e2e/support/providers/vendors.ts';

const detail = { type: 'reasoning.text', index: 0, format: 'anthropic-claude-v1' };
const openrouter = chatCompletions({
  thoughts: [
    { reasoning: 'Look ', reasoning_details: [{ ...detail, text: 'Look ' }] },
    { reasoning: 'it up.', reasoning_details: [{ ...detail, text: 'it up.' }] },
    { reasoning_details: [{ ...detail, signature: SIGNATURE }] },
  ],
  replayed: { reasoning_details: [{ ...detail, text: 'Look it up.', signature: SIGNATURE }] },
  cost: 0.25,
});
const thinksIn = (field) =>
  chatCompletions({ thoughts: [{ [field]: 'Hm.' }], replayed: { [field]: 'Hm.' } });
const openaiEnv = (url) => ({ OPENAI_HOST: url, OPENAI_API_KEY: KEY });
const azureEnv = (url) => ({
  AZURE_OPENAI_ENDPOINT: `${url}/`,
  AZURE_OPENAI_DEPLOYMENT_NAME: 'prod',
  AZURE_OPENAI_API_KEY: KEY,
});
const asBearer = { authorization: `Bearer ${KEY}` };

// Costs are for 1,000 tokens in, 400 of them from the cache, and 100 out, at the makers' prices.
const CASES = {
  'OpenAI chat': {
    provider: 'openai',
    model: 'gpt-4o',
    mock: chatCompletions(),
    env: openaiEnv,
    path: '/v1/chat/completions',
    headers: asBearer,
    cost: 0.003,
  },
  'OpenAI responses': {
    provider: 'openai',
    model: 'gpt-5',
    mock: responses,
    env: (url) => ({ ...openaiEnv(url), GOOSE_TEMPERATURE: '0.5' }),
    path: '/v1/responses',
    headers: asBearer,
    cost: 0.0018,
    caching: [/"prompt_cache_key":"chat-1"/g, 1],
  },
  'a compatible host with no key': {
    provider: 'openai',
    model: 'deepseek-r1',
    mock: thinksIn('reasoning_content'),
    env: (url) => ({ OPENAI_BASE_URL: `${url}/api/v4` }),
    path: '/api/v4/chat/completions',
    cost: null,
  },
  Anthropic: {
    provider: 'anthropic',
    model: 'claude-sonnet-4-5',
    mock: anthropic,
    env: (url) => ({ ANTHROPIC_HOST: url, ANTHROPIC_API_KEY: KEY }),
    path: '/v1/messages',
    cost: 0.003495,
    caching: [/"cache_control"/g, 3],
  },
  Google: {
    provider: 'google',
    model: 'gemini-3-pro-preview',
    mock: google,
    env: (url) => ({ GOOGLE_HOST: url, GOOGLE_API_KEY: KEY }),
    path: '/v1beta/models/gemini-3-pro-preview:streamGenerateContent?alt=sse',
    cost: 0.00248,
  },
  Ollama: {
    provider: 'ollama',
    model: 'gpt-oss',
    mock: thinksIn('reasoning'),
    env: (url) => ({ OLLAMA_HOST: new URL(url).host }),
    path: '/v1/chat/completions',
    cost: null,
  },
  OpenRouter: {
    provider: 'openrouter',
    model: 'anthropic/claude-sonnet-4.5',
    mock: openrouter,
    env: (url) => ({ OPENROUTER_HOST: url, OPENROUTER_API_KEY: KEY }),
    path: '/api/v1/chat/completions',
    headers: asBearer,
    cost: 0.25,
    caching: [/"cache_control"/g, 3],
  },
  'Azure chat': {
    provider: 'azure_openai',
    model: 'prod',
    mock: chatCompletions(),
    env: azureEnv,
    path: '/openai/deployments/prod/chat/completions?api-version=2024-10-21',
    headers: { 'api-key': KEY },
    cost: null,
  },
  'Azure responses': {
    provider: 'azure_openai',
    model: 'gpt-5',
    mock: responses,
    env: azureEnv,
    path: '/openai/v1/responses',
    headers: { 'api-key': KEY },
    cost: 0.0018,
    caching: [/"prompt_cache_key"/g, 1],
  },
  Bedrock: {
    provider: 'aws_bedrock',
    model: 'us.anthropic.claude-sonnet-4-5-20250929-v1:0',
    mock: bedrock,
    env: (url) => ({
      AWS_ENDPOINT_URL_BEDROCK_RUNTIME: url,
      AWS_ENDPOINT_URL_BEDROCK: url,
      AWS_ACCESS_KEY_ID: 'AKIDEXAMPLE',
      AWS_SECRET_ACCESS_KEY: KEY,
    }),
    path: '/model/us.anthropic.claude-sonnet-4-5-20250929-v1%3A0/converse-stream',
    cost: 0.003762,
    caching: [/"cachePoint"/g, 3],
  },
  LiteLLM: {
    provider: 'litellm',
    model: 'house',
    mock: chatCompletions(),
    env: (url) => ({ LITELLM_HOST: url }),
    path: '/v1/chat/completions',
    cost: null,
  },
  Databricks: {
    provider: 'databricks',
    model: 'house',
    mock: chatCompletions(),
    env: (url) => ({ DATABRICKS_HOST: url, DATABRICKS_TOKEN: KEY }),
    path: '/serving-endpoints/chat/completions',
    headers: asBearer,
    cost: null,
  },
};

async function open({ provider, model, mock, env }) {
  const host = await startHost(mock);
  const { providers } = openProviders({ ...env(host.url), GOOSE_CONTEXT_LIMIT: '100000' });
  return { host, opened: await providers.openModel({ provider, model }) };
}

function foreignStep(toolCallId, output) {
  const call = { toolCallId, toolName: 'weather' };
  const content = [
    { type: 'reasoning', text: 'Unsigned thoughts' },
    { type: 'text', text: '' },
    { type: 'tool-call', ...call, input: {} },
  ];
  return [
    { role: 'assistant', content },
    { role: 'tool', content: [{ type: 'tool-result', ...call, output }] },
  ];
}

const chart = file('image/png', 'chart.png');
const FOREIGN_HISTORY = [
  user('Read these', file('application/pdf', 'report.pdf'), file('application/zip', 'all.zip')),
  { role: 'assistant', content: [{ type: 'text', text: ' ' }] },
  user(''),
  ...foreignStep('functions.weather:0', { type: 'text', value: '' }),
  ...foreignStep('functions.weather:0', { type: 'error-text', value: 'It broke' }),
  ...foreignStep('x'.repeat(90), { type: 'content', value: [{ type: 'text', text: '' }, chart] }),
];

describe.each(Object.entries(CASES))('%s', (_name, vendor) => {
  test('calls a tool, gets its own reasoning back, and reports tokens and cost', async () => {
    const { host, opened } = await open(vendor);
    const first = await opened.generate(requestOf());
    expect(first.parts.at(-1)).toMatchObject({ name: 'weather', input: '{"city":"Oslo"}' });

    let streamed = '';
    const messages = [user('Weather in Oslo?'), ...historyOf(first)];
    const second = await opened.generate(
      requestOf({ messages, onDelta: ({ text }) => (streamed += text) }),
    );
    expect(streamed).toBe('It snows.');
    expect(second).toMatchObject({
      parts: [{ type: 'text', text: 'It snows.' }],
      finish: 'stop',
      usage: {
        inputTokens: 1000,
        cacheReadTokens: 400,
        outputTokens: 100,
        costUsd: vendor.cost && expect.closeTo(vendor.cost, 8),
      },
    });
    const { url, headers, raw } = host.requests[1];
    expect({ url, headers }).toMatchObject({ url: vendor.path, headers: vendor.headers ?? {} });
    const [marks, count] = vendor.caching ?? [/cache/gi, 0];
    expect(raw.match(marks) ?? []).toHaveLength(count);
  });

  test("takes another provider's history, with its ids, blanks and files", async () => {
    const { host, opened } = await open(vendor);
    await opened.generate(requestOf({ messages: FOREIGN_HISTORY }));
    const [{ raw }] = host.requests;
    expect(raw).toContain(chart.data.data);
    expect(raw).toContain('all.zip (application/zip) is left out');
    expect(raw).not.toContain('Unsigned thoughts');
  });
});

test('Bedrock still reads earlier calls when the request offers no tools', async () => {
  const { host, opened } = await open(CASES.Bedrock);
  await opened.generate(requestOf({ messages: FOREIGN_HISTORY, tools: [] }));
  expect(host.requests[0].raw).toContain('It broke');
});

test('a longer history starts with the same messages as the shorter one', async () => {
  const { host, opened } = await open(CASES['OpenAI chat']);
  await opened.generate(requestOf({ messages: FOREIGN_HISTORY }));
  await opened.generate(requestOf({ messages: [...FOREIGN_HISTORY, ...FOREIGN_HISTORY] }));
  const [shorter, longer] = host.requests.map(({ body }) => body.messages);
  expect(longer.slice(0, shorter.length)).toEqual(shorter);
});

test('a path of its own keeps a reasoning model on chat completions, with fields that it takes', async () => {
  const env = (url) => ({
    OPENAI_HOST: `${url}/team`,
    OPENAI_BASE_PATH: 'chat/completions',
    OPENAI_CUSTOM_HEADERS: 'X-Team=a=b, X-Other=2',
    GOOSE_TEMPERATURE: '0.5',
    GOOSE_MAX_TOKENS: '900',
  });
  const { host, opened } = await open({
    provider: 'openai',
    model: 'gpt-5',
    mock: chatCompletions(),
    env,
  });
  await opened.generate(requestOf());
  const [{ url, headers, body }] = host.requests;
  expect([url, headers['x-team'], headers.authorization]).toEqual([
    '/team/chat/completions',
    'a=b',
    undefined,
  ]);
  expect([body.max_completion_tokens, body.max_tokens, body.temperature]).toEqual([
    900,
    undefined,
    undefined,
  ]);
});

test.each(['Anthropic', 'Google', 'OpenAI responses', 'OpenAI chat', 'Bedrock'])(
  'a stream from %s that ends early is asked for again',
  async (name) => {
    const vendor = CASES[name];
    const mock = (request, response, count) => {
      const end = response.end.bind(response);
      const cut = (body) =>
        name === 'Google'
          ? body.replace(',"finishReason":"STOP"', '')
          : body.slice(0, body.length / 2);
      if (count === 1) response.end = (body) => end(cut(body));
      vendor.mock(request, response);
    };
    const { host, opened } = await open({ ...vendor, mock });
    const reply = await opened.generate(requestOf());
    expect([host.requests.length, reply.parts.at(-1).input]).toEqual([2, '{"city":"Oslo"}']);
  },
);
