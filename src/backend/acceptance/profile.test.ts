import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createHome } from '../../../e2e/support/product.ts';
import { resolvePaths } from '../config/paths.ts';
import { matching } from './globs.ts';
import { loadProfile } from './profile.ts';

function loader() {
  const home = createHome();
  onTestFinished(home.remove);
  return (content, name = 'p.yaml') => {
    writeFileSync(join(home.work, 'p.yaml'), content);
    return loadProfile(name, { cwd: home.work, paths: resolvePaths(home.env) }).rules;
  };
}

test('a profile reads the same however it was saved', () => {
  const load = loader();
  const clean = 'commands:\n  - make tést\nallowed_paths: [src]\n';
  const savedOtherwise = [
    `\uFEFF${clean.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\uFEFF${clean}`, 'utf16le'),
    `${clean}required_artifacts:\nrisk: null\n\0\0`,
    'commands: make tést\nallowed_paths: [src, ~]',
  ];
  for (const content of savedOtherwise) expect(load(content)).toEqual(load(clean));
});

test('a profile that would check less than it seems to is refused', () => {
  const load = loader();
  expect(() => load('commands: [true]\nallowed_path: [a]')).toThrow(/"allowed_path" is none of/);
  expect(() => load('commands:\n')).toThrow(/checks nothing/);
  expect(() => load('commands:\n  - grep a: b')).toThrow(/commands\.0: .*put it in quotes/);
  expect(() => load('', 'doc_only')).toThrow(/The profiles are docs_only/);
  expect(() => load('', 'test_fix')).toThrow(/finds no tests/);
});

test.each([
  [['notes.txt'], ['notes.txt'], ['a/notes.txt', 'notes.txt.bak', 'notesxtxt']],
  [['*.md'], ['a.md', '.b.md', 'line\nbreak.md'], ['docs/a.md']],
  [['./docs/'], ['docs/a', 'docs/.b/c'], ['docs2/a', '../docs/a']],
  [['src/**', '!src/auth'], ['src/a/b.ts'], ['src/auth/b.ts', 'other']],
  [['app/[id].tsx', 'cafe\u0301'], ['app/[id].tsx', 'café'], ['app/x.tsx']],
])('the globs %j match what a person means', (patterns, inside, outside) => {
  expect([...inside, ...outside].filter(matching(patterns))).toEqual(inside);
});
