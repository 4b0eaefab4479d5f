import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createHome } from '../../../../e2e/support/product.ts';
import { parameter, put, recipeOf } from '../../../../e2e/support/recipes.ts';
import { readRecipeFile } from './files.ts';
import { prepareRecipe } from './prepare.ts';

const home = createHome();
afterAll(() => home.remove());

const HEAD = 'title: T\ndescription: D\n';
const WITH_X = `${HEAD}parameters: [${JSON.stringify(parameter('x'))}]\n`;

async function prepare(content, values = {}, name = 'recipe.yaml') {
  const file = readRecipeFile(put(home.work, name, content));
  return prepareRecipe(file, values, { cwd: home.work, home: home.root });
}
const promptOf = async (...args) => (await prepare(...args)).recipe.prompt;

test.each([
  ['{{ x | upper }} {{ x|length }} {{ x[1:] }}', 'A,B 3 ,b'],
  ['{% if x == "c" %}1{% elif "," in x %}2{% else %}3{% endif %}', '2'],
  ['{% for one in x|split(",") %}{{ loop.index }}{{ one }}{% endfor %}', '1a2b'],
  ['{% set y = x ~ "!" %}{{ y }}{% for n in range(2) %}{{ n }}{% endfor %}', 'a,b!01'],
  [
    '{{ "%s %05.1f%%"|format(x, 2) }} {{ [1]|chain([2])|zip(x)|last }}{{ 1 if none }}',
    'a,b 002.0% [2, ","]',
  ],
  ['{% filter upper %}is {{ x }}{% endfilter %}', 'IS A,B'],
  ['{% set y %}<{{ x }}>{% endset %}{{ y|length }}', '5'],
  ['{% macro hi(who, end="!") %}Hi {{ who }}{{ end }}{% endmacro %}{{ hi(x) }}', 'Hi a,b!'],
  ['[ {{- x -}} ] {{ x is not string }} {# {{ y }} #}', '[a,b] False '],
  [
    '{{ x }} {{two words}} {{}} {{ .Name }} ${#all[@]}',
    'a,b {{two words}} {{}} {{ .Name }} ${#all[@]}',
  ],
  [`{{ x }} {{ '{{y}}' }} {% raw %}{{ z }} {{a b}}{% endraw %}`, 'a,b {{y}} {{ z }} {{a b}}'],
])('%s renders', async (template, expected) => {
  expect(await promptOf(`${WITH_X}prompt: |-\n  ${template}\n`, { x: 'a,b' })).toBe(expected);
});

test('any value arrives intact in every style of YAML, and is never rendered again', async () => {
  const nasty = fc.constantFrom(
    '"',
    "'",
    '\n',
    ': ',
    ' #',
    '\\',
    '{{ 1 }}',
    '{% x',
    '$&',
    ' ',
    'é',
  );
  const values = fc
    .array(fc.oneof(nasty, fc.string()), { maxLength: 8 })
    .map((all) => all.join(''));
  const text = `${WITH_X}prompt: a{{ x }}b\ninstructions: |-\n  a{{ x }}b\nactivities: ["a{{ x }}b", 'a{{ x }}b']\n`;
  const property = fc.asyncProperty(values, async (x) => {
    const { prompt, instructions, activities, retry } = (await prepare(text, { x })).recipe;
    expect([prompt, instructions, ...activities, retry]).toEqual([
      ...Array(4).fill(`a${x}b`),
      undefined,
    ]);
  });
  const examples = [['\nretry: {max_retries: 1, checks: []}\n#']];
  await fc.assert(property, { seed: 7, numRuns: 40, examples });
});

test("a value that is indented for its block comes out as Goose's does", async () => {
  const text = `${WITH_X}prompt: |\n  Read:\n    {{ x | indent(4) }}\n`;
  expect(await promptOf(text, { x: 'one\n two' })).toBe('Read:\n  one\n   two');
});

test('a recipe extends and includes the templates of its folder', async () => {
  put(home.work, 'base.yaml', `${WITH_X}prompt: |-\n  {% block job %}Base {{ x }}{% endblock %}\n`);
  put(home.work, 'parts/a.md', 'one\n"{{ x }}"\n');
  const include = '{% filter indent(2) %}{% include "parts/" ~ x ~ ".md" %}{% endfilter %}';
  const child = `{% extends "base.yaml" %}{% block job %}{{ super() }}, ${include}{% include "no.md" ignore missing %}{% endblock %}`;
  const { recipe, files } = await prepare(child, { x: 'a' });
  expect(recipe.prompt).toBe('Base a, one\n"a"');
  expect([...files.included]).toEqual(
    ['base.yaml', 'parts/a.md'].map((name) => join(home.work, name)),
  );
});

test('a template reads nothing outside its folder', async () => {
  const secret = put(home.root, 'secret.txt', 'hush');
  symlinkSync(secret, join(home.work, 'link.txt'));
  symlinkSync(home.root, join(home.work, 'up'));
  for (const x of ['../secret.txt', secret, 'link.txt', 'up/secret.txt']) {
    const outside = "outside the recipe's folder";
    await expect(prepare(`${HEAD}prompt: a {% include "${x}" %}\n`)).rejects.toThrow(outside);
    await expect(prepare(`${WITH_X}prompt: a {% include x %}\n`, { x })).rejects.toThrow(outside);
  }
});

