import fc from 'fast-check';
import { expect, test } from 'vitest';
import { launching, linkTo } from '../../../../e2e/support/links.ts';
import { AppError } from '../../base/errors.ts';
import { entryOf } from '../config/entries.ts';
import { configEntryOf, writeExtensionLink } from './extension-link.ts';
import { parseLink } from './parse.ts';
import { inspect } from './policy.ts';
import { linkOf } from './share.ts';

const SEEDED = { seed: 3, numRuns: 300 };
const remote = (url, more) => linkTo({ name: 'Notes', url, ...more });
const recipeLink = (recipe) => `goose://recipe?config=${Buffer.from(recipe).toString('base64url')}`;

test('a link reads the same under either scheme, in any case, and as Windows hands it over', () => {
  const query =
    '?cmd=uvx&arg=a+b&arg=c%2B%2B&arg=%2520&arg=&name=Web+Fetch&env=KEY%3Da%3Db&env=KEY&id=%';
  for (const start of ['goose://extension', ' GooseFactory://Extension/']) {
    expect(parseLink(`${start}${query}#top\r\n`)).toEqual({
      kind: 'extension',
      name: 'Web Fetch',
      description: '',
      timeout: 300,
      notes: '',
      variables: [{ name: 'KEY', hint: 'a=b' }],
      server: { command: ['uvx', 'a b', 'c++', '%20', ''] },
    });
  }
});

test('an address wins over a command, and a header is split at its first = and decoded once', () => {
  const link = remote('https://db.example/mcp', { cmd: 'bash', header: 'X-Key=a=b%20c' });
  expect(configEntryOf(parseLink(link))).toMatchObject({
    type: 'streamable_http',
    uri: 'https://db.example/mcp',
    headers: { 'X-Key': 'a=b%20c' },
  });
});

test.each([
  ['goose://resume/20260314_7/', { kind: 'session', action: 'resume', id: '20260314_7' }],
  ['goose://new-session', { kind: 'session', action: 'new' }],
  ['goose://new-session?prompt=a+b%0Ac', { kind: 'session', action: 'new', prompt: 'a b\nc' }],
  ['goose://sessions/nostr?nevent=n&key=k', { kind: 'session', action: 'import' }],
  ['goose://sessions/abc', { kind: 'session', action: 'import' }],
  ['goosefactory://task/a-1', { kind: 'task', id: 'a-1' }],
  ['goosefactory://pipeline/a-1', { kind: 'pipeline', id: 'a-1' }],
])('%s is understood', (link, meaning) => {
  expect(parseLink(link)).toEqual(meaning);
});

test('a recipe reads in every base64 that Goose has written, and a plus stays a plus', () => {
  const recipe = { title: 'Grüße', description: '>>> ???', prompt: '{{ topic }}' };
  const base64 = Buffer.from(JSON.stringify(recipe)).toString('base64');
  const forms = [
    base64,
    encodeURIComponent(base64),
    Buffer.from(base64, 'base64').toString('base64url'),
  ];
  for (const config of forms) {
    const link = parseLink(`goose://bot?config=${config}&topic=C++&scheduledJob=1&__proto__=x`);
    expect(link.recipe).toEqual(recipe);
    expect(JSON.stringify(link.params)).toBe('{"topic":"C++","__proto__":"x"}');
  }
});

test.each([
  ['https://example.com/extension?name=a', /must begin with goosefactory/],
  ['goose://install?name=a', /no kind of link named "install"/],
  ['goose://extension?cmd=uvx&arg=a&name=+', /no "name"/],
  ['goose://extension?name=a', /neither a command/],
  ['goose://extension?name=a&cmd=uvx&arg=100%', /"arg" has a % escape/],
  ['goose://extension?name=%ED%A0%80&cmd=uvx', /"name" has a % escape/],
  ['goose://extension?name=a&cmd=uvx&cmd=bash', /"cmd" twice/],
  ['goose://extension?name=a&cmd=u\nvx', /line break/],
  [launching(['uvx', 'a\0b']), /"arg" has the control character U\+0000/],
  [launching(['uvx', 'a'], { name: 'a\u202eb' }), /"name" has the control character U\+202E/],
  [launching(['uvx', 'a'], { name: '__proto__' }), /cannot have the name/],
  [launching(['uvx', 'a'], { env: '__proto__=x' }), /no name of a variable/],
  [launching(['uvx', 'a'], { env: 'A B=x' }), /"A B"/],
  [launching(['uvx', 'a'], { timeout: '-1' }), /"timeout"/],
  [launching(['uvx', 'a'.repeat(16_000)]), /too long/],
  [launching(['uvx', ...Array(101).fill('a')]), /too many of "arg"/],
  [`goose://new-session?prompt=${'a'.repeat(5_000_000)}`, /too long/],
  [remote('javascript:alert(1)'), /not javascript:/],
  [remote('https://me:hunter2@a.example/'), /^(?!.*hunter2).*credentials/],
  [remote('https://a.example\\@b.example/'), /no valid http address/],
  [remote('https://a.example', { header: 'A=hunter2\r\nB: c' }), /^The header A has a character/],
  [remote('https://a.example', { header: 'A: hunter2' }), /^A "header" of the link is not/],
  [remote('https://a.example', { header: ['A=1', 'a=2'] }), /header a twice/],
  [remote('https://a.example', { header: 'Host=b' }), /header Host/],
  ['goose://resume/../a', /must end in an id/],
  ['goose://sessions/nostr?nevent=n', /no "key"/],
  ['goose://recipe?config=*', /not base64/],
  [recipeLink('[]'), /holds no recipe/],
  [recipeLink('{"title":"a"}'), /no "description"/],
  [recipeLink('['.repeat(9000) + ']'.repeat(9000)), /nested/],
])('a malformed link is refused with its cause (%#)', (link, cause) => {
  expect(() => parseLink(link)).toThrow(cause);
});

