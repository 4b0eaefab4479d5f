// The operations of an OpenAPI 2 or 3 description.
import { type Data, dataOf, isData, isJsonType, isYes, listOf, Untestable } from './data.ts';
import type { Documents } from './documents.ts';

const METHODS = /^(get|put|post|delete|options|head|patch|trace|query)$/i;
/** OpenAPI has the first three ignored as parameters, and HTTP owns the rest. */
const RESERVED_HEADERS =
  /^(accept|content-type|authorization|accept-encoding|content-length|host|connection|transfer-encoding)$/i;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const SWAGGER_STYLES = new Map([
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
]);

export interface Parameter {
  name: string;
  place: string;
  isRequired: boolean;
  style: string;
  explode: boolean;
  /** Set when the value is written as a media type, and not in a style. */
  mediaType?: string;
  schema: unknown;
}

export interface Endpoint {
  method: string;
  path: string;
  parameters: Parameter[];
  isBodyRequired: boolean;
  /** Each media type of the body, with its `schema` and `encoding`. */
  content: Record<string, Data>;
  /** Alternatives, each a list of schemes that are used together. */
  security: Data[][];
  keys: Data[];
  responseSchema: unknown;
}

export interface Listed {
  method: string;
  path: string;
  operationId: string;
  /** Throws `Untestable`. */
  read(): Endpoint;
}

function styleOf(raw: Data, isSwagger: boolean): { style: string; explode: boolean } {
  const usual = /^(path|header)$/i.test(String(raw.in)) ? 'simple' : 'form';
  if (isSwagger && !raw.schema) {
    const style = SWAGGER_STYLES.get(String(raw.collectionFormat)) ?? usual;
    return { style, explode: raw.collectionFormat === 'multi' };
  }
  const allowed =
    { path: /^(label|matrix)$/, query: /^(deepObject|(space|pipe)Delimited)$/ }[String(raw.in)] ??
    /^form$/;
  const style = allowed.test(String(raw.style)) ? String(raw.style) : usual;
  return { style, explode: raw.explode == null ? style === 'form' : isYes(raw.explode) };
}

function toParameter(raw: Data, isSwagger: boolean): Parameter {
  const [mediaType, media] = Object.entries(dataOf(raw.content))[0] ?? [];
  const place = String(raw.in).toLowerCase();
  return {
    name: String(raw.name),
    place,
    isRequired: place === 'path' || isYes(raw.required),
    ...styleOf(raw, isSwagger),
    mediaType,
    schema: raw.schema ?? dataOf(media).schema ?? raw,
  };
}

/** The template decides which parameters the path has, whatever is declared. */
function pathParameters(path: string, declared: Parameter[]): Parameter[] {
  const names = new Set([...path.matchAll(/\{([^{}]+)\}/g)].map(([, name = '']) => name));
  return [...names].map((name) => {
    const bare = (each: Parameter): string => each.name.replace(/^[+*]|[+*]$/g, '');
    const found =
      declared.find((each) => bare(each) === name) ??
      declared.find((each) => bare(each).toLowerCase() === name.toLowerCase());
    return { ...(found ?? toParameter({ in: 'path', schema: { type: 'string' } }, false)), name };
  });
}

function swaggerContent(parameters: Parameter[], consumes: unknown): Endpoint['content'] {
  const types = listOf(consumes).map(String);
  const each = (list: string[], media: Data): Endpoint['content'] =>
    Object.fromEntries(list.map((type) => [type, media]));
  const body = parameters.find(({ place }) => place === 'body');
  if (body) return each(types.length > 0 ? types : ['application/json'], { schema: body.schema });
  const fields = parameters.filter(({ place }) => place === 'formdata');
  if (fields.length === 0) return {};
  const forms = types.filter((type) => /form/.test(type));
  const hasFile = fields.some(({ schema }) => dataOf(schema).type === 'file');
  const usual = hasFile ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
  return each(hasFile || forms.length === 0 ? [usual] : forms, {
    schema: { properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])) },
    encoding: Object.fromEntries(fields.map((field) => [field.name, field])),
  });
}

