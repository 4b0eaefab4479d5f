import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startBackend } from '../../../../e2e/support/backend.ts';
import { sdkServer } from '../../../../e2e/support/mcp/rig.ts';
import { call } from '../../../../e2e/support/model.ts';
import { checkArguments } from './arguments.ts';
import { Catalog } from './catalog.ts';
import { legalNames, TOOL_NAME } from './legal-names.ts';
import { legalSchema } from './legal-schema.ts';

const SEEDED = { seed: 20_262, numRuns: 200 };

const toolsOf = (extension, count) =>
  Array.from({ length: count }, (_, index) => ({
    id: `${extension}__t${index}`,
    extension,
    name: `t${index}`,
    description: 'Does a thing.',
    inputSchema: { type: 'object' },
    annotations: {},
  }));

test('any names get legal forms, no two alike, and a legal name keeps its own', () => {
  const name = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 90 }),
    fc.stringMatching(/^a[._]b$/),
  );
  const property = fc.property(fc.uniqueArray(name), (names) => {
    const forms = legalNames(names, TOOL_NAME);
    expect(new Set(forms.values()).size).toBe(names.length);
    for (const [original, form] of forms) {
      expect(form).toMatch(/^[a-zA-Z_][\w-]{0,63}$/);
      if (TOOL_NAME.legal.test(original)) expect(form).toBe(original);
    }
  });
  fc.assert(property, SEEDED);
});

test('a schema that providers refuse gets a plain form, and arguments their names back', () => {
  const { schema, restore } = legalSchema({
    $defs: { node: { type: 'object', properties: { next: { $ref: '#/$defs/node' } } } },
    oneOf: [
      { properties: { 'filter[name]': { type: 'string' } }, required: ['filter[name]'] },
      { properties: { tags: { type: 'array' }, tree: { $ref: '#/$defs/node' } } },
    ],
  });
  expect(JSON.parse(JSON.stringify(schema))).toEqual({
    type: 'object',
    properties: {
      filter_name: { type: 'string' },
      tags: { type: 'array', items: {} },
      tree: { type: 'object', properties: { next: { type: 'object' } } },
    },
  });
  expect(restore({ filter_name: 'a' })).toEqual({ 'filter[name]': 'a' });
});

test('any JSON as a schema gives an object schema', () => {
  const keyword = fc.constantFrom(
    'type',
    'properties',
    'items',
    'oneOf',
    'allOf',
    'required',
    '$ref',
  );
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 4 },
      fc.jsonValue({ maxDepth: 1 }),
      fc.dictionary(keyword, tie('node')),
    ),
  }));
  const property = fc.property(fc.dictionary(keyword, node), (schema) => {
    expect(legalSchema(schema).schema.type).toBe('object');
  });
  fc.assert(property, SEEDED);
});

test('a quoted number and a needless null are mended, and a long id is not rounded', () => {
  const schema = { properties: { count: { type: 'integer' }, note: { type: 'string' } } };
  expect(checkArguments(schema, { count: '3', note: null })).toEqual({ input: { count: 3 } });
  expect(checkArguments(schema, { count: '9007199254740993' }).problem).toMatch(/^count: /);
});

test("the largest extension is deferred first, and the provider's limit holds", () => {
  const large = toolsOf('large', 200);
  const catalog = new Catalog([...toolsOf('small', 5), ...large], {
    tokenBudget: 1e6,
    maxTools: 128,
  });
  expect(new Set(catalog.deferred.map(({ tool }) => tool.extension))).toEqual(new Set(['large']));
  const { tools } = catalog.offer(large.map(({ id }) => id));
  expect(tools).toHaveLength(128);
  expect(tools.at(-1).name).toBe('large__t199');
});

test('a deferred tool is found by a search, and can then be called', async () => {
  const { model, newChat, home } = await startBackend({ env: { GOOSEFACTORY_TOOL_BUDGET: '100' } });
  home.writeConfig({ extensions: { fixture: sdkServer() } });
  model.will(call('search_tools', { query: 'returns text' }), call('echo', { text: 'honk' }));
  await (await newChat()).say('go');
  const offered = model.requests.map(({ tools }) => tools.map((tool) => tool.function.name));
  expect(offered[0]).not.toContain('fixture__echo');
  expect(offered[1]).toContain('fixture__echo');
  expect(model.toolResults().at(-1)).toBe('honk');
});
