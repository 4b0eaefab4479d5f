// The mock runs from `dist`, so these need `npm run build:backend`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createBench, layerOf, startedBy } from '../../../../e2e/support/qa.ts';
import { generate } from '../../../generator/generate.ts';
import { writeProject } from '../../../generator/project/write.ts';
import { examplePath } from '../pipelines/config.ts';
import { testBuild } from './qa.ts';

const BOOKSHOP = readFileSync(examplePath('openapi.yaml'), 'utf8');
const strings = { type: 'array', items: { type: 'string' } };
const note = { type: 'object', required: ['text'], properties: { text: { type: 'string' } } };
const describing = (paths, more = {}) =>
  JSON.stringify({ openapi: '3.0.3', info: { title: 'Notes', version: '1' }, paths, ...more });
const NOTES = describing(
  {
    '/notes': {
      get: {
        operationId: 'listNotes',
        parameters: [{ name: 'tags', in: 'query', explode: false, schema: strings }],
      },
      post: {
        operationId: 'addNote',
        requestBody: { required: true, content: { 'application/json': { schema: note } } },
      },
    },
  },
  {
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } } },
  },
);

async function built(text, benchOptions, overlay?) {
  const { bench, folder } = createBench(benchOptions);
  await writeProject(folder, (await generate({ content: text }, { overlay })).files);
  const description = { name: 'description', text };
  return {
    bench,
    spoil(file, from, to) {
      const before = readFileSync(join(folder, file), 'utf8');
      expect(before).toContain(from);
      writeFileSync(join(folder, file), before.replace(from, to));
    },
    run: (live = { whyNot: 'No credentials.' }) =>
      testBuild(bench, { folder, description, allowLocalRefs: false, overlay, live }),
  };
}

const failuresOf = ({ results }) =>
  (results.failureDetails ?? []).map(({ testName, error }) => `${testName}: ${error}`).join('\n');

test('the example passes with every operation exercised, and leaves no process', async () => {
  const { bench, run } = await built(BOOKSHOP, { env: { GOOSEFACTORY_BROWSER: '' } });
  const started = startedBy(bench);
  const report = await run();
  expect(failuresOf(report)).toBe('');
  expect(report.results.coveragePercent).toBe(100);
  expect(layerOf(report, 'operations').checks).toHaveLength(12);
  expect(layerOf(report, 'faults').checks.map(({ status }) => status)).not.toContain('skipped');
  expect(layerOf(report, 'types').status).toBe('passed');
  expect(layerOf(report, 'live')).toMatchObject({ status: 'skipped', reason: 'No credentials.' });
  expect(started.filter(({ exitCode, signalCode }) => exitCode === null && !signalCode)).toEqual(
    [],
  );
}, 120_000);

test.each([
  ['a wrong path', 'dist/tools/notes.mjs', '"/notes"', '"/note"', /path is \/note,/],
  [
    'a list in the wrong style',
    'dist/tools/notes.mjs',
    '"explode":false',
    '"explode":true',
    /"tags"/,
  ],
  ['a body of the wrong type', 'dist/tools/notes.mjs', 'application/json', 'text/plain', /sent as/],
  ['a key in the wrong header', 'dist/server.mjs', "'X-Key'", "'X-Other'", /lacks the credential/],
  ['a lost operation', 'catalog.json', '"POST"', '"PUT"', /POST \/notes: .*not offer/],
])('a build with %s fails', async (_fault, file, from, to, message) => {
  const { spoil, run } = await built(NOTES, { type: 'integration' });
  spoil(file, from, to);
  const report = await run();
  expect(failuresOf(report)).toMatch(message);
  expect(report.results.coveragePercent).toBeLessThan(100);
});

test('a server that crashes fails, with its last words', async () => {
  const { spoil, run } = await built(NOTES, {});
  spoil('dist/server.mjs', 'await run(', "throw new Error('out of order');\nawait run(");
  const report = await run();
  expect(failuresOf(report)).toMatch(/It starts: .*out of order/);
  expect(report.results.coveragePercent).toBe(0);
});

