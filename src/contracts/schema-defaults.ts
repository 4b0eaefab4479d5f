import type { JsonObject } from './common.ts';

/** The default of each top-level property of a JSON Schema that has one. */
export function defaultsOf(schema: JsonObject | undefined): JsonObject {
  const properties = (schema?.properties ?? {}) as Record<string, JsonObject | null>;
  const defaults = Object.entries(properties).map(([name, field]) => [name, field?.default]);
  return Object.fromEntries(defaults.filter(([, value]) => value !== undefined)) as JsonObject;
}
