import { own } from '../../runtime/json.ts';
import { typesOf } from '../../runtime/schema/resolve.ts';
import type { JsonType, Schema } from '../../runtime/types.ts';

const LOWER = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'] as const;
const UPPER = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'] as const;
const DEEPEST = 4;

/** Gives a schema with its `ref` followed, or undefined while that schema is still being read. */
export type Expand = (schema: Schema) => Schema | undefined;

function commonTypes(a: Schema, b: Schema): JsonType[] {
  const accepts = (schema: Schema, type: JsonType): boolean =>
    typesOf(schema).some((each) => each === type || (each === 'number' && type === 'integer'));
  return [...new Set([...typesOf(a), ...typesOf(b)])].filter(
    (type) => accepts(a, type) && accepts(b, type),
  );
}

function mergeInner(a: Schema, b: Schema, expand: Expand, depth: number): Schema {
  const onlyAnnotates = (schema: Schema): boolean =>
    Object.keys(schema).every((key) => /^(description|readOnly|nullable|default)$/.test(key));
  if (onlyAnnotates(a) || onlyAnnotates(b) || (a.ref !== undefined && a.ref === b.ref))
    return { ...a, ...b };
  const [first, second] = depth < DEEPEST ? [expand(a), expand(b)] : [];
  return first && second ? merge(first, second, expand, depth + 1) : b;
}

/** One schema for what `allOf` asks of two. Where they cannot both hold, the later one is meant. */
export function merge(a: Schema, b: Schema, expand: Expand, depth = 0): Schema {
  const merged: Schema = { ...a, ...b };
  const types = commonTypes(a, b);
  if (types.length > 0) merged.type = types.length > 1 ? types : types[0];
  for (const [keys, pick] of [
    [LOWER, Math.max],
    [UPPER, Math.min],
  ] as const) {
    for (const key of keys) {
      const [first, second] = [a[key], b[key]];
      if (first !== undefined && second !== undefined) merged[key] = pick(first, second);
    }
  }
  const values = a.enum?.filter((value) => b.enum?.includes(value));
  if (values?.length) merged.enum = values;
  if (a.required && b.required) merged.required = [...new Set([...a.required, ...b.required])];
  if (a.items && b.items) merged.items = mergeInner(a.items, b.items, expand, depth);
  if (a.properties && b.properties) {
    const later = Object.entries(b.properties).map(([key, schema]) => {
      const earlier = own(a.properties, key);
      return [key, earlier ? mergeInner(earlier, schema, expand, depth) : schema] as const;
    });
    merged.properties = { ...a.properties, ...Object.fromEntries(later) };
  }
  const unions = [a, b].flatMap(({ anyOf, allOf = [] }) => [
    anyOf,
    ...allOf.map((part) => part.anyOf),
  ]);
  // Each once, or a schema that is inherited along many lines would double at every level.
  const others = [...new Set(unions)].filter((anyOf) => anyOf && anyOf !== merged.anyOf);
  if (others.length > 0) merged.allOf = others.map((anyOf) => ({ anyOf }));
  // The fields of the alternatives are not among the schema's own.
  if (merged.anyOf && merged.additionalProperties === false) delete merged.additionalProperties;
  return merged;
}