test('a type error fails, and unit tests call no operation', async () => {
  const { spoil, run } = await built(NOTES, { type: 'unit' });
  spoil('src/tools/notes.ts', "access: 'read'", "access: 'peek'");
  const report = await run();
  expect(failuresOf(report)).toMatch(/^Types: src\/tools\/notes.ts:\d+: .*peek[^\n]*$/);
  expect(layerOf(report, 'operations')).toBeUndefined();
});

test('an operation that no value fits is skipped, and lowers the coverage', async () => {
  const schema = { type: 'integer', minimum: 5, maximum: 1 };
  const parameters = [{ name: 'n', in: 'query', required: true, schema }];
  const text = describing({ '/a': { post: { parameters } }, '/b': { post: {} } });
  const report = await (await built(text, { type: 'integration' })).run();
  expect(report.results).toMatchObject({ failed: 0, coveragePercent: 50 });
  expect(layerOf(report, 'operations').checks[0].detail).toMatch(/No valid value .*"n"/);
});

test('what the overlay renames, fixes and hides is no fault', async () => {
  const overlay = `tools:
  addNote: { name: jot, fixed: { body.text: always } }
  listNotes: { hide: true }`;
  const report = await (await built(NOTES, { type: 'integration' }, overlay)).run();
  expect(report.results).toMatchObject({ failed: 0, coveragePercent: 100 });
});

test('a GraphQL build is checked against its schema', async () => {
  const schema = `type Note { id: ID!, text: String }
    input Draft { text: String!, tags: [String!] }
    type Query { noteById(id: ID!): Note }
    type Mutation { addNote(draft: Draft!): Note }`;
  const { spoil, run } = await built(schema, { type: 'integration' });
  expect((await run()).results).toMatchObject({ failed: 0, skipped: 0, coveragePercent: 100 });
  spoil('dist/tools/queries.mjs', '"id":"ID!"', '"id":"Int"');
  expect(failuresOf(await run())).toMatch(/query noteById: .*Int/);
});

const asking = (name, method, url, more) => ({
  name,
  request: { method, url: `{{host}}${url}`, ...more },
});
const COLLECTION = JSON.stringify({
  info: { name: 'Notes', schema: 'collection/v2.1.0/collection.json' },
  variable: [{ key: 'version', value: 'v2' }],
  auth: { type: 'bearer' },
  item: [
    asking('List notes', 'GET', '/{{version}}/notes?tag=a&tag=b&limit=5&api_key={{key}}'),
    {
      name: 'Writing',
      item: [
        asking('Add note', 'POST', '/notes', {
          body: { mode: 'raw', raw: '{"text":"a","tags":[1]}' },
        }),
        asking('Rename note', 'PUT', '/notes/:id', {
          body: { mode: 'urlencoded', urlencoded: [{ key: 'title' }] },
        }),
        asking('Attach', 'POST', '/notes/{{id}}/files', {
          body: { mode: 'formdata', formdata: [{ key: 'scan', type: 'file' }] },
        }),
      ],
    },
  ],
});
const workflow = {
  name: 'send_mail',
  webhook_id: 'mail',
  input_schema: { to: { type: 'string' } },
  required_fields: ['to'],
};
const adding = (operation) => ({ '/notes': { post: { operationId: 'addNote', ...operation } } });

test.each([
  ['a Postman collection', COLLECTION],
  ["n8n's workflows", JSON.stringify({ workflows: [workflow] })],
  [
    'Swagger 2',
    describing(adding({ parameters: [{ name: 'note', in: 'body', schema: note }] }), {
      openapi: undefined,
      swagger: '2.0',
    }),
  ],
  [
    'a body that is all read-only',
    describing(
      adding({
        requestBody: { content: { 'application/json': { schema: { ...note, readOnly: true } } } },
      }),
    ),
  ],
])('every operation of %s is exercised', async (_name, text) => {
  const report = await (await built(text, { type: 'integration' })).run();
  expect([failuresOf(report), report.results.coveragePercent]).toEqual(['', 100]);
});

