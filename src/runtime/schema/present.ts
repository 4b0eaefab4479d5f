// Writes a schema for a model: within a budget, and in the JSON Schema that every provider takes,
// which has no `$ref`, `oneOf`, `const` or `additionalProperties`, and no list without `items`.
import type { JsonObject } from '../json.ts';
import { estimateTokens, shorten } from '../text.ts';
import type { Definitions, Schema } from '../types.ts';
import { isInt64, resolve, typesOf } from './resolve.ts';

interface Detail {
  depth: number;
  /** The length of a description. */
  text: number;
  /** The number of an enum's values. */
  values: number;
  /** The number of fields or alternatives at the top. */
  width: number;
  /** A named schema is written once, and referred to in words from then on. */
  once?: boolean;
}

interface Options {
  tokens: number;
  /** Where the schema lies in the arguments. Given, the parts left out say how to expand them. */
  path?: string;
  /** Skips this many fields, alternatives or values at the top. */
  from?: number;
}

const FULL: Detail = { depth: 32, text: 1000, values: 5000, width: Infinity };
const LADDER: Detail[] = [
  FULL,
  { ...FULL, once: true },
  ...[6, 4, 3, 2].map((depth) => ({ ...FULL, depth, text: 200, values: 40 })),
  { ...FULL, depth: 2, text: 70, values: 15 },
  { ...FULL, depth: 2, text: 0, values: 10 },
  { ...FULL, depth: 1, text: 200, values: 40 },
  { ...FULL, depth: 1, text: 70, values: 15 },
  ...[Infinity, 100, 50, 20, 5].map((width) => ({ depth: 1, text: 0, values: 10, width })),
];
const COPIED = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
] as const;
const FILE = {
  type: ['object', 'string'],
  properties: { filename: { type: 'string' }, base64: { type: 'string' } },
  required: ['filename', 'base64'],
};
const LONGEST_LITERAL = 300;
const TOKENS_PER_NODE = 4;

