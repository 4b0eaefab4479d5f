// The part that each field of a response can play in a view, judged by its type and its name.
import { typesOf } from '../../runtime/schema/resolve.ts';
import { wordsOf } from '../../runtime/text.ts';
import type { Schema } from '../../runtime/types.ts';
import type { Resolve } from '../catalog/shapes.ts';

const TIME_NAME =
  /\b(at|date|time|timestamp|datetime|created|updated|day|week|month)$|^(starts?|ends?)$/;
/** Of numbers, fewer names are sure: `response_time` is a length of time. */
const UNIX_TIME_NAME = /\b(at|date|timestamp|created|updated)$|^(time|week|start|end)$/;
const CODE_NAME =
  /\b(id|ids|number|no|code|year|zip|port|version|status|page|limit|offset|index|position|type|latitude|longitude|lat|lng|lon)$/;

export interface Field {
  key: string;
  /** Its words in lower case: `createdAt` is `created at`. */
  name: string;
  schema: Schema;
}

export const phraseOf = (text: string): string => wordsOf(text).join(' ');

/** Of alternatives, such as a value or null, the first stands for all. */
export function plain(given: Schema, resolve: Resolve): Schema {
  const schema = resolve(given);
  const first = schema.anyOf?.map((each) => resolve(each)).find((each) => each.type !== 'null');
  return first && !schema.properties && !schema.items ? first : schema;
}

export function fieldsOf(schema: Schema, resolve: Resolve): Field[] {
  return Object.entries(plain(schema, resolve).properties ?? {}).map(([key, each]) => ({
    key,
    name: phraseOf(key),
    schema: plain(each, resolve),
  }));
}

function isNumeric({ schema }: Field): boolean {
  return typesOf(schema).some((type) => type === 'integer' || type === 'number');
}

export const isText = ({ schema }: Field): boolean => typesOf(schema).includes('string');

export function isTime(field: Field): boolean {
  if (/^(date|date-time|unix-time)$/.test(field.schema.format ?? '')) return true;
  if (field.schema.enum) return false;
  return isNumeric(field)
    ? UNIX_TIME_NAME.test(field.name)
    : isText(field) && TIME_NAME.test(field.name);
}

export function isMeasure(field: Field): boolean {
  return isNumeric(field) && !field.schema.enum && !isTime(field) && !CODE_NAME.test(field.name);
}

/** Times of a record, and those one level down, as in `start.dateTime`. */
export function timesOf(fields: Field[], resolve: Resolve): Field[] {
  return fields.flatMap((field) => {
    if (isTime(field)) return field;
    if (!/^(start|end)$/.test(field.name)) return [];
    const inner = fieldsOf(field.schema, resolve).filter(isTime);
    const best = inner.find(({ name }) => name.endsWith('time')) ?? inner[0];
    return best ? { ...field, key: `${field.key}.${best.key}` } : [];
  });
}

export function named(fields: Field[], pattern: RegExp): Field | undefined {
  return fields.find(({ name }) => pattern.test(name));
}

export function valuesOf(field: Field | undefined): string[] {
  return (field?.schema.enum ?? []).filter((value) => typeof value === 'string');
}
