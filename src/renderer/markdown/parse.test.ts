import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStreamParser, parseMarkdown } from './parse.ts';

function formulasIn(text) {
  const collect = (token) => (token.tex ? [token.tex] : (token.tokens ?? []).flatMap(collect));
  return parseMarkdown(text).flatMap(collect);
}

test.each([
  'It costs $5 or $10.',
  'Between $5-$10, or $1,200/$1,500 a year.',
  'US$5 and A$7',
  'Rated $$ or $$$.',
  'Set $HOME and $PATH, or $HOME/$USER.',
  'Run `echo $a$` there.',
  String.raw`As shown \[1\].`,
])('%s holds no maths', (text) => {
  expect(formulasIn(text)).toEqual([]);
});

test.each([
  ['For $5 you get $x^2$.', 'x^2'],
  ['So $2^n$ steps', '2^n'],
  [String.raw`So \(a+b\) holds`, 'a+b'],
  ['$$\nE = mc^2\n$$', '\nE = mc^2\n'],
  [String.raw`\[a_1\]`, 'a_1'],
])('%j holds a formula', (text, tex) => {
  expect(formulasIn(text)).toEqual([tex]);
});

const BLOCKS = [
  '# Title',
  'Some *words* here.',
  '- one\n- two',
  '1. one\n\n   more\n\n2. two',
  '```js\nconst a = 1;\n\n\nconst b = 2;\n```',
  '| a | b |\n|---|---|\n| 1 | 2 |',
  '> quoted\n> twice',
  '$$\na = b\n\nc = d\n$$',
];

test('a text parsed as it streams ends as the same blocks as one parsed whole', () => {
  const blocks = fc.array(fc.constantFrom(...BLOCKS), { maxLength: 8 });
  const outline = (tokens) => tokens.map(({ type, raw }) => [type, raw]);
  fc.assert(
    fc.property(blocks, fc.integer({ min: 1, max: 20 }), (chosen, step) => {
      const text = chosen.join('\n\n');
      const parse = createStreamParser();
      for (let end = 0; end < text.length; end += step) parse(text.slice(0, end));
      expect(outline(parse(text))).toEqual(outline(parseMarkdown(text)));
    }),
    { seed: 7, numRuns: 100 },
  );
});

test('blocks that are complete are not parsed again', () => {
  const parse = createStreamParser();
  const text = 'One.\n\nTwo.\n\nThree.\n\nFour.';
  expect(parse(text)[0]).toBe(parse(`${text} More.`)[0]);
});
