// One refused schema fails a whole request, so each is put in a form that every provider takes.
// The arguments are still checked against the original.
import type { JsonObject } from '../../../contracts/common.ts';
import { isObject, listOr, mapSubschemas, objectOr } from './json-schema.ts';
import { legalNames, PROPERTY_NAME } from './legal-names.ts';

const MAX_DEPTH = 12;
/** References that point at each other can expand without end. */
const MAX_REFERENCES = 200;

const DROPPED = new Set([
  '$ref',
  '$schema',
  '$id',
  '$comment',
  '$defs',
  'definitions',
  'propertyNames',
  'patternProperties',
  'additionalProperties',
  'unevaluatedProperties',
  'prefixItems',
]);
const TYPES = new Set<unknown>([
  'string',
  'number',
  'integer',
  'boolean',
  'object',
  'array',
  'null',
]);

export interface LegalSchema {
  schema: JsonObject;
  /** Gives arguments their original property names back. */
  restore(input: JsonObject): JsonObject;
}

function lookUp(root: JsonObject, reference: string): unknown {
  if (!reference.startsWith('#')) return undefined;
  const steps = reference.split('/').slice(1);
  return steps.reduce<unknown>((node, step) => {
    const key = step.replaceAll('~1', '/').replaceAll('~0', '~');
    return typeof node === 'object' && node !== null ? (node as JsonObject)[key] : undefined;
  }, root);
}

/** Mends the slips of hand-written schemas, and drops keywords that some provider refuses. */
function tidy(schema: JsonObject): JsonObject {
  const kept = Object.fromEntries(
    Object.entries(schema).filter(
      ([keyword, value]) => !DROPPED.has(keyword) && (value !== null || keyword === 'const'),
    ),
  );
  const types = [kept.type].flat().filter((type) => TYPES.has(type));
  if (types.length === 0) delete kept.type;
  else kept.type = types.length === 1 ? types[0] : types;
  if (types.includes('array') && !isObject(kept.items)) {
    const tuple = [...listOr(schema.prefixItems), ...listOr(kept.items)];
    kept.items = tuple.length > 0 ? { anyOf: tuple } : {};
  }
  if (!Array.isArray(kept.required)) delete kept.required;
  if (typeof kept.description !== 'string') delete kept.description;
  const values = objectOr(schema.additionalProperties);
  if (Object.keys(values).length > 0) {
    const note = `Any key, with a value of this schema: ${JSON.stringify(values)}`;
    kept.description = kept.description ? `${String(kept.description)} ${note}` : note;
  }
  return kept;
}

function inlined(root: JsonObject): JsonObject {
  let references = 0;
  const visit = (node: unknown, open: readonly string[], depth: number): JsonObject => {
    if (!isObject(node) || depth > MAX_DEPTH) return {};
    const { $ref: reference, ...beside } = node;
    if (typeof reference !== 'string') {
      return tidy(mapSubschemas(node, (sub) => visit(sub, open, depth + 1)));
    }
    const target = objectOr(lookUp(root, reference));
    if (open.includes(reference) || ++references > MAX_REFERENCES) {
      return visit({ type: target.type, ...beside }, open, depth);
    }
    return visit({ ...target, ...beside }, [...open, reference], depth);
  };
  const { $defs: _defs, definitions: _definitions, ...schema } = root;
  return visit(schema, [], 0);
}

/** Providers want a plain object at the top, so alternatives become optional properties. */
function flattened(schema: JsonObject): { properties: JsonObject; required: unknown[] } {
  const all = listOr(schema.allOf).map((part) => flattened(objectOr(part)));
  const choices = [...listOr(schema.oneOf), ...listOr(schema.anyOf)].map((choice) =>
    flattened(objectOr(choice)),
  );
  const variants = new Map<string, Map<string, unknown>>();
  for (const [name, variant] of choices.flatMap(({ properties }) => Object.entries(properties))) {
    variants.set(name, (variants.get(name) ?? new Map()).set(JSON.stringify(variant), variant));
  }
  const chosen = Array.from(variants, ([name, forms]) => {
    const [only, ...more] = forms.values();
    return [name, more.length === 0 ? only : { anyOf: [only, ...more] }];
  });
  const inEveryChoice = (choices[0]?.required ?? []).filter((name) =>
    choices.every(({ required }) => required.includes(name)),
  );
  return {
    properties: Object.fromEntries([
      ...chosen,
      ...all.flatMap(({ properties }) => Object.entries(properties)),
      ...Object.entries(objectOr(schema.properties)),
    ]) as JsonObject,
    required: [
      ...listOr(schema.required),
      ...all.flatMap((part) => part.required),
      ...inEveryChoice,
    ],
  };
}

function propertyNames(schema: JsonObject, found: string[] = []): string[] {
  found.push(...Object.keys(objectOr(schema.properties)));
  mapSubschemas(schema, (sub) => propertyNames(objectOr(sub), found));
  return found;
}

function renameKeys(object: JsonObject, names: ReadonlyMap<string, string>): JsonObject {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [names.get(key) ?? key, value]),
  );
}

function renamed(schema: JsonObject, names: ReadonlyMap<string, string>): JsonObject {
  const copy = mapSubschemas(schema, (sub) => renamed(objectOr(sub), names));
  if (!isObject(copy.properties)) return copy;
  const { properties } = copy;
  const required = [...new Set(listOr(copy.required))]
    .filter((name) => typeof name === 'string')
    .filter((name) => Object.hasOwn(properties, name))
    .map((name) => names.get(name));
  return {
    ...copy,
    properties: renameKeys(properties, names),
    required: required.length > 0 ? required : undefined,
  };
}

function restored(value: unknown, originals: ReadonlyMap<string, string>): unknown {
  if (Array.isArray(value)) return value.map((item) => restored(item, originals));
  if (!isObject(value)) return value;
  const inner = Object.entries(value).map(([key, item]) => [key, restored(item, originals)]);
  return renameKeys(Object.fromEntries(inner) as JsonObject, originals);
}

export function legalSchema(original: JsonObject): LegalSchema {
  const flat = { type: 'object', ...flattened(inlined(original)) };
  const names = legalNames(propertyNames(flat), PROPERTY_NAME);
  const aliases = [...names].filter(([name, alias]) => name !== alias);
  const originals = new Map(aliases.map(([name, alias]) => [alias, name]));
  return {
    schema: renamed(flat, names),
    restore: (input) => (originals.size === 0 ? input : (restored(input, originals) as JsonObject)),
  };
}