test.each([
  [
    '{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}',
    'too many steps',
  ],
  ['{{ ("a" * 2000000000) | length }}', 'too much memory'],
  ['{% for a in range(99) %}{{ "a" * 100000 }}{% endfor %}', 'more than 8 MB'],
  ['{{ "".constructor("return process")() }}', 'unknown method'],
])('%s is stopped, and the next recipe renders', async (template, cause) => {
  await expect(prepare(`${HEAD}prompt: |\n  ${template}\n`)).rejects.toThrow(cause);
  expect(await promptOf(`${WITH_X}prompt: a{{ x }}`, { x: 'b' })).toBe('ab');
});

test.each([
  [`${HEAD}prompt: Hi {{ who }}`, 'no parameter is defined for who'],
  [`${WITH_X}prompt: Hi`, 'never used: x'],
  [`${HEAD}prompt: " "`, 'instructions or a prompt'],
  [`${WITH_X}prompt: {{ x }}`, 'prompt: it must be text. Put quotes'],
  [`${WITH_X}prompt: a {{ x | nope }}`, 'filter nope is unknown (line 4 of the recipe)'],
  [`${WITH_X}prompt: a {{ x.strip() }}`, 'unknown method'],
  [`${WITH_X}prompt: a {% if x %}`, 'syntax error'],
  [`${HEAD}prompt: a {% include "gone.md" %}`, 'non-existing template "gone.md"'],
  ['description: D\nprompt: a', 'title: it is missing'],
  [`${HEAD}prompt: a: b`, /not valid YAML: .* line 3/],
  [
    { prompt: '{{ x }}', parameters: [parameter('x', { requirement: 'optional' })] },
    'needs a default: x',
  ],
  [
    { prompt: '{{ x }}', parameters: [parameter('x', { input_type: 'file', default: 'a' })] },
    'cannot have a default',
  ],
  [
    { prompt: 'a', retry: { max_retries: 0, checks: [] } },
    'max_retries: it must be greater than 0',
  ],
  [{ prompt: 'a', response: { json_schema: { type: 'wrong' } } }, 'no valid JSON schema'],
  [{ prompt: 'a', extensions: [{ type: 'stdio', name: 'e' }] }, 'extensions[0].cmd: it is missing'],
  [{ prompt: 'a', sub_recipes: [{ name: 's', path: 'gone.yaml' }] }, 'gone.yaml does not exist'],
  [Buffer.alloc(1024 * 1024 + 1, 'a'), 'larger than 1 MB'],
])('a faulty recipe is refused with its cause: %#', async (content, cause) => {
  await expect(prepare(content)).rejects.toThrow(cause);
});

test('files read alike with a mark, in UTF-16, with CRLF, wrapped, with nulls and as JSON', async () => {
  const prompt = '{% if x == "é" %}Grüße\n{{ x }}{% endif %}';
  const text = `${WITH_X}prompt: |-\n  ${prompt.replace('\n', '\n  ')}\n`;
  const json = JSON.stringify(
    recipeOf({ prompt, parameters: [parameter('x')], settings: null }),
    null,
    '\t',
  );
  const forms = [
    `\uFEFF${text}`,
    Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    `${text}instructions:\nextensions: ~\nauthor: {contact: null}\nother: 1\n\0\0`,
    `name: Old\nrecipe:\n${text.replaceAll(/^/gm, '  ')}`,
    json,
  ];
  for (const form of forms) expect(await promptOf(form, { x: 'é' })).toBe('Grüße\né');
});

test("YAML that only Goose's parser allows reads as it does there", async () => {
  const text = `${HEAD}prompt: "one\ntwo\n\nthree"\nactivities: [\n"a", ~,\n'b\nc'\n]\nid: 1\nid: 2\n`;
  const { recipe } = await prepare(text);
  expect(recipe).toMatchObject({ prompt: 'one two\nthree', activities: ['a', 'b c'] });
  await expect(prepare(`${HEAD}prompt: "one\ninstructions: two`)).rejects.toThrow(
    'Missing closing',
  );
  await expect(prepare(`${HEAD}prompt: a\nprompt: b`)).rejects.toThrow('unique');
});

test('a value that is undefined fails the run', async () => {
  await expect(prepare(`${WITH_X}prompt: a {{ x.y }}`, { x: '' })).rejects.toThrow('undefined');
});

test('defaults stay as typed, a file gives its content, and missing values are all named', async () => {
  const parameters = ['a', 'b'].map((key) =>
    JSON.stringify(parameter(key, { input_type: 'file' })),
  );
  const text = `${HEAD}prompt: "{{ a }}{{ b }} {{ n }} {{ recipe_dir }}"
response: {json_schema: {minimum: 0.0, const: null}}
parameters: [${parameters}, {key: n, input_type: number, requirement: required, description: d, default: 1.50}]`;
  expect((await prepare(text, { other: 'ignored' })).missing).toEqual(['a', 'b']);
  put(home.work, 'notes.txt', Buffer.from('\uFEFFhé', 'utf16le'));
  const { recipe } = await prepare(text, { a: 'notes.txt', b: '~/work/notes.txt' });
  expect(recipe.prompt).toBe(`héhé 1.50 ${home.work}`);
  expect(recipe.response.json_schema).toEqual({ minimum: 0, const: null });
});
