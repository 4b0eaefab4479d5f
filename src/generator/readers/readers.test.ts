import { buildSchema, graphql, introspectionFromSchema } from 'graphql';
import { expect, test } from 'vitest';
import { generateFrom, startGenerated, textOf } from '../../../e2e/support/generated.ts';

const SDL = `
  enum Role { ADMIN GUEST }
  input Filter { role: Role, any: [Filter!] }
  type Team { id: ID!, name: String, members(first: Int!): [User] }
  type User { id: ID!, name: String, team: Team, friends: [User], old: String @deprecated }
  type Bot { id: Int, model: String }
  union Actor = User | Bot
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type UserEdge { node: User, cursor: String }
  type UserConnection { edges: [UserEdge], pageInfo: PageInfo! }
  type Query { user(id: ID!): User, users(first: Int! = 1, after: String, filter: Filter): UserConnection, actor: Actor }
  type Mutation { deleteUser(id: ID!): Boolean }
  type Subscription { changed: User }`;
const USERS = ['ann', 'bob'].map((name, id) => ({ id, name, team: { id: 't', name: 'red' } }));
const rootValue = {
  user: ({ id }) => USERS[id] ?? Promise.reject(new Error(`no user ${id}`)),
  users: ({ after = '0' }) => ({
    edges: [{ node: USERS[after] }],
    pageInfo: { hasNextPage: after === '0', endCursor: '1' },
  }),
  actor: () => ({ __typename: 'Bot', model: 'r2' }),
  deleteUser: () => true,
};

test('GraphQL calls are valid to a real server, with default and chosen fields', async () => {
  const reply = async ({ body }) => {
    const { query: source, variables: variableValues } = JSON.parse(body);
    return { body: await graphql({ schema: buildSchema(SDL), source, variableValues, rootValue }) };
  };
  await using server = await startGenerated(SDL, { reply });
  const data = async (name, args?) => (await server.sent(name, args)).result.structuredContent;
  expect(server.tools.map(({ name, _meta }: any) => `${name} ${_meta.labels.access}`)).toEqual([
    'delete_user delete',
    'user read',
    'users read',
    'actor read',
  ]);
  expect(await data('user', { id: 0 })).toEqual({
    id: '0',
    name: 'ann',
    team: { id: 't', name: 'red' },
  });
  expect(await data('user', { id: 0, _fields: ['team', 'friends.name'] })).toEqual({
    team: { id: 't', name: 'red' },
  });
  expect(await data('actor')).toEqual({ __typename: 'Bot', model: 'r2' });
  expect(await data('delete_user', { id: '1' })).toEqual({ value: true });
  const all = await server.call('users', {
    filter: { any: [{ role: 'ADMIN' }] },
    _pages: 5,
    _fields: ['name'],
  });
  expect(all.structuredContent.edges).toEqual([
    { node: { name: 'ann' } },
    { node: { name: 'bob' } },
  ]);
  expect(await server.call('user', { id: '") { id } }' })).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining('no user') }],
  });
  expect(
    textOf(await server.call('user', { id: 0, _fields: ['id } } mutation { deleteUser(id: 0)'] })),
  ).toMatch(/must be a path/);
});

test("an introspection result gives the schema's own project", async () => {
  const data = introspectionFromSchema(buildSchema(SDL));
  expect((await generateFrom({ data })).files).toEqual((await generateFrom(SDL)).files);
});

test("a Postman collection's variables, folders, auth and bodies are followed, and its secrets are left", async () => {
  const collection = {
    info: { name: 'Shop' },
    variable: [
      { key: 'baseUrl', value: 'https://shop.test/api' },
      { key: 'version', value: 'v2' },
      { key: 'pat', value: 'hush', type: 'secret' },
    ],
    auth: { type: 'bearer', bearer: [{ key: 'token', value: 'hush' }] },
    item: [
      {
        name: 'Orders',
        item: [
          {
            name: 'Add a line',
            request: {
              method: 'POST',
              header: [
                { key: 'X-Mode', value: 'live' },
                { key: 'X-Api-Key', value: 'hush' },
                { key: 'X-Off', value: '1', disabled: true },
              ],
              url: {
                raw: '{{baseUrl}}/{{version}}/orders/:id/{{line}}?dry=true',
                query: [{ key: 'dry', value: 'true' }],
              },
              body: { mode: 'raw', raw: '{ "count": 1, "sku": {{sku}}, "password": "hush" }' },
            },
          },
        ],
      },
      { name: 'Ping', request: { auth: { type: 'noauth' }, url: '{{baseUrl}}/ping' } },
    ],
  };
  await using server = await startGenerated(collection, {
    env: { API_TOKEN: 'my-token', API_KEY: 'my-key' },
  });
  const { url, headers, body } = await server.sent('add_a_line', {
    id: 7,
    line: 'a/b',
    dry: true,
    body: { count: 2 },
  });
  expect([server.project.catalog.baseUrl, url, body]).toEqual([
    'https://shop.test/api',
    '/v2/orders/7/a%2Fb?dry=true',
    '{"count":2}',
  ]);
  expect([
    headers.authorization,
    headers['x-api-key'],
    headers['x-mode'],
    headers['x-off'],
  ]).toEqual(['Bearer my-token', 'my-key', 'live', undefined]);
  expect((await server.sent('ping')).headers.authorization).toBeUndefined();
  expect([...server.project.files.values()].join()).not.toContain('hush');
});

test('n8n workflows become webhook calls, each with a credential of its own from the environment', async () => {
  const input_schema = { message: { type: 'string' } };
  const header = { auth_type: 'header', auth_header_name: 'X-Door' };
  const workflows = [
    {
      name: 'chat',
      webhook_id: 'abc',
      input_schema,
      required_fields: ['message'],
      auth_type: 'basic',
      basic_auth: 'hush',
      custom_headers: { 'X-Team': 'red' },
    },
    { name: 'first', webhook_id: 'one', ...header, auth_header_value: 'hush-1' },
    { name: 'second', webhook_id: 'two', ...header, auth_header_value: 'hush-2' },
    { name: 'broken' },
  ];
  await using server = await startGenerated(workflows, {
    env: { API_USERNAME: 'me', API_PASSWORD: 'word', API_KEY: 'key-1', API_KEY_SECOND: 'key-2' },
  });
  expect(await server.sent('chat', { body: { message: 'hi' } })).toMatchObject({
    url: '/webhook/abc',
    body: '{"message":"hi"}',
    headers: { authorization: `Basic ${btoa('me:word')}`, 'x-team': 'red' },
  });
  expect((await server.sent('second')).headers['x-door']).toBe('key-2');
  expect(textOf(await server.call('chat', { body: {} }))).toMatch(/body\.message is required/);
  expect(server.project.warnings[0]).toMatchObject({ operation: 'broken', skipped: true });
  expect([...server.project.files.values()].join()).not.toContain('hush');
});
