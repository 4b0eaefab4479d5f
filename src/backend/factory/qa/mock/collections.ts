// The operations of a Postman collection and of n8n's workflows. A request's example is its contract.
import { type Data, dataOf, isData, isJsonType, listOf, parsedJson, Untestable } from './data.ts';
import type { Endpoint, Listed, Parameter } from './endpoints.ts';

/** A query key like these may carry a credential, so it is allowed and not given. */
const CREDENTIAL_LIKE = /key|token|secret|passw|auth/i;
const TEXT = { type: 'string' };

const keyed = (list: unknown): Data[] =>
  listOf(list)
    .map(dataOf)
    .filter(({ key }) => key);

function endpointOf(method: string, path: string, parts: Partial<Endpoint>): Endpoint {
  const none = { parameters: [], isBodyRequired: false, content: {}, security: [], keys: [] };
  return { method, path, ...none, responseSchema: undefined, ...parts };
}

function parameterOf(place: 'path' | 'query', name: string, schema: unknown = TEXT): Parameter {
  const isPath = place === 'path';
  return {
    name,
    place,
    schema,
    isRequired: isPath,
    style: isPath ? 'simple' : 'form',
    explode: !isPath,
  };
}

function addressOf(
  request: Data,
  variables: Map<unknown, unknown>,
): { path: string; query: Data[] } {
  const url = isData(request.url) ? request.url : { raw: request.url };
  const steps = [url.path ?? []].flat().map((step) => String(dataOf(step).value ?? step));
  const written =
    typeof url.raw === 'string' ? url.raw : `host/${steps.join('/').replace(/^\//, '')}`;
  const [location = '', search = ''] = written.replace(/#.*/s, '').split(/\?(.*)/s);
  const path = location
    .replace(/^(\w+:\/\/)?[^/]*/, '')
    .replaceAll(/\{\{([^{}]+)\}\}/g, (_, name: string) =>
      /version|base|prefix/i.test(name) && variables.get(name)
        ? String(variables.get(name))
        : `{${name}}`,
    )
    .replaceAll(/(?<=\/):([\w-]+)/g, '{$1}');
  const inText = Array.from(new URLSearchParams(search).keys(), (key) => ({ key }));
  return { path: path || '/', query: keyed(url.query ?? inText) };
}

function contentOf(request: Data): Endpoint['content'] {
  const body = dataOf(request.body);
  const mode = String(body.mode);
  if (body.disabled || !body[mode]) return {};
  if (mode === 'urlencoded' || mode === 'formdata') {
    const fields = keyed(body[mode]).map(({ key, type }) => [
      key,
      type === 'file' ? { ...TEXT, format: 'binary' } : TEXT,
    ]);
    const type = mode === 'formdata' ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
    const schema = { type: 'object', properties: Object.fromEntries(fields) as Data };
    return fields.length > 0 ? { [type]: { schema } } : {};
  }
  const header = keyed(request.header).find(
    ({ key, disabled }) => !disabled && /^content-type$/i.test(String(key)),
  );
  const type = String(header?.value ?? 'application/json');
  const example = mode === 'raw' && isJsonType(type) && parsedJson(String(body.raw));
  // A placeholder such as "<integer>" is not of the type that it stands for.
  if (typeof example !== 'object' || !example || /"<\w+>"/.test(String(body.raw)))
    throw new Untestable('The body has no example in plain JSON.');
  return { [type]: { schema: { enum: [example] } } };
}

function listRequest(item: Data, variables: Map<unknown, unknown>, auth: Data): Listed {
  const request = isData(item.request) ? item.request : { url: item.request };
  const method = String(request.method ?? 'GET').toUpperCase();
  const { path, query } = addressOf(request, variables);
  const read = (): Endpoint => {
    const inPath = new Set(Array.from(path.matchAll(/\{([^{}]+)\}/g), ([, name = '']) => name));
    const inQuery = [...Map.groupBy(query, ({ key }) => String(key))];
    const given = inQuery.filter(([name]) => !CREDENTIAL_LIKE.test(name));
    const keyName = keyed(authOf(request, auth).apikey).find(({ key }) => key === 'key')?.value;
    return endpointOf(method, path, {
      parameters: [
        ...Array.from(inPath, (name) => parameterOf('path', name)),
        ...given.map(([name, { length }]) =>
          parameterOf('query', name, length > 1 ? { type: 'array', items: TEXT } : TEXT),
        ),
      ],
      keys: [keyName, ...inQuery.map(([name]) => name)].map((name) => ({ name })),
      content: contentOf(request),
    });
  };
  return { method, path, operationId: String(item.name), read };
}

function authOf({ auth }: Data, inherited: Data): Data {
  return isData(auth) && auth.type !== 'inherit' ? auth : inherited;
}

function listFolder(folder: Data, outer: Map<unknown, unknown>, outerAuth: Data): Listed[] {
  const variables = new Map([
    ...outer,
    ...keyed(folder.variable).map(({ key, value }) => [key, value] as const),
  ]);
  const auth = authOf(folder, outerAuth);
  return listOf(folder.item)
    .map(dataOf)
    .flatMap((item) =>
      Array.isArray(item.item)
        ? listFolder(item, variables, auth)
        : listRequest(item, variables, auth),
    );
}

function listWorkflow({ name, webhook_id, input_schema, required_fields }: Data): Listed {
  const steps = String(webhook_id).split('/').filter(Boolean);
  const path = `/webhook/${steps.map(encodeURIComponent).join('/')}`;
  const fields = dataOf(input_schema);
  const whole = fields.type === 'object' ? fields : { type: 'object', properties: fields };
  const schema = { ...whole, required: [...listOf(whole.required), ...listOf(required_fields)] };
  const content = { 'application/json': { schema } };
  return {
    method: 'POST',
    path,
    operationId: String(name),
    read: () => endpointOf('POST', path, { content }),
  };
}

/** Nothing tells which tool is which of several requests to one address. */
function withoutTwins(listed: Listed[]): Listed[] {
  const routeOf = ({ method, path }: Listed): string => `${method} ${path}`;
  const byRoute = Map.groupBy(listed, routeOf);
  const refuse = (): never => {
    throw new Untestable('Another request has the same method and path.');
  };
  return listed.map((each) =>
    byRoute.get(routeOf(each))?.length === 1 ? each : { ...each, read: refuse },
  );
}

/** Nothing if the description is of another format. */
export function listCollection(root: Data, text: string): Listed[] | undefined {
  const collection = [root, dataOf(root.collection)].find(({ item }) => Array.isArray(item));
  if (collection) return withoutTwins(listFolder(collection, new Map(), {}));
  const workflows = listOf(root.workflows ?? parsedJson(text)).map(dataOf);
  return workflows.length > 0
    ? withoutTwins(workflows.filter(({ webhook_id }) => webhook_id).map(listWorkflow))
    : undefined;
}
