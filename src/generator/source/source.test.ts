import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import {
  generateFrom,
  object,
  openapi,
  scratchFolder,
  startApi,
  STRING,
  takes,
} from '../../../e2e/support/generated.ts';
import { generate } from '../generate.ts';

const PLAIN = openapi({ '/cafés': { get: { operationId: 'list', summary: 'Les cafés' } } });
const sending = ($ref) => ({
  ...PLAIN,
  paths: { ...PLAIN.paths, '/b': { post: takes({ $ref }) } },
});
const bomb = Array.from(
  { length: 12 },
  (_, at) => `x-${at + 1}: &a${at + 1} { <<: *a${at}, k${at}: [${`*a${at},`.repeat(9)}] }`,
);

test.each([
  ['YAML', stringify(PLAIN)],
  ['YAML in a Markdown fence', `\`\`\`yaml\n${stringify(PLAIN)}\`\`\`\n`],
  [
    'YAML in UTF-16 with CRLF',
    Buffer.from(`\uFEFF${stringify(PLAIN).replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
  ['JSON with a mark and trailing nulls', Buffer.from(`\uFEFF${JSON.stringify(PLAIN)}\0\0`)],
  [
    'JSON with a comment and a trailing comma',
    `// ours\n${JSON.stringify(PLAIN).replace(/\}$/, ',}')}`,
  ],
])('%s gives the same bytes as plain JSON', async (_kind, content) => {
  expect((await generate({ content })).files).toEqual((await generateFrom(PLAIN)).files);
});

test('YAML keeps versions, codes and long ids as they were typed, and merges keys', async () => {
  const { catalog } = await generateFrom(`
openapi: 3.0
info: { title: T, version: 1.10 }
x-query: &query { in: query, required: true }
paths:
  /a:
    get:
      parameters:
        - { <<: *query, name: zip, schema: { type: string, enum: [01234, 7, no] } }
        - { <<: *query, name: id, schema: { type: integer, enum: [9007199254740993] } }`);
  const { parameters = [] } = catalog.groups[0].operations[0];
  expect([catalog.version, ...parameters.map(({ schema }) => schema.enum)]).toEqual([
    '1.10',
    ['01234', '7', 'no'],
    ['9007199254740993'],
  ]);
});

test.each([
  ['nothing', '  \n', /is empty/],
  ['broken JSON', '{\n "openapi": "3.0.0",\n "paths": }', /not valid JSON, at line 3/],
  ['broken YAML', 'openapi: 3.0.0\ninfo:\n  title: a: b\n', /not valid YAML, at line 3/],
  [
    'deep JSON',
    `{"openapi":"3.0.0","x":${'['.repeat(50_000)}${']'.repeat(50_000)}}`,
    /nested past the limit of 200 levels, at x\/0/,
  ],
  ['deep YAML', `openapi: 3.0.0\nx: ${'['.repeat(50_000)}`, /nested past the limit.*line 2/],
  [
    'indented YAML',
    Array.from({ length: 2000 }, (_, at) => `${' '.repeat(at)}openapi:`).join('\n'),
    /nested past the limit.*line \d+/,
  ],
  [
    'a YAML bomb',
    ['x-0: &a0 { a: 1 }', ...bomb].join('\n'),
    /aliases that expand past the limit.*line \d+/,
  ],
  ['a YAML loop', 'openapi: &a [*a]', /alias to nothing, or to itself, at line 1/],
  ['a large table', 'a,b\n'.repeat(1_000_000), /not an API description/],
  ['WSDL', '<?xml version="1.0"?><wsdl:definitions/>', /WSDL/],
  ['a .proto file', 'syntax = "proto3";\nservice A {}', /Protocol Buffers/],
  ['a web page', '<!doctype html><title>Docs</title>', /HTML or XML/],
  ['Swagger 1', '{"swagger":"1.2"}', /OpenAPI 1\.2/],
  ['broken GraphQL', 'type Query {\n a: \n}', /GraphQL schema, at line 3/],
])('%s is refused with the cause', async (_kind, content, cause) => {
  await expect(generateFrom(content)).rejects.toMatchObject({
    name: 'AppError',
    message: expect.stringMatching(cause),
  });
});

test('files that refer to each other in a circle are read, each from its own folder', async () => {
  using folder = scratchFolder();
  mkdirSync(join(folder.path, 'my parts'));
  const write = (name, value) => writeFileSync(join(folder.path, name), stringify(value));
  write('api.yaml', {
    ...sending('my%20parts/tree.yaml'),
    components: { schemas: { Name: STRING } },
  });
  write('my parts/tree.yaml', object({ leaf: { $ref: './leaf.yaml#/Leaf' } }));
  write('my parts/leaf.yaml', {
    Leaf: object({
      tree: { $ref: 'tree.yaml' },
      name: { $ref: '../api.yaml#/components/schemas/Name' },
    }),
  });
  const path = join(folder.path, 'api.yaml');
  const { catalog, warnings, files } = await generate({ path });
  expect([catalog.schemas.Leaf.properties, warnings]).toEqual([
    { tree: { ref: 'tree' }, name: { ref: 'Name' } },
    [],
  ]);
  expect([...files.values()].join()).not.toContain(folder.path);
  expect((await generate({ path }, { allowLocalRefs: false })).analysis.operations.total).toBe(1);
});

test('a fetched description reaches its own host, and no local file', async () => {
  using folder = scratchFolder();
  const secret = join(folder.path, 'secret.json');
  writeFileSync(secret, JSON.stringify({ description: 'private words' }));
  const documents = {
    '/v1/api.json': { ...sending('part.json'), servers: [{ url: '/v2' }] },
    '/v1/part.json': object({ a: { $ref: pathToFileURL(secret).href }, b: { $ref: secret } }),
  };
  using host = await startApi(({ path }) =>
    documents[path] ? { body: documents[path] } : { status: 404 },
  );
  const { catalog, files, warnings } = await generate({
    url: `${host.origin}/v1/api.json?token=hush`,
  });
  expect([catalog.baseUrl, Object.keys(catalog.schemas.part.properties ?? {})]).toEqual([
    `${host.origin}/v2`,
    ['a', 'b'],
  ]);
  expect([...files.values()].join()).not.toMatch(/private words|hush/);
  expect(warnings[0].message).toMatch(/Only a description that is a local file/);
});
