import { expect, test } from 'vitest';
import {
  object,
  openapi,
  ref,
  startGenerated,
  STRING,
  takes,
  textOf,
} from '../../../e2e/support/generated.ts';

const range = (count, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => make(at)));
const schemas = {
  ...range(40, (at) => [
    `Level${at}`,
    object({ left: ref(`Level${at + 1}`), right: ref(`Level${at + 1}`) }),
  ]),
  Level40: STRING,
  Wide: object(
    range(900, (at) => [`field_${at}`, { ...STRING, description: 'A field. '.repeat(20) }]),
  ),
};
const LARGE = openapi(
  {
    '/deep': { post: { operationId: 'deep', ...takes(ref('Level0')) } },
    '/wide': { post: { operationId: 'wide', ...takes(ref('Wide')) } },
  },
  { components: { schemas } },
);

test('a description stays within its budget, and every part that it leaves out can be reached', async () => {
  await using server = await startGenerated(LARGE);
  const describe = async (operation, expand?) => {
    const result = await server.call('describe_operation', { operation, expand });
    expect(textOf(result).length).toBeLessThan(9000);
    return result.structuredContent.inputSchema;
  };
  const hint = (schema) => /expand \\"([^"\\]+)/.exec(JSON.stringify(schema))?.[1];
  let expand = hint(await describe('deep'));
  for (let next = expand; next; next = hint(await describe('deep', next))) expand = next;
  expect(expand?.split('.').length).toBeGreaterThan(30);

  const names: string[] = [];
  for (let next = hint(await describe('wide')); next;) {
    const schema = await describe('wide', next);
    names.push(...Object.keys(schema.properties));
    next = hint(schema);
  }
  expect(names).toEqual(Object.keys(schemas.Wide.properties));
});

test('a few types that all refer to each other still fit in one listed tool', async () => {
  const web = range(9, (at) => [
    `Type${at}`,
    object(range(9, (to) => [`to${at}_${to}`, ref(`Type${to}`)])),
  ]);
  const paths = { '/a': { post: { operationId: 'send', ...takes(ref('Type0')) } } };
  await using server = await startGenerated(openapi(paths, { components: { schemas: web } }));
  expect(server.tools.map(({ name }) => name)).toEqual(['send']);
  expect(JSON.stringify(server.tools).match(/"to\d_\d"/g)).toHaveLength(81);
});

test('a wrong id is answered with close ones, and an unlisted operation is no tool', async () => {
  await using server = await startGenerated(LARGE);
  expect(textOf(await server.call('call_write_operation', { operation: 'deep_thing' }))).toMatch(
    /Close ones: deep/,
  );
  await expect(server.call('deep')).rejects.toThrow(/Unknown tool/);
});
