import { isJsonType, type JsonObject, mapValues } from '../../runtime/json.ts';
import { typesOf } from '../../runtime/schema/resolve.ts';
import type { Body, Encoding, Schema } from '../../runtime/types.ts';
import { BrokenOperation, type Draft } from '../description.ts';
import { asFlag, asObject, asProse, asText, asTexts, compact, isMediaType } from '../loose.ts';
import { type Context, readCollectionFormat, readEncoding, readOwnSchema } from './parameters.ts';
import { follow } from './pointers.ts';

const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';
const TEXTUAL = /^text\/|xml|yaml|graphql|sql|nd-?json|jsonl|jwt/i;
const PREFERRED = [
  /^application\/json\b/i,
  /[/+]json\s*(;|$)/i,
  /urlencoded/i,
  /^multipart\//i,
  /^\*/,
  /^text\/plain/i,
];

function bestType(types: string[]): string | undefined {
  const valid = types.filter(isMediaType);
  return PREFERRED.map((shape) => valid.find((type) => shape.test(type))).find(Boolean) ?? valid[0];
}

function markFiles(context: Context, given: Schema, levels = 2): Schema {
  const schema = context.schemas.expand(given) ?? given;
  if (schema.format === 'binary')
    return compact({ format: 'file', description: schema.description });
  const items = schema.items && levels > 0 && markFiles(context, schema.items, levels - 1);
  return items && items.format === 'file' ? { ...schema, items } : given;
}

function withFiles(
  context: Context,
  given: Schema,
  encoding: Body['encoding'],
  levels = 1,
): Schema {
  const schema = context.schemas.expand(given) ?? {};
  const field = (each: Schema, name: string): Schema => {
    const isUntyped = !each.type && !each.ref && !each.anyOf && !each.enum;
    const isMedia = /^(image|audio|video)\/|octet-stream|pdf/.test(
      encoding?.[name]?.contentType ?? '',
    );
    return isUntyped && isMedia ? { ...each, format: 'file' } : markFiles(context, each);
  };
  return compact({
    ...schema,
    properties: schema.properties && mapValues(schema.properties, field),
    anyOf: schema.anyOf?.map((each) =>
      levels > 0 ? withFiles(context, each, encoding, levels - 1) : each,
    ),
  });
}

/** Fits the schema to what the media type can carry. */
function shapeBody(
  context: Context,
  declared: string,
  schema: Schema,
  encoding?: Body['encoding'],
): Body {
  const whole = context.schemas.expand(schema) ?? {};
  // It has a meaning only on a property, and would keep the whole body from being sent.
  const given = whole.readOnly ? { ...schema, readOnly: false } : schema;
  const { description } = whole;
  const isFile = whole.format === 'binary';
  const isOpen = /^(\*|application)\/\*/.test(declared) && !isFile;
  const contentType = isOpen ? JSON_TYPE : declared;
  if (isJsonType(contentType)) return { contentType, schema: given };
  if (/urlencoded/i.test(contentType)) return { contentType, schema: given, encoding };
  if (/^multipart\//i.test(contentType) && !isFile) {
    // Parts have names, whatever the schema says.
    const isText = typesOf(whole).includes('string');
    return {
      contentType,
      schema: isText ? { type: 'object' } : withFiles(context, given, encoding),
      encoding,
    };
  }
  const isStructured = Boolean(whole.properties) || typesOf(whole).includes('array');
  if (isFile || (!TEXTUAL.test(contentType) && !isStructured)) {
    return { contentType, schema: compact({ format: 'file', description }) };
  }
  if (!/xml|^text\/(?!plain)/i.test(contentType) || typesOf(whole).includes('string')) {
    return { contentType: contentType.replace('text/*', 'text/plain'), schema: given };
  }
  const fields = Object.keys(whole.properties ?? {}).join(', ');
  const note = `The document, as ${contentType} text.${fields && ` It holds: ${fields}.`} ${description ?? ''}`;
  return { contentType, schema: { type: 'string', description: asProse(note) } };
}

function described(body: Body, raw: JsonObject): Body {
  const description = asProse(raw.description) ?? body.schema.description;
  const { contentType, schema, encoding = {} } = body;
  return compact({
    contentType,
    required: asFlag(raw.required) || undefined,
    schema: compact({ ...schema, description }),
    encoding: Object.keys(encoding).length > 0 ? encoding : undefined,
  });
}

