import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bedrock } from '../../../../e2e/support/providers/bedrock.ts';
import {
  json,
  KEY,
  openProviders,
  OWNER,
  requestOf,
  scratchHome,
  startHost,
} from '../../../../e2e/support/providers/host.ts';
import { anthropic, chatCompletions, google } from '../../../../e2e/support/providers/vendors.ts';
import { ROLE_SCOPES } from '../../identity/access.ts';

const configuredIn = (providers) =>
  providers
    .list(OWNER)
    .filter(({ configured }) => configured)
    .map(({ id }) => id);

function compatible(request, response) {
  if (request.method === 'POST') return chatCompletions()(request, response);
  const data = [{ id: 'house', max_model_len: 32_768 }, { id: 'text-embedding-3-small' }];
  json(response, 200, { data });
}

test('a key in the environment is found, and its value is never given out', () => {
  const { providers } = openProviders({ ANTHROPIC_API_KEY: KEY });
  expect(configuredIn(providers)).toEqual(['anthropic']);
  expect(providers.list(OWNER)[1].fields[0]).toMatchObject({ source: 'environment', value: null });
  expect(JSON.stringify(providers.list(OWNER))).not.toContain(KEY);
});

test('a saved key stays out of the config file, holds from the next step, and can be removed', async () => {
  const host = await startHost(compatible);
  const { providers, config } = openProviders();
  const choice = { provider: 'openai', model: 'house' };
  await expect(providers.openModel(choice)).rejects.toThrow('OpenAI needs OPENAI_API_KEY');
  for (const key of [KEY, 'sk-another-key']) {
    await providers.save(OWNER, 'openai', { OPENAI_HOST: host.url, OPENAI_API_KEY: ` ${key}\n` });
    await (await providers.openModel(choice)).generate(requestOf());
    expect(host.requests.at(-1).headers.authorization).toBe(`Bearer ${key}`);
  }
  expect(readFileSync(config.filePath, 'utf8')).toBe(`OPENAI_HOST: ${host.url}\n`);
  await providers.remove(OWNER, 'openai');
  expect(configuredIn(providers)).toEqual([]);
});

test.each([
  [{ OPENAI_HOST: 'ftp://example.invalid' }, 'must be an http or https address'],
  [{ OPENAI_TIMEOUT: 'soon' }, 'must be a number of seconds'],
  [{ OPENAI_API_KEY: 'sk-a\nX-Other: 1' }, 'holds a line break'],
  [{ NODE_OPTIONS: '--inspect' }, 'has no setting named NODE_OPTIONS'],
])('%j is refused, and nothing beside it is saved', async (values, message) => {
  const { providers } = openProviders();
  await expect(providers.save(OWNER, 'openai', { OPENAI_API_KEY: KEY, ...values })).rejects.toThrow(
    message,
  );
  expect(configuredIn(providers)).toEqual([]);
});

test('an operator can neither save nor test', async () => {
  const { providers } = openProviders();
  const operator = { ...OWNER, scopes: ROLE_SCOPES.operator };
  await expect(providers.save(operator, 'openai', {})).rejects.toThrow('agents:manage');
  await expect(providers.test(operator, 'openai', {})).rejects.toThrow('agents:manage');
});

function openrouter(request, response) {
  const allowed =
    request.url === '/api/v1/models' || request.headers.authorization === `Bearer ${KEY}`;
  return allowed
    ? compatible(request, response)
    : json(response, 401, { error: { message: 'No' } });
}

function azure({ url, headers }, response) {
  const allowed = url.startsWith('/openai/models?api-version=') && headers['api-key'] === KEY;
  json(response, allowed ? 200 : 401, { data: [] });
}

test.each([
  [
    'anthropic',
    anthropic,
    (url, key) => ({ ANTHROPIC_HOST: url, ANTHROPIC_API_KEY: key }),
    'claude-sonnet-4-5',
  ],
  ['google', google, (url, key) => ({ GOOGLE_HOST: url, GOOGLE_API_KEY: key }), 'gemini-2.5-pro'],
  [
    'openrouter',
    openrouter,
    (url, key) => ({ OPENROUTER_HOST: url, OPENROUTER_API_KEY: key }),
    'house',
  ],
  [
    'azure_openai',
    azure,
    (url, key) => ({
      AZURE_OPENAI_ENDPOINT: url,
      AZURE_OPENAI_DEPLOYMENT_NAME: 'prod',
      AZURE_OPENAI_API_KEY: key,
    }),
    'prod',
  ],
  [
    'aws_bedrock',
    bedrock,
    (url, key) => ({ AWS_ENDPOINT_URL_BEDROCK: url, AWS_BEARER_TOKEN_BEDROCK: key }),
    'us.anthropic.claude-sonnet-4-5-20250929-v1:0',
  ],
])('a key for %s is tested before it is saved', async (id, mock, values, suggestedModel) => {
  const host = await startHost(mock);
  const { providers } = openProviders();
  expect(await providers.test(OWNER, id, values(host.url, KEY))).toMatchObject({
    ok: true,
    suggestedModel,
  });
  const refused = await providers.test(OWNER, id, values(host.url, 'wrong-key-000'));
  expect(refused).toMatchObject({
    ok: false,
    error: expect.stringContaining('refused the credentials'),
  });
  expect(configuredIn(providers)).toEqual([]);
});

