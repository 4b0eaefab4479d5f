import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  INTEGER,
  list,
  object,
  openapi,
  param,
  ref,
  scratchFolder,
  startGenerated,
  STRING,
  takes,
  textOf,
} from '../../../e2e/support/generated.ts';
import { parseExact, stringifyExact } from '../json.ts';
import { expand, formPairs, percentEncode } from './styles.ts';

const VALUES = ['blue', ['blue', 'black'], { R: 100, G: 200 }];
const INT64 = { type: 'integer', format: 'int64' };
const FILE = { type: 'string', format: 'binary' };
const post = (more, path = '/a', rest?) =>
  openapi({ [path]: { post: { operationId: 'send', ...more } } }, rest);
const formOf = ({ bytes, headers }) =>
  new Response(bytes, { headers: { 'content-type': headers['content-type'] } }).formData();

test.each([
  ['simple', false, 'blue', 'blue,black', 'R,100,G,200'],
  ['simple', true, 'blue', 'blue,black', 'R=100,G=200'],
  ['label', false, '.blue', '.blue,black', '.R,100,G,200'],
  ['label', true, '.blue', '.blue.black', '.R=100.G=200'],
  ['matrix', false, ';c=blue', ';c=blue,black', ';c=R,100,G,200'],
  ['matrix', true, ';c=blue', ';c=blue;c=black', ';R=100;G=200'],
] as const)(
  "a path in style %s, explode %s, is as in the specification's table",
  (style, explode, ...expected) => {
    expect(VALUES.map((value) => expand('c', value, { style, explode }, percentEncode))).toEqual(
      expected,
    );
  },
);

test.each([
  ['form', false, 'c=blue', 'c=blue,black', 'c=R,100,G,200'],
  ['form', true, 'c=blue', 'c=blue&c=black', 'R=100&G=200'],
  ['spaceDelimited', false, 'c=blue', 'c=blue%20black', 'c=R%20100%20G%20200'],
  ['pipeDelimited', false, 'c=blue', 'c=blue%7Cblack', 'c=R%7C100%7CG%7C200'],
  ['deepObject', true, 'c=blue', 'c%5B0%5D=blue&c%5B1%5D=black', 'c%5BR%5D=100&c%5BG%5D=200'],
] as const)(
  "a query in style %s, explode %s, is as in the specification's table",
  (style, explode, ...expected) => {
    const query = (value) =>
      formPairs('c', value, { style, explode }, percentEncode)
        .map((pair) => pair.join('='))
        .join('&');
    expect(VALUES.map(query)).toEqual(expected);
  },
);

test('any text comes back from a query as it went in, reserved characters allowed or not', () => {
  const holds = fc.property(
    fc.string({ unit: 'grapheme' }),
    fc.boolean(),
    (text, allowReserved) => {
      fc.pre(!allowReserved || !/%[\da-f]{2}/i.test(text));
      const query = formPairs('q', text, { allowReserved }, percentEncode)[0].join('=');
      expect([...new URL(`http://localhost/?${query}`).searchParams]).toEqual([['q', text]]);
    },
  );
  fc.assert(holds, { seed: 4, numRuns: 300 });
});

test('JSON keeps every digit and every string through a round trip', () => {
  const holds = fc.property(fc.bigInt(), fc.json(), (big, json) => {
    const text = `{"id":${big},"pi":3.14159265358979323846,"text":"${big}","rest":${JSON.stringify(JSON.parse(json))}}`;
    expect(stringifyExact(parseExact(text))).toBe(text);
  });
  fc.assert(holds, { seed: 4, numRuns: 300 });
});

test('headers, cookies, JSON parameters and falsy values are sent, and a line break is not', async () => {
  const parameters = [
    param('header', 'X-Tags', list(STRING)),
    param('cookie', 'pref'),
    param('cookie', 'lang'),
    param('query', 'zero', INTEGER),
    param('query', 'off', { type: 'boolean' }),
    param('query', 'unset'),
    {
      in: 'query',
      name: 'where',
      content: { 'application/json': { schema: object({ n: INT64 }) } },
    },
  ];
  await using server = await startGenerated(post({ parameters }, '/a?fixed=1#variant'));
  const args = {
    'X-Tags': ['a', 'b'],
    pref: 'x; admin=1',
    lang: 'en',
    zero: 0,
    off: false,
    unset: null,
    where: { n: '9007199254740993' },
  };
  const { headers, query, path } = await server.sent('send', args);
  expect([path, headers['x-tags'], headers.cookie]).toEqual([
    '/a',
    'a,b',
    'pref=x%3B%20admin%3D1; lang=en',
  ]);
  expect(Object.fromEntries(query)).toEqual({
    fixed: '1',
    zero: '0',
    off: 'false',
    where: '{"n":9007199254740993}',
  });
  expect(textOf(await server.call('send', { 'X-Tags': ['a\r\nHost: x'] }))).toMatch(/line break/);
  expect(server.requests).toHaveLength(1);
});

test('a path value cannot leave its place, even one that may span segments', async () => {
  const parameters = [param('path', 'bucket'), param('path', 'key')];
  await using server = await startGenerated(post({ parameters }, '/{bucket}/{key+}'));
  expect((await server.sent('send', { bucket: '{key}/\\', key: 'a b/c' })).url).toBe(
    '/%7Bkey%7D%2F%5C/a%20b/c',
  );
  for (const args of [
    { bucket: '', key: 'k' },
    { bucket: '.', key: 'k' },
    { bucket: 'b', key: 'a/../../x' },
  ]) {
    expect((await server.call('send', args)).isError).toBe(true);
  }
  expect(server.requests).toHaveLength(1);
});

