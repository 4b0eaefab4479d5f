import { expect, test } from 'vitest';
import { startBackend } from '../../../e2e/support/backend.ts';
import { call } from '../../../e2e/support/model.ts';
import { startRegistry } from '../../../e2e/support/links.ts';

const manage = (action, extension_name) => call('manage_extensions', { action, extension_name });

test('the model turns extensions on and off in its own chat alone', async () => {
  const { api, model, newChat } = await startBackend({ env: { GOOSE_MODE: 'auto' } });
  const chat = await newChat();
  model.will(
    call('search_available_extensions'),
    manage('enable', 'code_execution'),
    manage('disable', 'developer'),
  );
  await chat.say('Go');
  const offered = () => model.requests.at(-1).tools.map((tool) => tool.function.name);
  expect((await chat.calls())[0].result.content[0].text).toMatch(/to enable:[^]*code_execution/);
  expect(offered()).toContain('execute_typescript');
  expect(offered()).not.toContain('shell');
  await (await newChat()).say('Hello');
  expect(offered()).toContain('shell');
  expect(await api.get('/v1/extensions/code_execution')).toMatchObject({ status: 'disabled' });
});

test('an install from the registry waits in the queue, even in auto', async () => {
  const server = {
    name: 'com.example/tides',
    description: 'Tide tables',
    version: '1.0.0',
    remotes: [{ type: 'streamable-http', url: 'https://tides.example/mcp' }],
  };
  using registry = await startRegistry([server]);
  const env = { GOOSE_MODE: 'auto', GOOSEFACTORY_REGISTRY_URL: registry.origin };
  const { api, model, newChat } = await startBackend({ env });
  const chat = await newChat();
  model.will(
    call('search_available_extensions', { query: 'tides' }),
    manage('install', server.name),
  );
  await chat.say('When is high tide?');
  expect((await chat.calls())[0].result.content[0].text).toContain(
    'com.example/tides: Tide tables',
  );
  expect(await api.get('/v1/tasks?open=true')).toMatchObject([
    { context: { kind: 'install', via: 'agent' } },
  ]);
});
