import { decode } from '@toon-format/toon';
import { expect, test } from 'vitest';
import {
  gives,
  INTEGER,
  list,
  object,
  openapi,
  param,
  startApi,
  startGenerated,
  STRING,
  textOf,
} from '../../../e2e/support/generated.ts';

const ROWS = Array.from({ length: 5 }, (_, at) => ({ id: at + 1, name: `row ${at + 1}` }));
const get = (more = {}) => openapi({ '/a': { get: { operationId: 'read', ...more } } });
const moreOf = (result) =>
  JSON.parse(/call again with (\{.*\}) added/.exec(textOf(result))?.[1] ?? 'null');
const from = (start, more = (_end) => ({})) => ({
  data: ROWS.slice(start, start + 2),
  ...(start + 2 < ROWS.length && more(start + 2)),
});
const paged = (name, schema, fields) =>
  get({
    parameters: [param('query', name, schema)],
    ...gives(object({ data: list(object({ id: INTEGER })), ...fields })),
  });

const STYLES = {
  offset: [
    paged('offset', INTEGER, { total: INTEGER }),
    (at) => ({ body: { ...from(at), total: 5 } }),
  ],
  page: [paged('page', INTEGER, {}), (at) => ({ body: from(Math.max(0, at - 1) * 2) })],
  cursor: [
    paged('cursor', STRING, { meta: object({ next_cursor: STRING }) }),
    (at) => ({ body: from(at, (end) => ({ meta: { next_cursor: `${end}` } })) }),
  ],
  'a page that is a cursor': [
    paged('page', STRING, { next_page: STRING }),
    (at) => ({ body: from(at, (end) => ({ next_page: `${end}` })) }),
  ],
  keyset: [
    paged('starting_after', STRING, { has_more: { type: 'boolean' } }),
    (at) => ({ body: { ...from(at), has_more: at < 3 } }),
  ],
  url: [
    paged('q', STRING, { '@odata.nextLink': STRING }),
    (at) => ({ body: from(at, (end) => ({ '@odata.nextLink': `/a?at=${end}` })) }),
  ],
  link: [
    get(),
    (at) => ({
      body: from(at),
      headers:
        at < 3 ? { link: `</a?at=0&x=1,2>; rel="first", </a?at=${at + 2}>; rel="next"` } : {},
    }),
  ],
} as any;

test.each(Object.keys(STYLES))(
  'paging by %s reaches every item, by hand and in one call',
  async (style) => {
    const [description, page] = STYLES[style];
    await using server = await startGenerated(description, {
      reply: ({ query }) => page(Number([...query.values()][0] ?? 0)),
    });
    const seen: unknown[] = [];
    for (let more = {}; more;) {
      const result = await server.call('read', more);
      seen.push(...result.structuredContent.data);
      more = moreOf(result);
    }
    expect(seen).toEqual(ROWS);
    const joined = await server.call('read', { _pages: 10 });
    expect([joined.structuredContent.data, moreOf(joined)]).toEqual([ROWS, null]);
  },
);

test('a next page on another origin is not fetched', async () => {
  using other = await startApi();
  await using server = await startGenerated(get(), {
    reply: () => ({ body: ROWS, headers: { link: `<${other.origin}/a>; rel=next` } }),
  });
  expect(textOf(await server.call('read', { _pages: 3 }))).toMatch(/another origin/);
  expect(other.requests).toEqual([]);
});

test.each([
  [
    'a list',
    Array.from({ length: 100 }, (_, id) => ({ id, text: 'x'.repeat(30) })),
    (result) => result.structuredContent.items,
  ],
  ['text', '😀'.repeat(1000), (result) => [...result.content[0].text]],
])(
  '%s past the budget comes in pieces that add up, from one request',
  async (_kind, body, piece) => {
    await using server = await startGenerated(get(), {
      reply: () => ({ body }),
      env: { MAX_RESULT_CHARS: '501' },
    });
    const seen: unknown[] = [];
    for (let more = {}; more;) {
      const result = await server.call('read', more);
      expect(result.content[0].text.length).toBeLessThanOrEqual(501);
      seen.push(...piece(result));
      more = moreOf(result);
    }
    expect(seen).toEqual([...body]);
    expect(textOf(await server.call('read', { _continue: 'stale' }))).toMatch(/run out/);
    expect(server.requests).toHaveLength(1);
  },
);

test('fields are picked from the top or from the items, and a miss shows what there is', async () => {
  const body = { total: 1, data: [{ id: 1, owner: { name: 'a', age: 2 } }] };
  await using server = await startGenerated(get(), { reply: () => ({ body }) });
  const picked = async (..._fields) => (await server.call('read', { _fields })).structuredContent;
  expect(await picked('total', 'owner.name')).toEqual({
    total: 1,
    data: [{ owner: { name: 'a' } }],
  });
  expect(await picked('data[].id')).toEqual({ data: [{ id: 1 }] });
  expect(textOf(await server.call('read', { _fields: ['nope'] }))).toMatch(
    /It has: total, data, id, owner/,
  );
});

test('a table is TOON, an image is an image, and a large id keeps its digits', async () => {
  const png = Buffer.from([137, 80, 78, 71]);
  const replies = [
    { body: ROWS },
    { body: png, headers: { 'content-type': 'image/png' } },
    { body: '{"id":9007199254740993}' },
  ];
  await using server = await startGenerated(get(), { reply: () => replies.shift() });
  const table = textOf(await server.call('read'));
  expect([table.split('\n')[0], decode(table)]).toEqual(['[5]{id,name}:', ROWS]);
  expect((await server.call('read')).content).toEqual([
    { type: 'image', mimeType: 'image/png', data: png.toString('base64') },
  ]);
  const exact = await server.call('read');
  expect([textOf(exact), exact.structuredContent]).toEqual([
    '{"id":9007199254740993}',
    { id: '9007199254740993' },
  ]);
});
