import { isObject, type JsonObject } from '../../runtime/json.ts';
import { typesOf } from '../../runtime/schema/resolve.ts';
import type { Encoding, Parameter, Schema, Style } from '../../runtime/types.ts';
import { BrokenOperation, type Warnings } from '../description.ts';
import { asFlag, asList, asObject, asProse, asText, compact } from '../loose.ts';
import type { SchemaReader } from '../schemas/reader.ts';
import { follow, lookUp } from './pointers.ts';

export interface Context {
  root: JsonObject;
  isSwagger: boolean;
  schemas: SchemaReader;
  warnings: Warnings;
}

const DELIMITED: Style[] = ['spaceDelimited', 'pipeDelimited'];
const STYLES = new Map<unknown, Style[]>([
  ['path', ['simple', 'label', 'matrix']],
  ['query', ['form', 'deepObject', ...DELIMITED]],
  ['header', ['simple']],
  ['cookie', ['form']],
]);
const COLLECTIONS = new Map<unknown, Style>([
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
]);

export function readEncoding(raw: JsonObject, place: string): Encoding {
  return compact({
    style: STYLES.get(place)?.find((style) => style === raw.style),
    explode: asFlag(raw.explode),
    allowReserved: (place === 'query' && asFlag(raw.allowReserved)) || undefined,
  });
}

/** Swagger 2 joins a list with commas unless it says otherwise. */
export function readCollectionFormat({ type, collectionFormat }: JsonObject): Encoding {
  if (type !== 'array' || collectionFormat === 'multi') return {};
  return compact({ style: COLLECTIONS.get(collectionFormat), explode: false });
}

/** A value's own schema must be known. One that is missing further in only loosens the checks. */
export function readOwnSchema({ root, schemas }: Context, name: string, raw: unknown): Schema {
  const { $ref } = asObject(raw);
  if (typeof $ref === 'string' && lookUp(root, $ref) === undefined) {
    throw new BrokenOperation(`The $ref ${$ref} leads nowhere.`);
  }
  return schemas.named(name, raw);
}

/** The path's parameters and the operation's, which replace those of the same name and place. */
export function gatherParameters(context: Context, path: string, lists: unknown[]): JsonObject[] {
  const gathered = new Map<string, JsonObject>();
  for (const entry of lists.flatMap(asList)) {
    if (!isObject(entry)) continue;
    const raw = follow(context.root, entry);
    const name = asText(raw.name) ?? (raw.in === 'body' ? 'body' : undefined);
    const place =
      asText(raw.in)?.toLowerCase() ?? (path.includes(`{${name}}`) ? 'path' : undefined);
    if (name && place && (STYLES.has(place) || place === 'body' || place === 'formdata')) {
      const key =
        place === 'body' ? place : `${place}:${place === 'header' ? name.toLowerCase() : name}`;
      gathered.set(key, { ...raw, name, in: place });
    } else if (asFlag(raw.required)) {
      throw new BrokenOperation(
        `The required parameter "${name ?? ''}" has no name, or no known place.`,
      );
    } else {
      context.warnings.add(
        `The parameter "${name ?? ''}" has no name, or no known place, and is left out.`,
      );
    }
  }
  return [...gathered.values()];
}

export function readParameter(context: Context, raw: JsonObject): Parameter {
  const name = String(raw.name);
  const place = raw.in as Parameter['in'];
  const [contentType, media] = Object.entries(asObject(raw.content))[0] ?? [];
  const isInline = raw.schema === undefined && !contentType;
  let schema = readOwnSchema(
    context,
    name,
    isInline ? raw : (raw.schema ?? asObject(media).schema),
  );
  const whole = context.schemas.expand(schema) ?? {};
  if (whole.readOnly) schema = { ...schema, readOnly: false };
  // An enum of single values on a list is meant for its items.
  if (whole.enum?.every((value) => !Array.isArray(value)) && typesOf(whole).includes('array')) {
    const { enum: values, ...list } = whole;
    schema = { ...list, items: { ...list.items, enum: values } };
  }
  const description = asProse(raw.description) ?? schema.description;
  const note = asFlag(raw.deprecated) ? `Deprecated. ${description ?? ''}`.trim() : description;
  const keepsSlashes =
    place === 'path' && (raw['x-ms-skip-url-encoding'] === true || raw['x-multi-segment'] === true);
  return compact({
    name,
    in: place,
    required: place === 'path' || asFlag(raw.required) || undefined,
    ...(isInline && context.isSwagger ? readCollectionFormat(raw) : readEncoding(raw, place)),
    ...(keepsSlashes && { allowReserved: true }),
    contentType,
    schema: compact({ ...schema, description: note }),
  });
}

/** Makes the template and its parameters agree. `{+name}` and `{name+}` span segments. */
export function fitToPath(
  template: string,
  given: Parameter[],
  warnings: Warnings,
): { path: string; parameters: Parameter[] } {
  const declared = given.filter((each) => each.in === 'path');
  const used = new Map<string, Parameter>();
  const withBraces = template.replace(/(?<=\/):([\w-]+)/g, (whole, name: string) =>
    declared.some((each) => each.name === name) && !template.includes(`{${name}}`)
      ? `{${name}}`
      : whole,
  );
  const path = withBraces.replace(/\{([^{}]+)\}/g, (_whole, inner: string) => {
    const name = inner.replace(/^[+*]|[+*]$/g, '');
    const match =
      declared.find((each) => each.name === inner || each.name === name) ??
      declared.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!match) warnings.add(`{${name}} is in the path but not declared. It is taken as text.`);
    const parameter: Parameter = match ?? {
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    };
    used.set(name, { ...parameter, name, ...(name !== inner && { allowReserved: true }) });
    return `{${name}}`;
  });
  const usedNames = [...used.keys()].map((name) => name.toLowerCase());
  for (const { name } of declared) {
    const isUsed = usedNames.includes(name.toLowerCase().replace(/^[+*]|[+*]$/g, ''));
    if (!isUsed)
      warnings.add(`The path has no place for its parameter "${name}", which is left out.`);
  }
  return {
    path: /^[/#]/.test(path) ? path : `/${path}`,
    parameters: [...used.values(), ...given.filter((each) => each.in !== 'path')],
  };
}