test('a description that the mock cannot read is skipped, with why', async () => {
  const report = await (await built(`// Notes\n${NOTES}`, { type: 'integration' })).run();
  expect(report.results).toMatchObject({ failed: 0, skipped: 2, coveragePercent: 0 });
  expect(layerOf(report, 'operations').reason).toMatch(/cannot read/);
});

test('a large API is exercised, and its forms drawn, through the tools that call them all', async () => {
  const post = {
    description: 'Adds a note. '.repeat(60),
    requestBody: { content: { 'application/json': { schema: note } } },
  };
  const paths = Array.from({ length: 30 }, (_, index) => [`/shelf${index}/notes`, { post }]);
  const { run } = await built(describing(Object.fromEntries(paths)), {
    env: { GOOSEFACTORY_BROWSER: '' },
  });
  const report = await run();
  expect(failuresOf(report)).toBe('');
  expect(layerOf(report, 'budget').checks[1].detail).toBe('There are 4.');
  expect(report.results.coveragePercent).toBe(100);
}, 120_000);

test('an app that throws fails, where there is a browser', async ({ skip }) => {
  const { spoil, run } = await built(NOTES, { type: 'e2e', env: { GOOSEFACTORY_BROWSER: '' } });
  spoil('dist/runtime/pages.mjs', '<script>', '<script>unheardOf();');
  const report = await run();
  skip(/No Chrome/.test(layerOf(report, 'apps').reason ?? ''));
  expect(failuresOf(report)).toMatch(/^Apps: .*unheardOf/);
}, 120_000);

test('an operation that the generator set aside is skipped', async () => {
  const parameters = [{ name: 'n', in: 'nowhere', required: true }];
  const text = describing({ '/a_b/{id}': { post: { parameters } }, '/b': { post: {} } });
  const report = await (await built(text, { type: 'integration' })).run();
  expect(report.results).toMatchObject({ failed: 0, coveragePercent: 50 });
});

test('live calls only read, and a refused credential fails', async () => {
  const heard = [];
  const api = createServer(({ method, headers }, response) => {
    heard.push(method);
    response.writeHead(headers['x-key'] === 'right' ? 200 : 401).end('[]');
  });
  await once(api.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void api.close());
  const { run } = await built(NOTES, { type: 'e2e' });
  const API_BASE_URL = `http://127.0.0.1:${api.address().port}`;
  const statusWith = async (API_KEY) =>
    layerOf(await run({ variables: { API_BASE_URL, API_KEY } }), 'live').status;
  expect([await statusWith('right'), await statusWith('wrong')]).toEqual(['passed', 'failed']);
  expect(heard).toEqual(['GET', 'GET']);
});

test.each([
  ['passed', { list: 'list_notes', add: 'add_note' }],
  ['failed', { list: 'add_note', add: 'list_notes' }],
])('routing has %s by the tools that the model picks', async (status, picks) => {
  const answer = ({ tools, messages }) =>
    tools.length === 0
      ? { type: 'text', text: '["list", "add"]' }
      : { type: 'tool_call', name: picks[messages[0].content[0].text], input: '{}' };
  const model = { maxTools: 128, generate: async (request) => ({ parts: [answer(request)] }) };
  const { run } = await built(NOTES, { type: 'e2e', openModel: async () => model });
  expect(layerOf(await run(), 'routing').status).toBe(status);
});

test('a stop ends the tests and their processes', async () => {
  const stop = new AbortController();
  const log = () => stop.abort(new Error('Stopped.'));
  const { bench, run } = await built(BOOKSHOP, { signal: stop.signal, log });
  const started = startedBy(bench);
  await expect(run()).rejects.toThrow('Stopped.');
  expect(started.length).toBeGreaterThan(0);
  expect(started.filter(({ exitCode, signalCode }) => exitCode === null && !signalCode)).toEqual(
    [],
  );
});

test('the mock imports nothing from the generator or the runtime', () => {
  const folder = join(import.meta.dirname, 'mock');
  const sources = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(sources.join('')).not.toMatch(/'[./]+(generator|runtime)\//);
});
