import { expect, test } from 'vitest';
import {
  generateFrom,
  INTEGER,
  object,
  openapi,
  param,
  ref,
  startGenerated,
  STRING,
  takes,
} from '../../../e2e/support/generated.ts';

const operationsOf = ({ catalog }) => catalog.groups.flatMap(({ operations }) => operations);

test('only the broken operation is skipped, and each repair is named', async () => {
  const generated = await generateFrom(
    openapi({
      '/lost': {
        post: takes(ref('Missing')),
        put: { parameters: [{ $ref: '#/nowhere' }] },
        get: null,
      },
      'shops/{shop}/items/:item': {
        GET: { parameters: [param('path', 'item'), param('path', 'spare'), null], responses: null },
      },
    }),
  );
  expect(operationsOf(generated).map(({ path }) => path)).toEqual(['/shops/{shop}/items/{item}']);
  expect(
    generated.warnings.map(
      ({ operation, skipped }) => `${skipped ? 'skipped ' : ''}${operation?.split(' ')[0]}`,
    ),
  ).toEqual(['skipped POST', 'skipped PUT', 'skipped GET', 'GET', 'GET']);
});

test('a missing or repeated id becomes verb_noun', async () => {
  const paths = {
    '/api/v1/categories': { get: {}, post: {} },
    '/api/v1/categories/{id}': {
      get: { operationId: 'one' },
      patch: { operationId: '获取' },
      delete: {},
    },
    '/api/v1/categories/{id}/posts': { get: { operationId: 'one' } },
    '/find': { get: { operationId: 'searchOperations' } },
  };
  expect(operationsOf(await generateFrom(openapi(paths))).map(({ id }) => id)).toEqual([
    'list_categories',
    'create_category',
    'get_category',
    'update_category',
    'delete_category',
    'list_category_posts',
    'get_find',
  ]);
});

test('a name makes an operation stricter, and never looser', async () => {
  const paths = {
    '/a': { get: { operationId: 'deleteAll' }, post: { operationId: 'searchAll' } },
    '/b': { get: { operationId: 'listDeleted' } },
  };
  expect(operationsOf(await generateFrom(openapi(paths))).map(({ access }) => access)).toEqual([
    'delete',
    'write',
    'read',
  ]);
});

test('each dialect of JSON Schema comes to the same', async () => {
  const properties = {
    old: { type: 'integer', nullable: true, minimum: 0, exclusiveMinimum: true, required: true },
    new: { type: ['integer', 'null'], exclusiveMinimum: 0 },
    union: { anyOf: [{ type: 'Int', exclusiveMinimum: '0' }, { type: 'null' }] },
  };
  const [{ body }] = operationsOf(
    await generateFrom(openapi({ '/a': { post: takes({ properties }) } })),
  );
  const same = { type: 'integer', nullable: true, exclusiveMinimum: 0 };
  expect(body.schema).toEqual({
    type: 'object',
    properties: { old: same, new: same, union: same },
    required: ['old'],
  });
});

test('a parent that lists its children, loops and doubling inheritance all end, and still check', async () => {
  const doubling = Array.from({ length: 35 }, (_, at) => [
    `D${at}`,
    { allOf: [ref(`D${at + 1}`), ref(`D${at + 1}`)] },
  ]);
  const schemas = {
    Pet: {
      ...object({ kind: STRING }, ['kind']),
      oneOf: [ref('Cat'), ref('Dog')],
      discriminator: { propertyName: 'kind' },
    },
    Cat: { allOf: [ref('Pet'), object({ lives: INTEGER }, ['lives'])] },
    Dog: { allOf: [ref('Pet'), object({ bark: STRING }, ['bark'])] },
    Self: ref('Self'),
    Loop: { anyOf: [ref('Loop'), STRING], allOf: [ref('Loop')] },
    ...Object.fromEntries(doubling),
    D35: { oneOf: [STRING, INTEGER] },
  };
  const body = object({
    pet: ref('Pet'),
    cat: ref('Cat'),
    self: ref('Self'),
    loop: ref('Loop'),
    d: ref('D0'),
  });
  await using server = await startGenerated(
    openapi(
      { '/a': { post: { operationId: 'send', ...takes(body) } } },
      { components: { schemas } },
    ),
    { tools: 'all' },
  );
  const good = {
    pet: { kind: 'Dog', bark: 'woof' },
    cat: { kind: 'Cat', lives: 9 },
    self: 1,
    loop: 'x',
    d: 1,
  };
  expect(JSON.parse((await server.sent('send', { body: good })).body)).toEqual(good);
  for (const bad of [{ pet: { kind: 'Dog' } }, { cat: { lives: 9 } }, { d: true }]) {
    expect((await server.call('send', { body: bad })).isError).toBe(true);
  }
  expect(JSON.stringify(server.tools)).not.toMatch(/"(\$ref|oneOf|const|additionalProperties)"/);
});

