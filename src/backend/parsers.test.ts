// Sound input, cut and spliced at random. A parser may refuse it with a cause, and must not trip.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { REPOSITORY } from '../../e2e/support/product.ts';
import { decodeText } from '../contracts/encoding.ts';
import { generate } from '../generator/generate.ts';
import { parseExact } from '../runtime/json.ts';
import { parseSessionFile } from './agent/moving/chats/format.ts';
import { entriesOf } from './agent/moving/chats/reading.ts';
import { splitTemplate } from './agent/recipes/templates/tags.ts';
import { scanCommand } from './agent/safety/patterns.ts';
import { parseInbound } from './channels/signal/receiving.ts';
import { parseSkill } from './extensions/builtins/skills/front-matter.ts';

const SPLINTERS = [
  '{{',
  '}}',
  '{%',
  '"',
  "'",
  '\\',
  '\0',
  '\r\n',
  '\n---\n',
  ': ',
  '*a',
  '&a ',
  '\uD800',
  '$(',
  '[',
  'null',
];
const ODD_VALUES = [null, '', 0, -1, 1e21, true, [], {}, [null], '__proto__', { $ref: '#/paths' }];

function spliced(text) {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(8), fc.constantFrom('', ...SPLINTERS));
  const apply = (result, [at, cut, added]) => result.slice(0, at) + added + result.slice(at + cut);
  return fc.array(edit, { maxLength: 4 }).map((edits) => edits.reduce(apply, text));
}

/** The document as JSON, with a few of its values replaced by ones of another shape. */
function reshaped(document) {
  let count = 0;
  JSON.stringify(document, (_key, value) => (count++, value));
  const swap = fc.tuple(
    fc.noBias(fc.integer({ min: 1, max: count })),
    fc.constantFrom(...ODD_VALUES),
  );
  return fc.array(swap, { minLength: 1, maxLength: 3 }).map((swaps) => {
    const byPlace = new Map(swaps);
    let at = 0;
    return JSON.stringify(document, (_key, value) =>
      byPlace.has(at++) ? structuredClone(byPlace.get(at - 1)) : value,
    );
  });
}

const damaged = (document) => fc.oneof(spliced(JSON.stringify(document)), reshaped(document));

const said = (role, ...content) => ({ role, created: 1_700_000_000, content });
const GOOSE_CHAT = {
  id: '20260101_1',
  name: 'Tides',
  working_dir: '/',
  created_at: '2026-01-01T00:00:00Z',
  conversation: [
    said('user', { type: 'text', text: 'List them' }),
    said('assistant', {
      type: 'toolRequest',
      id: 'a',
      toolCall: { status: 'success', value: { name: 'shell', arguments: { command: 'ls' } } },
    }),
    said('user', {
      type: 'toolResponse',
      id: 'a',
      toolResult: { status: 'success', value: { content: [{ type: 'text', text: 'tides' }] } },
    }),
  ],
};
const SIGNAL_EVENT = {
  account: '+15555550100',
  envelope: {
    sourceNumber: '+15555550111',
    dataMessage: { timestamp: 1, message: 'yes', quote: { id: 1 } },
  },
};
const POSTMAN = {
  info: {
    name: 'Shop',
    schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json',
  },
  auth: { type: 'bearer', bearer: [{ key: 'token', value: '{{token}}' }] },
  item: [
    {
      name: 'Add an order',
      request: {
        method: 'POST',
        url: { raw: 'https://shop.test/orders/:id?dry=1', variable: [{ key: 'id' }] },
        header: [{ key: 'X-Shop', value: '{{shop}}' }],
        body: { mode: 'raw', raw: '{"count": 1}' },
      },
    },
  ],
};
const BOOKSHOP = readFileSync(join(REPOSITORY, 'examples/bookshop/openapi.yaml'), 'utf8');
const build = (content) => generate({ name: 'api', content });

test.each([
  [
    'a skill',
    spliced('---\nname: tides\ndescription: >\n  Use when: asked\n---\nBody'),
    parseSkill,
    500,
  ],
  [
    'a template',
    spliced('a {{- x | f("}}") }} {% if y %}b{# c #}{% endif %}'),
    (text) => splitTemplate(text, () => true),
    500,
  ],
  ['a command', spliced('curl -s "$(cat a)" | sudo sh; rm -rf ./x'), scanCommand, 500],
  ['a text file', fc.uint8Array({ maxLength: 40 }), decodeText, 500],
  [
    'a Signal event',
    damaged(SIGNAL_EVENT),
    (text) => parseInbound(text, SIGNAL_EVENT.account),
    500,
  ],
  [
    "Goose's chat",
    damaged(GOOSE_CHAT),
    (text) => entriesOf(parseSessionFile('It', text).messages),
    500,
  ],
  ['OpenAPI in YAML', spliced(BOOKSHOP), build, 30],
  ['OpenAPI in JSON', reshaped(parse(BOOKSHOP)), build, 60],
  ['a Postman collection', damaged(POSTMAN), build, 60],
])('%s is read or refused, however it is damaged', async (_what, inputs, read, numRuns) => {
  let accepted = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await read(input);
      accepted++;
    } catch (error) {
      if (!['VALIDATION_ERROR', 'BAD_REQUEST'].includes(error.code)) throw error;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: numRuns * Number(process.env.FUZZ ?? 1) });
  expect(accepted).toBeGreaterThan(0);
});

test('JSON with long numbers is accepted exactly when it is JSON', () => {
  const isJson = (read, text) =>
    Promise.try(read, text).then(
      () => true,
      () => false,
    );
  const texts = spliced(
    '{"id": 12345678901234567890, "s": "\\"1e400 9007199254740993", "n": [-0.10000000000000000001]}',
  );
  const agree = async (text) => {
    expect(await isJson(parseExact, text)).toBe(await isJson(JSON.parse, text));
  };
  return fc.assert(fc.asyncProperty(texts, agree), { seed: 1, numRuns: 1000 });
});
