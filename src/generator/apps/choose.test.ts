import { expect, test } from 'vitest';
import {
  generateFrom,
  gives,
  INTEGER,
  list,
  object,
  openapi,
  param,
  ref,
  STRING,
  takes,
} from '../../../e2e/support/generated.ts';

const TIME = { type: 'string', format: 'date-time' };
const choice = (...values) => ({ type: 'string', enum: values });
const BOOK = object({ id: INTEGER, title: STRING, price: INTEGER, created_at: TIME });
const rows = (fields) => list(object(fields));

async function appOf(path, operation, { method = 'get', app } = {}) {
  const paths = { [path]: { [method]: { operationId: 'it', ...operation } } };
  const schemas = { Book: BOOK, Loop: object({ data: ref('Loop') }) };
  const overlay = app === undefined ? undefined : JSON.stringify({ tools: { it: { app } } });
  const { catalog } = await generateFrom(openapi(paths, { components: { schemas } }), { overlay });
  const chosen = catalog.groups[0].operations[0].app;
  return chosen && { kind: chosen.kind, ...chosen.options };
}

test.each([
  ['a list of records', '/books', list(ref('Book')), { kind: 'grid' }],
  [
    'a list in two envelopes',
    '/books',
    object({ ok: STRING, data: object({ total: INTEGER, books: list(BOOK) }) }),
    { kind: 'grid', items: 'data.books' },
  ],
  [
    'a record that has a list',
    '/order',
    object({ id: STRING, status: STRING, lines: list(BOOK) }),
    { kind: 'detail' },
  ],
  [
    'a record or null, in an envelope',
    '/book',
    object({ data: { oneOf: [ref('Book')], nullable: true } }),
    { kind: 'detail' },
  ],
  [
    'figures',
    '/shop',
    object({ sold: INTEGER, returned: INTEGER, revenue: INTEGER }),
    { kind: 'dashboard' },
  ],
  [
    'a record with many numbers',
    '/box',
    object({ id: STRING, width: INTEGER, height: INTEGER, depth: INTEGER }),
    { kind: 'detail' },
  ],
  [
    'what happened',
    '/audit-log',
    rows({ id: STRING, expires_at: TIME, occurredAt: TIME }),
    { kind: 'timeline', time: 'occurredAt' },
  ],
  [
    'what is planned',
    '/events',
    rows({ id: STRING, start: object({ date: STRING, dateTime: TIME }), ends_at: TIME }),
    { kind: 'calendar', time: 'start.dateTime', end: 'ends_at' },
  ],
  [
    'records that merely start and end',
    '/contracts',
    rows({ id: STRING, starts_at: TIME, ends_at: TIME }),
    { kind: 'grid' },
  ],
  [
    'counts by stage',
    '/signups',
    rows({ stage: STRING, value: INTEGER, count: INTEGER }),
    { kind: 'funnel', stage: 'stage', count: 'count' },
  ],
  [
    'records at stages',
    '/deals',
    rows({ id: STRING, amount: INTEGER, status: choice('new', 'offer', 'won') }),
    { kind: 'funnel', stages: ['new', 'offer', 'won'] },
  ],
  [
    'figures over time',
    '/sales',
    rows({ orders: INTEGER, day: STRING, revenue: INTEGER }),
    { kind: 'chart', x: 'day', series: ['orders', 'revenue'] },
  ],
  [
    'figures by label',
    '/genres',
    rows({ genre: STRING, sold: INTEGER }),
    { kind: 'chart', x: 'genre' },
  ],
])('%s gets its view', async (_what, path, response, expected) => {
  expect(await appOf(path, gives(response))).toMatchObject(expected);
});

test.each([
  ['no described response', {}],
  ['a single value', gives(object({ ok: STRING }))],
  ['a list of strings', gives(list(STRING))],
  ['an envelope that holds itself', gives(ref('Loop'))],
])('%s gets no app', async (_what, operation) => {
  expect(await appOf('/thing', operation)).toBeUndefined();
});

test('a grid learns how the API searches, sorts and pages', async () => {
  const parameters = [
    param('query', 'q'),
    param('query', 'page', INTEGER),
    param('query', 'sort', choice('title', 'price')),
    param('query', 'direction', choice('DESC', 'ASC')),
  ];
  expect(await appOf('/books', { parameters, ...gives(list(BOOK)) })).toMatchObject({
    query: 'q',
    position: 'page',
    sort: 'sort',
    sortValues: ['title', 'price'],
    order: ['direction', 'ASC', 'DESC'],
  });
});

test('a write gets a form if it has fields, and never a view that would call it again', async () => {
  expect(await appOf('/books', takes(BOOK), { method: 'post' })).toMatchObject({ kind: 'form' });
  expect(await appOf('/books', gives(list(BOOK)), { method: 'post', app: 'grid' })).toBeUndefined();
  expect(await appOf('/books', takes(BOOK), { method: 'delete' })).toBeUndefined();
});

test("an overlay's choice is bound to fields, where the list has them", async () => {
  const books = gives(list(BOOK));
  expect(await appOf('/books', books, { app: 'calendar' })).toMatchObject({
    kind: 'calendar',
    time: 'created_at',
  });
  expect(await appOf('/books', books, { app: 'funnel' })).toMatchObject({ kind: 'grid' });
  expect(await appOf('/books', books, { app: false })).toBeUndefined();
});
