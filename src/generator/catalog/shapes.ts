// What a response looks like.
import { typesOf } from '../../runtime/schema/resolve.ts';
import { shorten } from '../../runtime/text.ts';
import type { Schema } from '../../runtime/types.ts';

/** Follows `ref`. */
export type Resolve = (schema: Schema) => Schema;

export interface Field {
  path: string;
  schema: Schema;
}

const OUTLINE_LENGTH = 400;

export const isList = (schema: Schema): boolean => typesOf(schema).includes('array');

/** The fields of a schema, or of its first alternative, and those one level further in. */
export function fieldsOf(given: Schema, resolve: Resolve, levels = 2): Field[] {
  const whole = resolve(given);
  const { properties = {} } =
    whole.properties || !whole.anyOf?.[0] ? whole : resolve(whole.anyOf[0]);
  const fields = Object.entries(properties).map(([path, each]) => ({
    path,
    schema: resolve(each),
  }));
  if (levels === 1) return fields;
  const inner = fields.flatMap(({ path, schema }) =>
    fieldsOf(schema, resolve, levels - 1).map((field) => ({
      ...field,
      path: `${path}.${field.path}`,
    })),
  );
  return [...fields, ...inner];
}

/** The names at the top, with those of a list's items: `total, items[id, name]`. */
export function outline(given: Schema, resolve: Resolve): string | undefined {
  const names = (schema: Schema = {}): string =>
    fieldsOf(schema, resolve, 1)
      .map(({ path }) => path)
      .join(', ');
  const schema = resolve(given);
  const fields = fieldsOf(schema, resolve, 1);
  const isEnvelope = fields.length <= 8;
  const parts = fields.map(({ path, schema: each }) =>
    isEnvelope && isList(each) ? `${path}[${names(each.items)}]` : path,
  );
  const text = isList(schema) ? `[${names(schema.items)}]` : parts.join(', ');
  return text ? shorten(text, OUTLINE_LENGTH) : undefined;
}
