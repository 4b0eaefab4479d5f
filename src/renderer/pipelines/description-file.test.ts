import { expect, test } from 'vitest';
import { nameFor, readDescription } from './description-file.ts';

const YAML = 'openapi: 3.1.0\r\ninfo:\r\n  contact:\r\n    title: No\r\n  title: "Café API"\r\n';

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${YAML}`)],
  ['UTF-16 LE', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
  ['UTF-16 BE with no mark', Buffer.from(YAML, 'utf16le').swap16()],
])('a description in %s reads like a clean one', async (_encoding, bytes) => {
  expect(await readDescription(new File([bytes], 'api.yaml'))).toBe(YAML);
});

test('a file of one line is never sent to be read as a path', async () => {
  const file = new File(['/home/me/notes.txt\n'], 'api.yaml');
  await expect(readDescription(file)).rejects.toThrow('api.yaml holds no description');
});

test('a pipeline is named after the title, else the file or the host', () => {
  expect(nameFor(YAML, 'openapi.yaml')).toBe('Café API');
  expect(nameFor('{"info":{"license":{"name":"MIT"},"title":"Pets"}}')).toBe('Pets');
  expect(nameFor('type Query {\n  id: ID\n}', 'shop.graphql')).toBe('shop');
  expect(nameFor('https://api.example.com/openapi.json')).toBe('api.example.com');
  expect(nameFor('C:\\specs\\billing.yaml')).toBe('billing');
});