export function readRequestBody(context: Context, value: unknown): Body | undefined {
  const raw = follow(context.root, value);
  const content = asObject(raw.content);
  const types = Object.keys(content);
  const multipart = types.find((type) => type.startsWith(MULTIPART));
  let type = bestType(types) ?? types[0];
  if (!type)
    return raw.schema
      ? described({ contentType: JSON_TYPE, schema: readOwnSchema(context, '', raw.schema) }, raw)
      : undefined;
  // A form cannot carry a file.
  if (type === FORM && multipart && /"binary"/.test(JSON.stringify(content[multipart])))
    type = multipart;
  const media = asObject(content[type]);
  const encoding = mapValues(asObject(media.encoding), (each): Encoding => {
    const contentType = asText(asObject(each).contentType);
    return {
      ...readEncoding(asObject(each), 'query'),
      ...(contentType && isMediaType(contentType) && { contentType }),
    };
  });
  const schema = readOwnSchema(context, '', media.schema);
  // Stripe, for one, gives every read a body that can hold nothing.
  const isEmpty =
    schema.additionalProperties === false && Object.keys(schema.properties ?? {}).length === 0;
  if (isEmpty && !asFlag(raw.required)) return undefined;
  return described(shapeBody(context, isMediaType(type) ? type : JSON_TYPE, schema, encoding), raw);
}

/** Swagger 2 has the body, or the fields of a form, among the parameters. */
export function readBodyParameters(
  context: Context,
  parameters: JsonObject[],
  consumes: unknown,
): Body | undefined {
  const types = asTexts(consumes);
  const whole = parameters.find((each) => each.in === 'body');
  if (whole) {
    const schema = readOwnSchema(context, '', whole.schema ?? whole);
    return described(shapeBody(context, bestType(types) ?? JSON_TYPE, schema), whole);
  }
  const fields = parameters.filter((each) => each.in === 'formdata');
  if (fields.length === 0) return undefined;
  const byName = Object.fromEntries(fields.map((field) => [String(field.name), field]));
  const required = fields.filter((field) => asFlag(field.required)).map(({ name }) => String(name));
  const schema: Schema = {
    type: 'object',
    properties: mapValues(byName, (field, name) =>
      readOwnSchema(context, name, field.schema ?? field),
    ),
    ...(required.length > 0 && { required }),
  };
  const lists = Object.entries(mapValues(byName, readCollectionFormat)).filter(
    ([, each]) => 'explode' in each,
  );
  const hasFile = Object.values(schema.properties ?? {}).some(
    (each) => (each.items ?? each).format === 'binary',
  );
  const offers = (type: string): boolean => types.some((each) => each.startsWith(type));
  const type = hasFile || (offers(MULTIPART) && !offers(FORM)) ? MULTIPART : FORM;
  return described(shapeBody(context, type, schema, Object.fromEntries(lists)), {
    required: required.length > 0,
  });
}

/** Only paging, apps and `Accept` depend on the response, so a broken one costs the operation nothing. */
export function readResponse(
  context: Context,
  responses: unknown,
  produces: unknown,
): Pick<Draft, 'response' | 'responseHeaders' | 'headers'> {
  const all = asObject(responses);
  const status = Object.keys(all).find((code) => code.startsWith('2')) ?? 'default';
  let raw: JsonObject;
  try {
    raw = follow(context.root, all[status]);
  } catch (error) {
    if (!(error instanceof BrokenOperation)) throw error;
    context.warnings.add(`${error.message} The response's shape is not known.`);
    return {};
  }
  const content = asObject(raw.content);
  const types = (context.isSwagger ? asTexts(produces) : Object.keys(content)).filter(isMediaType);
  const type = bestType(types) ?? JSON_TYPE;
  const schema = raw.schema ?? asObject(content[type]).schema;
  const isJson = isJsonType(type) || type.includes('*');
  const accept = isJsonType(type) ? type : types.join(', ');
  return {
    response: schema && isJson ? context.schemas.read(schema) : undefined,
    responseHeaders: Object.keys(asObject(raw.headers)).map((name) => name.toLowerCase()),
    headers:
      type === JSON_TYPE || status === 'default' ? undefined : { accept: `${accept}, */*;q=0.5` },
  };
}