function isPortable(pattern: string): boolean {
  try {
    return pattern.length <= LONGEST_LITERAL && Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

class Writer {
  isWhole = true;
  /** Shared parts can double at each level, so writing stops once the budget is surely spent. */
  nodesLeft: number;
  readonly #definitions: Definitions;
  readonly #detail: Detail;
  readonly #options: Options;
  /** The path at which each named schema that is being written began. */
  readonly #open = new Map<string, string>();

  constructor(definitions: Definitions, detail: Detail, options: Options) {
    this.#definitions = definitions;
    this.#detail = detail;
    this.#options = options;
    this.nodesLeft = options.tokens / TOKENS_PER_NODE;
  }

  write(given: Schema, path: string, depth: number): JsonObject {
    if (--this.nodesLeft < 0) return {};
    const schema = resolve(given, this.#definitions);
    const isTop = path === (this.#options.path ?? '');
    const notes: string[] = [];
    const shown = this.#ownKeywords(schema, path, isTop, notes);
    const earlier = given.ref === undefined ? undefined : this.#open.get(given.ref);
    if (earlier !== undefined) {
      notes.push(`Same shape as ${earlier || 'the whole'}.`);
    } else if (depth >= this.#detail.depth && this.#hasParts(schema)) {
      notes.push(this.#leftOut('Details left out', path));
    } else {
      if (given.ref !== undefined) this.#open.set(given.ref, path);
      Object.assign(shown, this.#parts(schema, path, depth, isTop, notes));
      const isKept = this.#detail.once && this.#hasParts(schema);
      if (given.ref !== undefined && !isKept) this.#open.delete(given.ref);
    }
    if (typesOf(schema).includes('array') && !shown.items) {
      const [type] = typesOf(resolve(schema.items ?? {}, this.#definitions));
      shown.items = type && type !== 'array' && !schema.prefixItems ? { type } : {};
    }
    const room = isTop ? FULL.text : this.#detail.text;
    const text = schema.description && room > 0 ? shorten(schema.description, room) : '';
    const description = [text, ...notes].join(' ').trim();
    return description ? { ...shown, description } : shown;
  }

  #hasParts(schema: Schema, levels = 3): boolean {
    const { properties, anyOf, allOf, items } = resolve(schema, this.#definitions);
    if (properties || anyOf || allOf) return true;
    return items !== undefined && (levels === 0 || this.#hasParts(items, levels - 1));
  }

  #leftOut(what: string, path: string): string {
    this.isWhole = false;
    return this.#options.path === undefined ? `${what}.` : `${what}: expand "${path}".`;
  }

  /** The stretch of a long list that is shown, with a note on how to reach the rest. */
  #stretch<Item>(all: Item[], size: number, path: string, isTop: boolean, notes: string[]): Item[] {
    const from = isTop ? (this.#options.from ?? 0) : 0;
    const left = all.length - from - size;
    if (left > 0) notes.push(this.#leftOut(`${left} more`, `${path}@${from + size}`));
    return all.slice(from, from + size);
  }

  #ownKeywords(schema: Schema, path: string, isTop: boolean, notes: string[]): JsonObject {
    if (schema.format === 'file') {
      notes.push('A file, or its path in an allowed folder.');
      return { ...FILE };
    }
    const types = new Set(typesOf(schema));
    if (isInt64(schema)) types.add('string');
    if (schema.nullable && types.size > 0) types.add('null');
    const shown: JsonObject = {};
    if (types.size > 0) shown.type = types.size > 1 ? [...types] : [...types][0];
    if (schema.format) shown.format = schema.format;
    if (schema.enum) {
      const size = isTop ? Math.min(this.#detail.width, FULL.values) : this.#detail.values;
      const more: string[] = [];
      const values = this.#stretch(schema.enum, size, path, isTop, more);
      // Part of an enum would forbid the other values.
      if (values.length < schema.enum.length)
        notes.push(`One of ${JSON.stringify(values)}.`, ...more);
      else shown.enum = schema.nullable ? [...values, null] : values;
    }
    for (const key of COPIED) {
      const bound = schema[key];
      if (bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER) shown[key] = bound;
    }
    if (schema.pattern && isPortable(schema.pattern)) shown.pattern = schema.pattern;
    if (schema.default !== undefined && JSON.stringify(schema.default).length <= LONGEST_LITERAL) {
      shown.default = schema.default;
    }
    return shown;
  }

  #parts(schema: Schema, path: string, depth: number, isTop: boolean, notes: string[]): JsonObject {
    const shown: JsonObject = {};
    const below = (key: string): string => (path ? `${path}.${key}` : key);
    const width = isTop ? this.#detail.width : Infinity;
    const isOffered = (each: Schema): boolean => !resolve(each, this.#definitions).readOnly;
    if (schema.properties) {
      const { properties, required: needed = [] } = schema;
      const undeclared = needed.filter((key) => !Object.hasOwn(properties, key));
      const all = [
        ...Object.entries(properties),
        ...undeclared.map((key) => [key, {}] as const),
      ].filter(([, each]) => isOffered(each));
      const fields = this.#stretch(all, width, path, isTop, notes);
      shown.properties = Object.fromEntries(
        fields.map(([key, each]) => [key, this.write(each, below(key), depth + 1)]),
      );
      const required = fields.map(([key]) => key).filter((key) => schema.required?.includes(key));
      if (required.length > 0) shown.required = required;
    } else if (schema.required?.length) {
      notes.push(`Needs ${schema.required.join(', ')}.`);
    }
    if (schema.prefixItems) {
      notes.push(`In order: ${schema.prefixItems.map((each) => this.#inBrief(each)).join(', ')}.`);
    } else if (schema.items) {
      // A list of lists must use up depth, but a list of objects is one level.
      shown.items = this.write(schema.items, path, depth + (schema.items.items ? 1 : 0));
    }
    if (schema.additionalProperties) {
      notes.push(`Any key, with values: ${this.#inBrief(schema.additionalProperties)}.`);
    }
    const { anyOf = [], allOf = [] } = schema;
    const numbered = [...anyOf, ...allOf].map((each, at) => ({ each, at }));
    const written = (list: typeof numbered): JsonObject[] =>
      list.map(({ each, at }) => this.write(each, below(`#${at}`), depth + 0.5));
    if (anyOf.length > 0) {
      const choices = this.#stretch(numbered.slice(0, anyOf.length), width, path, isTop, notes);
      shown.anyOf = [...written(choices), ...(schema.nullable ? [{ type: 'null' }] : [])];
    }
    if (allOf.length > 0) shown.allOf = written(numbered.slice(anyOf.length));
    return shown;
  }

  #inBrief(given: Schema): string {
    const schema = resolve(given, this.#definitions);
    const names = Object.keys(schema.properties ?? {});
    if (names.length > 0) return `{${shorten(names.join(', '), LONGEST_LITERAL)}}`;
    return typesOf(schema).join(' or ') || 'any';
  }
}

/** The most detailed form that fits. `isWhole` says that no field or value was left out. */
export function present(
  schema: Schema,
  definitions: Definitions,
  options: Options,
): { schema: JsonObject; isWhole: boolean } {
  let shown: JsonObject = {};
  for (const detail of LADDER) {
    const writer = new Writer(definitions, detail, options);
    shown = writer.write(schema, options.path ?? '', 0);
    if (writer.nodesLeft >= 0 && estimateTokens(shown) <= options.tokens) {
      return { schema: shown, isWhole: writer.isWhole };
    }
  }
  return { schema: shown, isWhole: false };
}