test('Bedrock signs with the keys of a named profile', async () => {
  const host = await startHost(bedrock);
  const path = join(scratchHome(), 'credentials');
  writeFileSync(path, `[work]\naws_access_key_id = AKIDEXAMPLE\naws_secret_access_key = ${KEY}\n`);
  vi.stubEnv('AWS_SHARED_CREDENTIALS_FILE', path).stubEnv('AWS_CONFIG_FILE', `${path}.none`);
  onTestFinished(() => vi.unstubAllEnvs());
  const { providers } = openProviders({ AWS_ENDPOINT_URL_BEDROCK: host.url });
  expect((await providers.test(OWNER, 'aws_bedrock', { AWS_PROFILE: 'work' })).models).toHaveLength(
    2,
  );
  expect((await providers.test(OWNER, 'aws_bedrock', { AWS_PROFILE: 'play' })).error).toContain(
    'The AWS profile play gave no credentials',
  );
});

test('Ollama is detected, and its limit is the window that the model is loaded with', async () => {
  const replies = {
    '/api/tags': { models: [{ name: 'qwen3:latest' }, { name: 'nomic-embed-text:latest' }] },
    '/api/ps': { models: [{ name: 'qwen3:latest', context_length: 16_384 }] },
    '/api/show': { model_info: { 'general.architecture': 'llama', 'llama.context_length': 8192 } },
  };
  const host = await startHost(({ url }, response) => json(response, 200, replies[url]));
  const { providers } = openProviders({ OLLAMA_HOST: host.url });
  expect(await providers.detectOllama(OWNER)).toMatchObject({
    running: true,
    models: [{ id: 'qwen3:latest' }],
  });
  const limitOf = async (model) =>
    (await providers.openModel({ provider: 'ollama', model })).contextLimit;
  expect([await limitOf('qwen3'), await limitOf('llama3')]).toEqual([16_384, 8192]);
  host.close();
  expect(await providers.detectOllama(OWNER)).toEqual({
    running: false,
    host: host.url,
    models: [],
  });
});

test("the limit is the setting, else the model's, else 128000, and the host is asked once", async () => {
  const host = await startHost(compatible);
  const { providers, config } = openProviders({ OPENAI_HOST: `${host.url}/v1/` });
  const limitOf = async (model) =>
    (await providers.openModel({ provider: 'openai', model })).contextLimit;
  expect([await limitOf('gpt-4'), await limitOf('house'), await limitOf('other')]).toEqual([
    8192, 32_768, 128_000,
  ]);
  expect(host.requests.map(({ url }) => url)).toEqual(['/v1/models']);
  config.edit((document) => document.set('GOOSE_CONTEXT_LIMIT', 5000));
  expect(await limitOf('gpt-4')).toBe(5000);
});

test('a custom provider works as Windows saves it, beside a broken one', async () => {
  const host = await startHost(compatible);
  const { providers, config } = openProviders({ CORP_KEY: KEY });
  const folder = join(config.paths.config, 'custom_providers');
  const corp = {
    name: 'corp',
    engine: 'openai',
    display_name: 'Corp',
    description: null,
    api_key_env: 'CORP_KEY',
    base_url: `${host.url}/v1/chat/completions`,
    models: [{ name: 'big', context_limit: 64_000 }],
    headers: { 'x-team': 'blue' },
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'corp.json'), `\uFEFF${JSON.stringify(corp)}\r\n`, 'utf16le');
  writeFileSync(join(folder, 'broken.json'), '{"name": ');
  expect(configuredIn(providers)).toEqual(['corp']);
  expect(providers.list(OWNER).find(({ id }) => id === 'broken').error).toContain('not valid JSON');
  const model = await providers.openModel({ provider: 'corp', model: 'big' });
  await model.generate(requestOf());
  expect(model.contextLimit).toBe(64_000);
  expect(host.requests).toMatchObject([
    { url: '/v1/chat/completions', headers: { authorization: `Bearer ${KEY}`, 'x-team': 'blue' } },
  ]);
});