test("the keys of JavaScript's own objects are names like any other", async () => {
  const names = ['__proto__', 'constructor', 'toString'];
  const each = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
  const post = {
    operationId: 'constructor',
    tags: ['__proto__'],
    parameters: names.map((name) => param('query', name)),
    ...takes(object(each(ref))),
  };
  await using server = await startGenerated(
    openapi({ '/a': { post } }, { components: { schemas: each(() => INTEGER) } }),
  );
  expect((await server.sent('constructor', { body: {} })).url).toBe('/a');
  const { url, body } = await server.sent('constructor', {
    proto: 'p',
    constructor: 'c',
    body: each(() => 1),
  });
  expect([url, body]).toEqual([
    '/a?__proto__=p&constructor=c',
    '{"__proto__":1,"constructor":1,"toString":1}',
  ]);
});

test('inheritance past its limit is cut short with a warning', async () => {
  const chain = Array.from({ length: 3000 }, (_, at) => [
    `S${at}`,
    { allOf: [ref(`S${at + 1}`), object({ [`p${at}`]: STRING })] },
  ]);
  const { warnings } = await generateFrom(
    openapi(
      { '/a': { post: takes(ref('S0')) } },
      { components: { schemas: Object.fromEntries(chain) } },
    ),
  );
  expect(warnings).toEqual([
    { operation: 'POST /a', message: expect.stringContaining('over 100 other schemas') },
  ]);
});

test('keys that are also required parameters are all sent, and are no arguments', async () => {
  const key = (name) => ({ type: 'apiKey', in: 'header', name });
  const get = {
    operationId: 'read',
    parameters: ['id', 'secret'].map((name) => param('header', name, STRING, { required: true })),
  };
  const description = openapi(
    { '/a': { get } },
    { components: { securitySchemes: { id: key('id'), secret: key('secret') } } },
  );
  await using server = await startGenerated(description, {
    env: { API_KEY: 'first', API_KEY_SECRET: 'second' },
  });
  expect((await server.sent('read')).headers).toMatchObject({ id: 'first', secret: 'second' });
});

test('a demanded media type is sent even with no body, and is no argument', async () => {
  const parameters = [
    param('header', 'Content-Type', STRING, { required: true }),
    param('header', 'Accept', { default: 'text/csv' }, { required: true }),
  ];
  const [operation] = operationsOf(await generateFrom(openapi({ '/a': { get: { parameters } } })));
  expect([operation.headers, operation.parameters]).toEqual([
    { 'content-type': 'application/json', accept: 'text/csv' },
    undefined,
  ]);
});

test("servers take their variables' defaults, and no secret is written", async () => {
  const servers = [
    {
      url: 'https://me:hush@{region}.shop.test/v1?api_key=hush',
      variables: { region: { default: 'eu' } },
    },
  ];
  const parameters = [
    param('header', 'X-Api-Key', { ...STRING, default: 'hush', example: 'hush' }),
  ];
  const generated = await generateFrom(
    openapi(
      { '/a': { get: { parameters, servers: [{ url: '//files.shop.test' }] } } },
      { servers },
    ),
  );
  expect([generated.catalog.baseUrl, operationsOf(generated)[0].server]).toEqual([
    'https://eu.shop.test/v1',
    'https://files.shop.test/',
  ]);
  expect([...generated.files.values()].join()).not.toContain('hush');
});
