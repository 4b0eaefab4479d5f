import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { stringify } from 'yaml';
import { chatAt, startBackend } from '../../../../e2e/support/backend.ts';
import { call, textOf } from '../../../../e2e/support/model.ts';
import {
  linkToRecipe,
  parameter,
  put,
  recipeOf,
  startGithub,
} from '../../../../e2e/support/recipes.ts';
import { readChatRow } from '../chats/chat-records.ts';
import { recipeForSubagent } from './delegation.ts';

const checking = (command, more) => ({
  max_retries: 2,
  checks: [{ type: 'shell', command }],
  ...more,
});
const at = (path) => `?path=${encodeURIComponent(path)}`;

async function start(env) {
  const rig = await startBackend({ env: { GOOSE_MODE: 'auto', ...env } });
  const { api, home } = rig;
  const request = (source, params) => ({
    recipe: source.includes('://') ? { link: source } : { name: source },
    params,
    cwd: home.work,
  });
  const preview = (...args) => api.post('/v1/recipes/preview', request(...args));
  const begin = (source, params, fingerprint) =>
    api.post('/v1/recipes/start', { ...request(source, params), fingerprint });
  async function run(source, params) {
    const { fingerprint } = await preview(source, params);
    const chat = chatAt(api, (await begin(source, params, fingerprint)).id);
    await chat.idle();
    return chat;
  }
  const list = () => api.get(`/v1/recipes?cwd=${home.work}`);
  return { ...rig, preview, begin, run, list, put: (...args) => put(home.work, ...args) };
}

test('a recipe gives its chat instructions, a prompt, tools, settings and activities', async () => {
  const { put, run, model } = await start();
  put('.goose/recipes/greet.yaml', {
    instructions: 'Speak like a {{ who }}.',
    prompt: 'Hello',
    parameters: [parameter('who')],
    activities: ['Again'],
    extensions: [{ type: 'builtin', name: 'developer', available_tools: ['shell'] }],
    settings: { goose_model: 'scripted-mini', temperature: 0.25 },
  });
  const chat = await run('greet', { who: 'pirate' });
  const [{ messages, tools, ...request }] = model.requests;
  expect(textOf(messages[0])).toContain('Speak like a pirate.');
  expect(request).toMatchObject({ model: 'scripted-mini', temperature: 0.25 });
  expect(tools.map((tool) => tool.function.name)).toContain('shell');
  expect(tools.filter((tool) => /factory|write/.test(tool.function.name))).toEqual([]);
  expect(await chat.transcript()).toEqual(['user: Hello', 'assistant: Done.']);
  expect(await chat.read()).toMatchObject({ title: 'Sample', recipe: { activities: ['Again'] } });
});

test('a recipe needs a preview when it, a file of it, or one of its commands is new', async () => {
  const { put, preview, begin, run } = await start();
  const parameters = [parameter('topic'), parameter('test')];
  const subRecipes = [{ name: 'helper', path: 'sub.yaml' }];
  put('note.md', 'Be\u200Bbrief');
  put('sub.yaml', {
    prompt: 'Help',
    extensions: [{ type: 'stdio', name: 'e', cmd: 'npx', args: ['a b'] }],
  });
  put('main.yaml', {
    prompt: `On {{ topic }} {% include 'note.md' %}`,
    retry: checking('{{ test }}'),
    parameters,
    sub_recipes: subRecipes,
  });
  const values = { topic: 'a', test: 'true' };
  const shown = await preview('main', values);
  const commands = shown.sections
    .flatMap(({ facts }) => facts)
    .filter(({ kind }) => kind === 'command');
  expect(commands.map(({ text }) => text)).toEqual(['true', "npx 'a b'"]);
  expect(shown.warnings.join()).toContain('hidden characters');
  await expect(begin('main', values)).rejects.toThrow('new or changed');
  await run('main', values);

  expect((await preview('main', { ...values, topic: 'b' })).isKnown).toBe(true);
  expect((await preview('main', { ...values, test: 'true; rm x' })).isKnown).toBe(false);
  put('note.md', 'Other');
  await expect(begin('main', values, shown.fingerprint)).rejects.toThrow(
    'changed since its preview',
  );
  await run('main', values);
  put('sub.yaml', { prompt: 'Changed' });
  await expect(begin('main', values)).rejects.toThrow('new or changed');
});

