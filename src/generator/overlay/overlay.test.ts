import { expect, test } from 'vitest';
import {
  generateFrom,
  INTEGER,
  object,
  openapi,
  param,
  startGenerated,
  STRING,
  takes,
  textOf,
} from '../../../e2e/support/generated.ts';

const PATHS = {
  '/customers': {
    get: {
      operationId: 'listCustomers',
      parameters: [param('query', 'email'), param('query', 'region', STRING, { required: true })],
    },
  },
  '/orders': {
    post: {
      operationId: 'addOrder',
      ...takes(object({ customer: INTEGER, note: STRING, live: { type: 'boolean' } }, ['live'])),
    },
    delete: {},
  },
};
const OVERLAY = `
tools:
  listCustomers: { name: find_customers, description: Look people up., pin: true, fixed: { region: eu } }
  POST /orders: { hide: true, fixed: { body.live: false } }
  DELETE *: { hide: true }
tasks:
  order_for:
    description: Order for an address.
    arguments:
      email: { type: string, required: true }
    steps:
      - { id: found, call: find_customers, with: { email: '{{args.email}}' } }
      - { id: order, call: add_order, with: { body: { customer: '{{steps.found.0.id}}', note: 'For {{args.email}}' } } }
    result: { done: '{{steps.order.ok}}' }`;

test('tools are renamed, described, hidden and pinned, and a fixed argument cannot be changed', async () => {
  const filler = Array.from({ length: 100 }, (_, at) => [`/filler${at}`, { get: {} }]);
  await using server = await startGenerated(openapi({ ...PATHS, ...Object.fromEntries(filler) }), {
    overlay: OVERLAY,
  });
  const [task, pinned, ...rest] = server.tools.slice(4);
  expect([task.name, task.annotations?.readOnlyHint, pinned.name, rest]).toEqual([
    'order_for',
    false,
    'find_customers',
    [],
  ]);
  expect(pinned.description).toContain('Look people up.');
  expect(pinned.inputSchema.properties).not.toHaveProperty('region');
  expect((await server.sent('find_customers', { region: 'us' })).url).toBe('/customers?region=eu');
  expect(
    textOf(
      await server.call('call_write_operation', {
        operation: 'add_order',
        arguments: { body: {} },
      }),
    ),
  ).toMatch(/no operation/);
  expect(textOf(await server.call('search_operations', { query: 'orders' }))).toMatch(
    /Nothing matches/,
  );
});

test('a task feeds each step from the last, takes arguments as data, and says where it stopped', async () => {
  const reply = ({ query }) =>
    query.has('email')
      ? { body: query.get('email') === 'nobody' ? '[]' : '[{"id":9007199254740993}]' }
      : {};
  await using server = await startGenerated(openapi(PATHS), { overlay: OVERLAY, reply });
  expect((await server.call('order_for', { email: '{{steps.found}}' })).structuredContent).toEqual({
    done: true,
  });
  expect(server.requests[1].body).toBe(
    '{"customer":9007199254740993,"note":"For {{steps.found}}","live":false}',
  );
  expect(textOf(await server.call('order_for', { email: 'nobody' }))).toMatch(
    /Step "order".*steps\.found\.0\.id has no value[^]*had run.*found/,
  );
});

test.each([
  ['tools: { add_order: { hidden: true } }', /tools\.add_order: .*"hidden"/],
  ['tools: { add_order: { name: list_customers } }', /name list_customers to a second tool/],
  ['tools: { list_customers: { fixed: { regoin: eu } } }', /"regoin", which is not an argument/],
  ['tools: { add_order: { fixed: { body.live: 3 } } }', /body\.live must be of type boolean/],
  [
    'tasks: { t: { description: d, steps: [{ id: a, call: gone }] } }',
    /"gone", which is not an operation/,
  ],
  [
    "tasks: { t: { description: d, steps: [{ id: a, call: list_customers, with: { region: '{{steps.b}}' } }] } }",
    /not an argument or an earlier step/,
  ],
])('%s is refused with the cause', async (overlay, cause) => {
  await expect(generateFrom(openapi(PATHS), { overlay })).rejects.toThrow(cause);
});

test('a rule for an operation that has gone only warns', async () => {
  const { warnings } = await generateFrom(openapi(PATHS), {
    overlay: 'tools: { gone: { hide: true } }',
  });
  expect(warnings).toEqual([{ message: 'The overlay\'s "gone" matches no operation.' }]);
});
