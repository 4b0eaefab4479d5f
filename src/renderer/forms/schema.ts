import type { JsonObject } from '../../contracts/common.ts';

export interface FormField {
  name: string;
  label: string;
  description: string | undefined;
  kind: 'text' | 'number' | 'boolean' | 'choice' | 'choices' | 'json';
  isRequired: boolean;
  options: { value: unknown; label: string }[];
  schema: JsonObject;
}

/** What a control holds: its text, its tick, or the indexes of the chosen options. */
export type Entry = string | boolean | number[];
/** Only the fields that the person changed; the others keep their exact values. */
export type Entries = ReadonlyMap<string, Entry>;
export type Problems = ReadonlyMap<string, string>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const asObject = (value: unknown): JsonObject => (isObject(value) ? value : {});
const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const asText = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

/** Many servers write an optional value as "this or null". */
function withoutNull(schema: JsonObject): JsonObject {
  const branches = asList(schema.anyOf).filter((branch) => asObject(branch).type !== 'null');
  if (branches.length === 1) return { ...asObject(branches[0]), ...schema, anyOf: undefined };
  const types = asList(schema.type).filter((type) => type !== 'null');
  return types.length === 1 ? { ...schema, type: types[0] } : schema;
}

function optionsOf(schema: JsonObject): FormField['options'] {
  const branches = asList(schema.oneOf ?? schema.anyOf).map(asObject);
  if (branches.length > 0 && branches.every((branch) => 'const' in branch)) {
    return branches.map(({ const: value, title }) => ({ value, label: String(title ?? value) }));
  }
  const names = asList(schema.enumNames);
  return asList(schema.enum).map((value, at) => ({ value, label: String(names[at] ?? value) }));
}

function kindOf(schema: JsonObject, hasOptions: boolean): FormField['kind'] {
  if (hasOptions) return schema.type === 'array' ? 'choices' : 'choice';
  if (schema.type === 'string') return 'text';
  if (schema.type === 'number' || schema.type === 'integer') return 'number';
  return schema.type === 'boolean' ? 'boolean' : 'json';
}

/** A field for each property of an object's JSON Schema, and for each value that it omits. */
export function fieldsOf(objectSchema: JsonObject, values: JsonObject = {}): FormField[] {
  const properties = asObject(objectSchema.properties);
  return [...new Set([...Object.keys(properties), ...Object.keys(values)])].map((name) => {
    const schema = withoutNull(asObject(properties[name]));
    const options = optionsOf(schema.type === 'array' ? asObject(schema.items) : schema);
    return {
      name,
      label: asText(schema.title) ?? name,
      description: asText(schema.description),
      kind: kindOf(schema, options.length > 0),
      isRequired: asList(objectSchema.required).includes(name),
      options,
      schema,
    };
  });
}

export function defaultsOf(fields: FormField[]): JsonObject {
  const withDefault = fields.filter((field) => field.schema.default != null);
  return Object.fromEntries(withDefault.map((field) => [field.name, field.schema.default]));
}

export function entryOf(field: FormField, values: JsonObject, entries: Entries): Entry {
  const changed = entries.get(field.name);
  if (changed !== undefined) return changed;
  const value = Object.hasOwn(values, field.name) ? values[field.name] : undefined;
  if (field.kind === 'boolean') return value === true;
  if (field.kind === 'choice' || field.kind === 'choices') {
    const chosen = field.kind === 'choice' ? [value] : asList(value);
    return field.options.flatMap((option, at) => (chosen.includes(option.value) ? [at] : []));
  }
  if (value === undefined) return '';
  return field.kind === 'json' ? JSON.stringify(value, null, 2) : String(value ?? '');
}

/** Throws a `SyntaxError` for text that should be JSON and is not. */
function valueOf(field: FormField, entry: Entry): unknown {
  if (typeof entry === 'boolean') return entry;
  if (typeof entry !== 'string') {
    const chosen = entry.map((at) => field.options[at]?.value);
    return field.kind === 'choice' ? chosen[0] : chosen;
  }
  if (field.kind === 'text') return entry === '' ? undefined : entry;
  if (entry.trim() === '') return undefined;
  return field.kind === 'number' ? Number(entry) : JSON.parse(entry);
}

function outOfRange(size: number, least: unknown, most: unknown): string | undefined {
  if (typeof least === 'number' && size < least) return `at least ${least}`;
  return typeof most === 'number' && size > most ? `at most ${most}` : undefined;
}

function problemWith({ schema, isRequired }: FormField, value: unknown): string | undefined {
  if (value === undefined) return isRequired ? 'This is required.' : undefined;
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return 'Enter a number.';
    if (schema.type === 'integer' && !Number.isInteger(value)) return 'Enter a whole number.';
    const range = outOfRange(value, schema.minimum, schema.maximum);
    return range && `Enter ${range}.`;
  }
  if (typeof value === 'string') {
    if (schema.format === 'email' && !/^\S+@\S+$/.test(value)) return 'Enter an email address.';
    if (schema.format === 'uri' && !URL.canParse(value)) return 'Enter a full address.';
    const range = outOfRange([...value].length, schema.minLength, schema.maxLength);
    return range && `Enter ${range} characters.`;
  }
  const range = Array.isArray(value) && outOfRange(value.length, schema.minItems, schema.maxItems);
  return range ? `Give ${range}.` : undefined;
}

/** The values with the person's changes. They are complete only if there are no problems. */
export function readForm(
  fields: FormField[],
  initial: JsonObject,
  entries: Entries,
): { values: JsonObject; problems: Problems } {
  const values = new Map(Object.entries(initial));
  const problems = new Map<string, string>();
  for (const field of fields) {
    const entry = entries.get(field.name);
    try {
      let value = entry === undefined ? values.get(field.name) : valueOf(field, entry);
      if (field.kind === 'boolean' && field.isRequired) value ??= false;
      const problem = problemWith(field, value);
      if (problem) problems.set(field.name, problem);
      if (value === undefined) values.delete(field.name);
      else values.set(field.name, value);
    } catch (error) {
      problems.set(field.name, `This is not JSON: ${(error as SyntaxError).message}`);
    }
  }
  return { values: Object.fromEntries(values), problems };
}