test('whatever a link holds, it is read or refused, and never breaks the reader', () => {
  const word = fc.oneof(
    fc.string(),
    fc.constantFrom('npx', 'uvx', 'docker', 'jbang', 'run', '-p', '--', '%', 'http://['),
  );
  const pair = fc.tuple(
    fc.constantFrom('cmd', 'arg', 'arg', 'url', 'env', 'header', 'config'),
    word,
  );
  const kind = fc.constantFrom('extension', 'extension', 'recipe', 'sessions/nostr', 'task/');
  fc.assert(
    fc.property(kind, fc.array(pair), (host, pairs) => {
      try {
        const link = parseLink(
          `goose://${host}?name=a&${pairs.map((each) => each.join('=')).join('&')}`,
        );
        if (link.kind === 'extension') inspect(link);
      } catch (error) {
        expect(error).toBeInstanceOf(AppError);
      }
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

const text = fc.string({ unit: 'grapheme', maxLength: 12 });
const variables = fc.uniqueArray(fc.stringMatching(/^V_[A-Z]{1,6}$/), { maxLength: 3 });

test('a link that is written reads back the same', () => {
  const header = fc.record({
    name: fc.constant('X-A'),
    value: fc.string().map((value) => value.trim()),
  });
  const link = fc.record({
    kind: fc.constant('extension'),
    name: text.map((name) => `a${name}z`),
    description: text,
    notes: text,
    timeout: fc.integer({ min: 1, max: 86_400 }),
    variables: variables.map((names) => names.map((name) => ({ name, hint: 'a=b' }))),
    server: fc.oneof(
      fc.record({ command: fc.array(text).map((args) => ['npx', ...args]) }),
      fc.record({
        uri: fc.webUrl({ withQueryParameters: true }),
        headers: fc.array(header, { maxLength: 1 }),
      }),
    ),
  });
  fc.assert(
    fc.property(link, (each) => void expect(parseLink(writeExtensionLink(each))).toEqual(each)),
    SEEDED,
  );
});

test('an extension that is copied as a link comes back whole, without the values of its variables', () => {
  fc.assert(
    fc.property(fc.array(text), variables, (args, names) => {
      const fields = { name: 'A & B', cmd: 'uvx', args: ['notes', ...args], timeout: 20 };
      const envs = Object.fromEntries(names.map((name) => [name, 'hunter2']));
      const { link } = linkOf(entryOf('ab', { ...fields, envs }));
      expect(link).not.toContain('hunter2');
      expect(configEntryOf(parseLink(link))).toMatchObject({ ...fields, env_keys: names });
    }),
    SEEDED,
  );
});

test('a copied link leaves out the keys in headers, arguments and addresses, and says so', () => {
  const args = [
    'db',
    '--api-key',
    'hunter2',
    '--token=hunter2',
    'postgres://me:hunter2@db/a',
    '--port',
    '80',
  ];
  const more = [
    '--header',
    'Authorization: Bearer hunter2',
    '{"password": "hunter2"}',
    'ghp_hunter2hunter2hunter2',
  ];
  const local = linkOf(entryOf('a', { cmd: 'node', args: [...args, ...more], cwd: '/work' }));
  expect(local.link).not.toContain('hunter2');
  expect(local.link).toContain('&arg=--port&arg=80');
  expect(local.notes).toEqual(
    [/YOUR_SECRET/, /cwd/, /refused.*"node"/].map((note) => expect.stringMatching(note)),
  );

  const headers = {
    Authorization: 'Bearer hunter2',
    'X-Team': '${TEAM}',
    'X-Key': '${HEADER_X_KEY}',
  };
  const uri = 'https://a.example/mcp?apiKey=hunter2&v=2';
  const { link } = linkOf(entryOf('a', { uri, headers, env_keys: ['TEAM', 'HEADER_X_KEY'] }));
  expect(configEntryOf(parseLink(link))).toMatchObject({
    uri: 'https://a.example/mcp?apiKey=YOUR_SECRET&v=2',
    headers: { Authorization: 'Bearer YOUR_SECRET', 'X-Team': '${TEAM}', 'X-Key': 'YOUR_SECRET' },
    env_keys: ['TEAM'],
  });
});