function responseSchemaOf(documents: Documents, responses: Data): unknown {
  try {
    const success = Object.keys(responses).find((status) => status.startsWith('2'));
    const { schema, content } = documents.follow(responses[success ?? 'default']);
    const json = Object.entries(dataOf(content)).find(([type]) => isJsonType(type));
    return schema ?? dataOf(json?.[1]).schema;
  } catch (error) {
    if (error instanceof Untestable) return undefined;
    throw error;
  }
}

function readEndpoint(documents: Documents, template: string, item: Data, key: string): Endpoint {
  const { root } = documents;
  if (!isData(item[key])) throw new Untestable('The operation is not an object.');
  const raw = documents.follow(item[key]);
  const declared = new Map<string, Parameter>();
  for (const entry of [...listOf(item.parameters), ...listOf(raw.parameters)]) {
    const parameter = toParameter(documents.follow(entry), 'swagger' in root);
    const { place, name, schema } = parameter;
    documents.follow(schema);
    declared.set(`${place}:${place === 'header' ? name.toLowerCase() : name}`, parameter);
  }
  const all = [...declared.values()];
  const inPath = all.filter(({ place }) => place === 'path');
  const path = template
    .replace(/#.*/s, '')
    .replace(/\{[+*]?([^{}]+?)[+*]?\}/g, '{$1}')
    .replace(/(?<=\/):([\w-]+)/g, (whole, name: string) =>
      inPath.some((each) => each.name === name) ? `{${name}}` : whole,
    )
    .replace(/^(?!\/)/, '/');
  const schemes = dataOf(root.securityDefinitions ?? dataOf(root.components).securitySchemes);
  const scheme = (name: string): Data => documents.follow(schemes[name]);
  const keys = Object.keys(schemes)
    .map(scheme)
    .filter(({ type }) => type === 'apiKey');
  const isOffered = ({ name, place }: Parameter): boolean =>
    /^(query|header|cookie)$/.test(place) &&
    !(place === 'header' && (RESERVED_HEADERS.test(name) || !HEADER_NAME.test(name))) &&
    !keys.some(
      (each) => each.in === place && String(each.name).toLowerCase() === name.toLowerCase(),
    );
  const body = documents.follow(raw.requestBody);
  const content = {
    ...swaggerContent(all, raw.consumes ?? root.consumes),
    ...(dataOf(body.content) as Endpoint['content']),
  };
  for (const media of Object.values(content)) documents.follow(dataOf(media).schema);
  return {
    method: key.toUpperCase(),
    path,
    parameters: [
      ...pathParameters(template.includes('#') ? template : path, inPath),
      ...all.filter(isOffered),
    ],
    isBodyRequired:
      isYes(body.required) || all.some((each) => /body|form/.test(each.place) && each.isRequired),
    content,
    security: listOf(raw.security ?? root.security).map((each) =>
      Object.keys(dataOf(each)).map(scheme),
    ),
    keys,
    responseSchema: responseSchemaOf(documents, dataOf(raw.responses)),
  };
}

export function listEndpoints(documents: Documents): Listed[] {
  const { root } = documents;
  return Object.entries({ ...dataOf(root.paths), ...dataOf(root['x-ms-paths']) })
    .filter(([path]) => !path.startsWith('x-'))
    .flatMap(([written, given]) => {
      const path = written.trim();
      const { $ref } = dataOf(given);
      const item = { ...dataOf(typeof $ref === 'string' && documents.at($ref)), ...dataOf(given) };
      return Object.keys(item)
        .filter((key) => METHODS.test(key))
        .map((key) => ({
          method: key.toUpperCase(),
          path,
          operationId: String(dataOf(item[key]).operationId ?? ''),
          read: () => readEndpoint(documents, path, item, key),
        }));
    });
}
