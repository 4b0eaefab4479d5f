import { expect, test } from 'vitest';
import { fieldsOf, readForm } from './schema.ts';

const SCHEMA = {
  required: ['name'],
  properties: {
    name: { type: 'string' },
    count: { anyOf: [{ type: 'integer', minimum: 1 }, { type: 'null' }] },
    size: { enum: [10, 20] },
    tags: { type: 'array' },
  },
};
const read = (initial, entries) =>
  readForm(fieldsOf(SCHEMA, initial), initial, new Map(Object.entries(entries)));

test('what is typed takes the type that the schema names', () => {
  const { values, problems } = read({}, { name: '12', count: '3', size: [1], tags: '["a"]' });
  expect(values).toEqual({ name: '12', count: 3, size: 20, tags: ['a'] });
  expect(problems.size).toBe(0);
});

test('a value that is not touched stays exactly as it was', () => {
  const initial = { name: 'a\r\nb', count: null, unlisted: { deep: [1] } };
  expect(read(initial, {}).values).toEqual(initial);
});

test('each problem is tied to its field', () => {
  expect(Object.fromEntries(read({}, { count: '0', tags: '[' }).problems)).toEqual({
    name: 'This is required.',
    count: 'Enter at least 1.',
    tags: expect.stringContaining('not JSON'),
  });
});
