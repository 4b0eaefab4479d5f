import { expect, test } from 'vitest';
import { SearchIndex } from './search.ts';

const index = new SearchIndex(
  [
    'GET /geese List geese',
    'GET /ponds List ponds',
    'POST /ponds Create a pond',
    'PATCH /ponds/{id} Update a pond',
    'DELETE /ponds/{id} Delete a pond',
    'GET /ponds/{id}/water-samples List water samples of a pond',
    'POST /ponds/{id}/copy Copy a pond',
    'GET /ponds/{id}/members List members',
    'POST /reminders Create a reminder',
    'GET /weather 查询天气预报',
  ].map((line, at) => {
    const [method, path, ...title] = line.split(' ');
    const access = { GET: 'read', DELETE: 'delete' }[method] ?? 'write';
    return {
      group: 'all',
      operation: { id: `op${at}`, title: title.join(' '), method, path, access },
    };
  }),
);

test.each([
  ['a question reads, and the plainest name leads', 'what ponds do we have?', 'GET /ponds'],
  ['an idiom is read as its verb', 'get rid of the old pond', 'DELETE /ponds/{id}'],
  ['politeness is no question', 'Can you set up a pond?', 'POST /ponds'],
  ['a verb tells the kind of write', 'rename this pond', 'PATCH /ponds/{id}'],
  ['a synonym counts', 'duplicate the pond', 'POST /ponds/{id}/copy'],
  ['a related word counts', 'remind me at noon', 'POST /reminders'],
  ['"who" asks for people', 'who is at the pond', 'GET /ponds/{id}/members'],
  ['text without spaces is found', '天气', 'GET /weather'],
  ['an id leads', 'op3', 'PATCH /ponds/{id}'],
  ['a route leads', 'POST /ponds', 'POST /ponds'],
])('%s', (_behaviour, query, route) => {
  const { method, path } = index.search(query)[0].operation;
  expect(`${method} ${path}`).toBe(route);
});

test('words that the API does not have find nothing', () => {
  expect(index.search('the constructor of a zeppelin')).toEqual([]);
});
