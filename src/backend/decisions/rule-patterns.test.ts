import fc from 'fast-check';
import { expect, test } from 'vitest';
import { literalPattern, matchesPattern, scopeCovers } from './rule-patterns.ts';

const SEEDED = { seed: 20_261, numRuns: 500 };
const awkward = fc.string({ unit: fc.constantFrom(...'ab *\\/.;$\n'), maxLength: 8 });

test.each([
  ['git status', 'git status', true],
  ['git status', 'git status; rm x', false],
  ['git status', 'git status --short', false],
  ['git status*', 'git status --short', true],
  ['git status*', 'git status; rm x', false],
  ['git *', 'git log && rm x', false],
  ['git *', 'git log | sh', false],
  ['git *', 'git log $(rm x)', false],
  ['git *', 'git log `rm x`', false],
  ['git *', 'git log > ~/.bashrc', false],
  ['git *', 'git log\nrm x', false],
  ['git * | head', 'git log | head', true],
  ['/work/*', '/work/notes/a.txt', true],
  ['/work/*', '/work/../etc/passwd', false],
  ['/work/*', '/work/a/../../etc/passwd', false],
  ['/work/*', '/work/a..b.txt', true],
  ['cat src/*', 'cat src/".."/secret', false],
  [String.raw`ls \*`, 'ls *', true],
  [String.raw`ls \*`, 'ls -R', false],
])('%j on %j is %s', (pattern, value, covers) => {
  expect(matchesPattern(pattern, value)).toBe(covers);
});

test('a literal pattern matches its own text and no other', () => {
  const property = fc.property(awkward, awkward, (text, other) => {
    expect(matchesPattern(literalPattern(text), text)).toBe(true);
    expect(matchesPattern(literalPattern(text), other)).toBe(other === text);
  });
  fc.assert(property, SEEDED);
});

test('a wildcard never stands for a shell operator', () => {
  const operator = fc.constantFrom(...';&|<>`$()\n\r');
  const property = fc.property(fc.string(), operator, fc.string(), (before, sign, after) => {
    expect(matchesPattern('npm * test *', `npm ${before}${sign} test ${after}`)).toBe(false);
    expect(matchesPattern('npm *', `npm ${before}${sign}${after}`)).toBe(false);
  });
  fc.assert(property, SEEDED);
});

test('a scope holds in and below its folder, and only when the argument is given', () => {
  const scope = { folder: '/work/app', patterns: { command: 'ls*' } };
  expect(scopeCovers(scope, '/work/app/src', { command: 'ls -l' })).toBe(true);
  expect(scopeCovers(scope, '/work/application', { command: 'ls' })).toBe(false);
  expect(scopeCovers(scope, '/work/app', { script: 'ls' })).toBe(false);
});
