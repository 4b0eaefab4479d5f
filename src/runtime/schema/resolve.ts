import { own } from '../json.ts';
import type { Definitions, JsonType, Schema } from '../types.ts';

const LONGEST_CHAIN = 32;

/** Follows `ref`. What stands beside a `ref`, such as a description, wins. */
export function resolve(schema: Schema, definitions: Definitions): Schema {
  let current = schema;
  for (let steps = 0; current.ref !== undefined; steps++) {
    const { ref, ...beside } = current;
    current = steps < LONGEST_CHAIN ? { ...own(definitions, ref), ...beside } : beside;
  }
  return current;
}

export function typesOf({ type }: Schema): JsonType[] {
  return type === undefined ? [] : [type].flat();
}

export function isInt64(schema: Schema): boolean {
  return /^u?int64$/.test(schema.format ?? '') && typesOf(schema).includes('integer');
}

function childOf(
  schema: Schema,
  key: string,
  definitions: Definitions,
  depth = 0,
): Schema | undefined {
  const { properties, items, anyOf = [], allOf = [] } = resolve(schema, definitions);
  const choices = [...anyOf, ...allOf];
  const direct =
    own(properties, key) ?? (/^#\d+$/.test(key) ? choices[Number(key.slice(1))] : undefined);
  if (direct || depth > 4) return direct;
  for (const inner of items ? [items, ...choices] : choices) {
    const found = childOf(inner, key, definitions, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** The schema at a dotted path. Lists are passed through, and `#2` picks an alternative. */
export function schemaAt(
  schema: Schema,
  path: string,
  definitions: Definitions,
): Schema | undefined {
  if (path === '') return schema;
  const steps = path.split('.');
  // A name may have dots of its own.
  for (let count = 1; count <= steps.length; count++) {
    const child = childOf(schema, steps.slice(0, count).join('.'), definitions);
    if (child) return schemaAt(child, steps.slice(count).join('.'), definitions);
  }
  return undefined;
}