test('a failed check runs on_failure and starts over, until it passes or retries run out', async () => {
  const { put, run, model, home } = await start();
  put('flaky.yaml', {
    prompt: 'Build',
    retry: checking('test -e made', { on_failure: 'echo x >> log' }),
  });
  model.will('Gave up.', call('shell', { command: 'touch made' }));
  expect((await (await run('flaky')).transcript()).at(-1)).toContain('check_passed');
  expect(model.requests[1].messages.slice(1).map(textOf)).toEqual([
    expect.stringContaining('Build'),
  ]);
  expect(readFileSync(join(home.work, 'log'), 'utf8')).toBe('x\n');

  put('hopeless.yaml', { prompt: 'Build', retry: checking('echo why; false') });
  model.requests.length = 0;
  const ending = (await (await run('hopeless')).transcript()).at(-1);
  expect(ending).toMatch(/^check_failed: Maximum retry attempts \(2\)[^]*why/);
  expect(model.requests).toHaveLength(3);
});

test('a ready recipe is held to its acceptance profile', async () => {
  const { begin, model, api } = await start();
  model.will(call('write', { path: 'main.js', content: 'x' }));
  const chat = chatAt(api, (await begin('docs_only', { task: 'Explain it' })).id);
  await chat.idle();
  expect((await chat.transcript()).at(-1)).toMatch(/^check_failed[^]*main\.js/);
});

test('a recipe from a link is held to the limits of an install link, in the library too', async () => {
  const { api, home, preview, run, put } = await start();
  const extension = (more) => ({
    prompt: 'Go',
    extensions: [{ type: 'stdio', name: 'e', cmd: 'npx', args: ['notes'], ...more }],
  });
  const byValue = { ...extension({ args: ['{{ flag }}', 'id'] }), parameters: [parameter('flag')] };
  const refused = [
    [linkToRecipe(extension({ cmd: 'bash' })), /bash/],
    [linkToRecipe(byValue, '&flag=-c'), /-c/],
    [linkToRecipe(extension({ envs: { NODE_OPTIONS: 'x' } })), /NODE_OPTIONS/],
    [linkToRecipe(extension({ type: 'builtin', envs: { BASH_ENV: 'x' } })), /BASH_ENV/],
  ];
  for (const [link, cause] of refused) {
    expect((await preview(link)).refusal).toMatch(cause);
    await expect(run(link)).rejects.toThrow(cause);
  }
  const saved = await api.post('/v1/recipes', { link: refused[0][0] });
  await expect(run(saved.path)).rejects.toThrow(/bash/);
  await expect(
    run(linkToRecipe({ prompt: `a {% include '${saved.name}.yaml' %}` })),
  ).rejects.toThrow('from a link');

  home.writeConfig({ GOOSE_ALLOWLIST: put('allowed.txt', 'extensions: [{command: npx other}]') });
  for (const fields of [extension(), { prompt: 'Go', retry: checking('true') }]) {
    await expect(run(linkToRecipe(fields))).rejects.toThrow('not on the allowlist');
  }
  const chat = await run(
    linkToRecipe({ prompt: '{{ a }}', parameters: [parameter('a')] }, '&a=1+1'),
  );
  expect((await chat.transcript())[0]).toBe('user: 1+1');
});

test('the library saves, guards, shares without secrets, and deletes', async () => {
  const { api, apiAs, home, list, preview, put } = await start();
  const extensions = [
    { type: 'stdio', name: 'e', cmd: 'npx', args: ['n'], envs: { API_KEY: 'hush' } },
  ];
  const text = stringify(recipeOf({ title: '../My plan', prompt: 'Go', extensions }));
  const { path } = await api.post('/v1/recipes', { text });
  expect((await api.post('/v1/recipes', { text })).name).toBe('my-plan-2');
  home.writeConfig({ slash_commands: [null, { command: '/Go', recipe_path: path }] });
  put('package.json', '{}');
  expect((await list()).recipes[0]).toMatchObject({
    place: 'library',
    commands: ['go', 'my-plan'],
  });

  const { link } = await api.get(`/v1/recipes/link${at(path)}`);
  expect(JSON.stringify((await preview(link)).sections)).toContain('API_KEY=YOUR_SECRET');
  await expect(api.post('/v1/recipes', { text: 'title: a' })).rejects.toThrow('description');
  await expect(
    api.post('/v1/recipes', { text, replaces: path, previousText: 'old' }),
  ).rejects.toThrow('another program');
  const outside = put('other.yaml', 'password: hush');
  await expect(api.post('/v1/recipes', { text, replaces: outside })).rejects.toThrow(
    'not in the library',
  );
  await expect(api.delete(`/v1/recipes${at(outside)}`)).rejects.toThrow('not in the library');
  await expect(api.get(`/v1/recipes/text${at(outside)}`)).rejects.toThrow('not a valid recipe');
  await expect((await apiAs('operator')).delete(`/v1/recipes${at(path)}`)).rejects.toThrow(
    'agents:manage',
  );
  await api.delete(`/v1/recipes${at(path)}`);
  expect(existsSync(path)).toBe(false);
});

