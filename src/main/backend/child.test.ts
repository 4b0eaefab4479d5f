import { expect, onTestFinished, test } from 'vitest';
import { spawnBackend } from './child.ts';

const fingerprint = Array(32).fill('AB').join(':');
const url = 'https://127.0.0.1:4000';

function run(script) {
  const child = spawnBackend([process.execPath, '-e', script]);
  onTestFinished(() => child.stop());
  return child;
}

const announcing = (line) => run(`console.log(${JSON.stringify(line)}); process.stdin.resume()`);

test('the announced address and fingerprint come with a new secret each run', async () => {
  const line = JSON.stringify({ url, fingerprint, openUrl: null });
  const [first, second] = await Promise.all([announcing(line).endpoint, announcing(line).endpoint]);
  expect(first).toEqual({ url, fingerprint, secret: expect.stringMatching(/^[\w-]{43}$/) });
  expect(second.secret).not.toBe(first.secret);
});

test.each([
  ['no fingerprint', JSON.stringify({ url, fingerprint: null })],
  ['an empty fingerprint', JSON.stringify({ url, fingerprint: '' })],
  ['plain HTTP', JSON.stringify({ url: 'http://127.0.0.1:4000', fingerprint })],
  ['a host that the pin does not cover', JSON.stringify({ url: 'https://localhost', fingerprint })],
  ['no JSON', 'Listening'],
])('a backend that announces %s is refused and stopped', async (_name, line) => {
  const child = announcing(line);
  await expect(child.endpoint).rejects.toThrow('announced no HTTPS address');
  await child.ended;
});

test('a backend that ends early is reported in its own words', async () => {
  const child = run('console.error("The database is damaged."); process.exit(1)');
  await expect(child.endpoint).rejects.toThrow('could not start: The database is damaged.');
});

test('a missing Node is named', async () => {
  await expect(spawnBackend(['/nowhere/node']).endpoint).rejects.toThrow('/nowhere/node ENOENT');
});
