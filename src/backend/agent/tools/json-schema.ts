import type { JsonObject } from '../../../contracts/common.ts';

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function objectOr(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function listOr(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function mapValues(
  object: JsonObject,
  change: (value: unknown, key: string) => unknown,
): JsonObject {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, change(value, key)]),
  );
}

const MAPS_OF_SCHEMAS = new Set(['properties', 'patternProperties', '$defs', 'definitions']);
const SCHEMAS = new Set([
  'items',
  'prefixItems',
  'additionalProperties',
  'anyOf',
  'oneOf',
  'allOf',
  'not',
  'if',
  'then',
  'else',
  'contains',
]);

/** A copy with each schema directly inside this one replaced. Values such as `enum` are no schemas. */
export function mapSubschemas(schema: JsonObject, change: (sub: unknown) => unknown): JsonObject {
  return mapValues(schema, (value, keyword) => {
    if (MAPS_OF_SCHEMAS.has(keyword)) return mapValues(objectOr(value), (sub) => change(sub));
    if (!SCHEMAS.has(keyword)) return value;
    return Array.isArray(value) ? value.map((sub) => change(sub)) : change(value);
  });
}