test('a chat becomes a recipe that says the same, with or without a model', async () => {
  const { api, newChat, model, run } = await start();
  const chat = await newChat();
  const said = 'Count the {{ lines }} in {% this %}: "a"';
  model.will(call('shell', { command: 'true' }));
  await chat.say(said);
  await chat.say('Only *.ts');
  const { path } = await api.post('/v1/recipes', await api.post(`${chat.path}/recipe`, {}));
  expect((await (await run(path)).transcript())[0]).toBe(`user: ${said}`);
  expect(textOf(model.requests.at(-1).messages[0])).toMatch(/Only \*\.ts[^]*shell/);

  model.will('Here: {"title": "Line count", "description": "Counts", "prompt": "Count"}');
  const { name, text } = await api.post(`${chat.path}/recipe`, { useModel: true });
  expect([name, text]).toEqual(['line-count', expect.stringContaining('name: developer')]);
});

test("the model's recipe is confirmed unless the person has seen what it runs", async () => {
  const { backend, put, run, home } = await start({ GOOSE_MODE: 'approve' });
  const parameters = [parameter('city'), parameter('unit'), parameter('test', { default: 'true' })];
  put('sub.yaml', { prompt: '{{ city }} in {{ unit }}', parameters: parameters.slice(0, 2) });
  put('risky.yaml', {
    prompt: 'Go',
    retry: checking('{{ test }}'),
    parameters: parameters.slice(2),
  });
  put('reader.yaml', { prompt: '{{ a }}', parameters: [parameter('a', { input_type: 'file' })] });
  const subRecipes = [
    { name: 'weather', path: '{{ recipe_dir }}/sub.yaml', values: { unit: 'C' } },
    { name: 'check', path: 'risky.yaml' },
  ];
  put('main.yaml', { instructions: 'Plan', sub_recipes: subRecipes });
  const parent = await readChatRow(backend.store.db, (await run('main')).id);
  const confirm = vi.fn(async () => 'no');
  const delegate = (source, values) => recipeForSubagent(backend, parent, source, values, confirm);

  put('sub.yaml', { prompt: 'Changed since' });
  expect((await delegate('weather', { city: 7, unit: 'F' })).prompt).toBe('7 in C');
  expect(confirm).not.toHaveBeenCalled();
  await expect(delegate('check', { test: 'rm x' })).rejects.toThrow('did not agree');
  expect(confirm).toHaveBeenLastCalledWith(expect.stringContaining('Checks with: rm x'));
  confirm.mockResolvedValueOnce('yes');
  await delegate('sub');
  expect((await delegate('sub')).prompt).toBe('Changed since');
  home.writeConfig({});
  await expect(delegate('reader', { a: backend.config.filePath })).rejects.toThrow(
    "GooseFactory's own",
  );
});

test('a sub-recipe runs as a subagent, with its own instructions and the fixed values', async () => {
  const { put, run, model } = await start();
  const parameters = [parameter('city'), parameter('unit')];
  put('sub.yaml', { instructions: 'Use {{ unit }}.', prompt: 'Weather in {{ city }}', parameters });
  const subRecipes = [{ name: 'weather', path: 'sub.yaml', values: { unit: 'Kelvin' } }];
  put('trip.yaml', { prompt: 'Plan', extensions: [], sub_recipes: subRecipes });
  model.will(call('delegate', { source: 'weather', parameters: { city: 'Oslo' } }), 'Cold.');
  await run('trip');
  expect(textOf(model.requests[0].messages[0])).toContain(
    '- weather: A sample\n  - city: The city',
  );
  expect(model.requests[1].messages.map(textOf).join()).toMatch(/Use Kelvin\.[^]*Weather in Oslo/);
  expect(model.toolResults()).toEqual([expect.stringContaining('Cold.')]);
});

test('a recipe comes from GitHub with its folder, and follows a change there', async () => {
  const files = {
    'triage/recipe.yaml': stringify(recipeOf({ prompt: `Do {% include 'parts/job.md' %}` })),
    'triage/parts/job.md': 'one',
    'docs/README.md': 'No recipe',
  };
  using github = await startGithub(files, 'ghp_loopback');
  const { list, run, home } = await start({
    GOOSE_RECIPE_GITHUB_REPO: 'acme/recipes',
    GOOSEFACTORY_GITHUB_URL: github.origin,
  });
  expect((await list()).problems).toEqual([expect.stringContaining('set GITHUB_TOKEN')]);
  home.writeConfig({ GITHUB_TOKEN: 'ghp_loopback' }, 'secrets.yaml');
  expect((await list()).recipes.at(-1)).toMatchObject({ path: 'github:triage', title: 'Sample' });
  expect((await (await run('triage')).transcript())[0]).toBe('user: Do one');
  files['triage/parts/job.md'] = 'two';
  expect((await (await run('triage')).transcript())[0]).toBe('user: Do two');
  await expect(run('docs')).rejects.toThrow('There is no recipe docs');
});