test('the matching alternative decides which digits are a number, and read-only fields are dropped', async () => {
  const kind = (name) => ({ type: 'string', enum: [name] });
  const schemas = {
    Base: object({ id: { ...STRING, readOnly: true }, note: { ...STRING, nullable: true } }, [
      'id',
    ]),
    ByNumber: { allOf: [ref('Base'), object({ kind: kind('n'), to: list(INT64) }, ['kind'])] },
    ByName: { allOf: [ref('Base'), object({ kind: kind('s'), to: list(STRING) }, ['kind'])] },
  };
  await using server = await startGenerated(
    post(takes({ oneOf: [ref('ByName'), ref('ByNumber')] }), '/a', { components: { schemas } }),
  );
  const bodyFor = async (name) =>
    (
      await server.sent('send', {
        body: { id: 'x', kind: name, note: null, to: ['9223372036854775807'] },
      })
    ).body;
  expect(await bodyFor('n')).toBe('{"kind":"n","note":null,"to":[9223372036854775807]}');
  expect(await bodyFor('s')).toBe('{"kind":"s","note":null,"to":["9223372036854775807"]}');
  expect(
    textOf(await server.call('send', { body: { kind: 'n', to: ['9223372036854775808'] } })),
  ).toMatch(/body\.to\[0\] must be from/);
});

test('wrong arguments are all named, with what to do, and nothing is sent', async () => {
  const parameters = [
    param('query', 'limit', { ...INTEGER, maximum: 5 }),
    param('query', 'sort', { enum: ['up', 'down'] }, { required: true }),
  ];
  const body = object({
    at: { ...STRING, format: 'date' },
    slow: { ...STRING, pattern: '^(a+)+$' },
    data: { ...STRING, format: 'byte' },
  });
  await using server = await startGenerated(post({ parameters, ...takes(body) }));
  const result = await server.call('send', {
    limit: 9,
    srot: 'up',
    body: { at: 'Monday', data: 'not base64', slow: `${'a'.repeat(60)}!` },
  });
  expect(textOf(result).split('\n').slice(1)).toEqual([
    '- limit must be at most 5, not 9.',
    '- srot is unknown. The names here are: "limit", "sort", "body".',
    '- body.at must be a date such as 2026-01-31, not "Monday".',
    '- body.data must be base64, not "not base64".',
    '- sort is required (one of "up", "down").',
  ]);
  expect(server.requests).toEqual([]);
});

test("a form follows each field's encoding", async () => {
  const encoding = { meta: { style: 'deepObject', explode: true }, ids: { explode: false } };
  const schema = object({
    meta: { type: 'object' },
    ids: list(INTEGER),
    tags: list(STRING),
    plain: { type: 'object' },
  });
  await using server = await startGenerated(
    post(takes(schema, 'application/x-www-form-urlencoded', { encoding })),
  );
  const { body } = await server.sent('send', {
    body: { meta: { a: [{ b: 1 }] }, ids: [1, 2], tags: ['x', 'y'], plain: { k: 1 } },
  });
  expect(decodeURIComponent(body)).toBe('meta[a][0][b]=1&ids=1,2&tags=x&tags=y&plain={"k":1}');
});

test('multipart carries files byte for byte, beside text and JSON', async () => {
  const schema = object({ scans: list(FILE), note: STRING, meta: object({ n: INTEGER }) });
  await using server = await startGenerated(post(takes(schema, 'multipart/form-data')));
  const bytes = Buffer.from([0, 255, 13, 10, 45, 45]);
  const scans = [{ filename: 'a"\r\nX: y.png', base64: bytes.toString('base64') }];
  const form = await formOf(
    await server.sent('send', { body: { scans, note: 'é', meta: { n: 1 } } }),
  );
  const file = form.get('scans') as File;
  expect([file.name, file.type, Buffer.from(await file.arrayBuffer())]).toEqual([
    scans[0].filename,
    'image/png',
    bytes,
  ]);
  expect([form.get('note'), form.get('meta')]).toEqual(['é', '{"n":1}']);
});

test('a file is read by its path only inside an allowed folder', async () => {
  using folder = scratchFolder();
  const [allowed, secret] = [join(folder.path, 'open'), join(folder.path, 'open-not.txt')];
  mkdirSync(allowed);
  writeFileSync(join(allowed, 'a.txt'), 'hello');
  writeFileSync(secret, 'private');
  symlinkSync(secret, join(allowed, 'link.txt'));
  await using server = await startGenerated(post(takes(FILE, 'application/octet-stream')), {
    env: { API_FILE_FOLDERS: allowed },
  });
  expect(await server.sent('send', { body: join(allowed, 'a.txt') })).toMatchObject({
    body: 'hello',
    headers: { 'content-type': 'application/octet-stream' },
  });
  for (const body of [secret, '../open-not.txt', { path: join(allowed, 'link.txt') }]) {
    expect(textOf(await server.call('send', { body }))).toMatch(/not a file in an allowed folder/);
  }
  expect(server.requests).toHaveLength(1);
});
