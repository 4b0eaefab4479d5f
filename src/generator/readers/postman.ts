import { isObject, type JsonObject } from '../../runtime/json.ts';
import { percentEncode } from '../../runtime/request/styles.ts';
import type { Parameter, Schema, Scheme } from '../../runtime/types.ts';
import { accessOf } from '../catalog/access.ts';
import { TOKEN } from '../catalog/schemes.ts';
import { BrokenOperation, type Description, type Draft, type Warnings } from '../description.ts';
import {
  asList,
  asObject,
  asProse,
  asServerUrl,
  asText,
  asTexts,
  compact,
  looksSecret,
} from '../loose.ts';
import { FoundSchemes, mayBeSecret } from './found-schemes.ts';
import { proseOf, readBody, SCALAR, shapeOfJson } from './postman-body.ts';

const VARIABLE = /\{\{([^{}]+)\}\}/g;
const OWN_HEADERS =
  /^(content-type|content-length|host|connection|accept-encoding|user-agent|postman-token)$/i;

/** What a request inherits from the collection and its folders. */
interface Scope {
  folder: string | undefined;
  auth: JsonObject;
  variables: Map<string, string>;
  schemes: FoundSchemes;
  warnings: Warnings;
}

const entriesOf = (list: unknown): JsonObject[] =>
  asList(list)
    .map(asObject)
    .filter(({ key }) => asText(key));

/** Version 2.1 has a list of keys and values where 2.0 has an object. */
function valuesOf(list: unknown): Map<string, string> {
  const pairs = isObject(list)
    ? Object.entries(list)
    : entriesOf(list)
        .filter(({ disabled }) => !disabled)
        .map(({ key, value }) => [key, value]);
  return new Map(pairs.map(([key, value]) => [String(key), asText(value) ?? '']));
}

/** Leaves a variable in place if it has no value, or one that must not be written. */
function fill(text: string, scope: Scope, levels = 3): string {
  const { variables } = scope;
  const filled = text.replace(VARIABLE, (whole, name: string) =>
    looksSecret(name) ? whole : variables.get(name) || whole,
  );
  return levels > 0 && filled !== text && filled.length < 2000
    ? fill(filled, scope, levels - 1)
    : filled;
}

function schemeOf(scope: Scope): Scheme | undefined {
  const type = asText(scope.auth.type) ?? 'noauth';
  const values = valuesOf(scope.auth[type]);
  const value = (key: string): string => fill(values.get(key) ?? '', scope);
  const name = value('key');
  if (type === 'bearer' || type === 'basic') return { kind: type, suffix: '' };
  if (type === 'apikey' && TOKEN.test(name))
    return { kind: 'apiKey', suffix: '', in: value('in') === 'query' ? 'query' : 'header', name };
  if (type === 'oauth2') {
    return compact({
      kind: 'oauth' as const,
      suffix: '',
      tokenUrl: asServerUrl(value('accessTokenUrl')),
      authorizationUrl: asServerUrl(value('authUrl')),
      clientCredentials: value('grant_type') === 'client_credentials' || undefined,
      scopes: value('scope').split(' ').filter(Boolean),
    });
  }
  if (type !== 'noauth')
    scope.warnings.add(`Its ${type} auth is not sent. Use signRequest in hooks.mjs.`);
  return undefined;
}

function splitUrl(given: unknown): { origin: string; path: string; query: JsonObject[] } {
  const url = typeof given === 'string' ? { raw: given } : asObject(given);
  const host = `${url.protocol ? `${asText(url.protocol)}://` : ''}${asTexts(url.host).join('.')}${url.port ? `:${asText(url.port)}` : ''}`;
  const steps = asList(url.path).map((step) => asText(isObject(step) ? step.value : step) ?? '');
  const whole =
    asText(url.raw) ??
    (url.host || url.path ? `${host}/${steps.join('/').replace(/^\//, '')}` : undefined);
  if (!whole) throw new BrokenOperation('The request has no URL.');
  const [, origin = '', path = '', search = ''] =
    /^((?:\w+:\/\/)?[^/?#]*)([^?#]*)\??([^#]*)/.exec(whole) ?? [];
  const inText = [...new URLSearchParams(search)].map(([key, value]) => ({ key, value }));
  return { origin, path, query: entriesOf(url.query ?? inText) };
}

function parameterOf(place: Parameter['in'], name: string, entry: JsonObject = {}): Parameter {
  const value = asText(entry.value) ?? '';
  const example =
    /^[\w ,.:-]{1,40}$/.test(value) && !mayBeSecret(name, value) ? `For example: ${value}` : '';
  const description = [proseOf(entry.description), example].join(' ').trim() || undefined;
  return compact({
    name,
    in: place,
    required: place === 'path' || undefined,
    schema: compact({ ...SCALAR, description }),
  });
}

function readPath(
  template: string,
  declared: unknown,
  scope: Scope,
): { path: string; parameters: Parameter[] } {
  const names = new Set<string>();
  const path = template.replace(
    /\{\{([^{}]+)\}\}|(?<=\/):([\w-]+)|[{}]/g,
    (whole, variable?: string, plain?: string) => {
      const name = variable ?? plain;
      if (name === undefined) return percentEncode(whole);
      if (/version|base|prefix/i.test(variable ?? '') && fill(whole, scope) !== whole)
        return fill(whole, scope);
      names.add(name);
      return `{${name}}`;
    },
  );
  const entries = entriesOf(declared);
  return {
    path: path || '/',
    parameters: [...names].map((name) =>
      parameterOf(
        'path',
        name,
        entries.find(({ key }) => key === name),
      ),
    ),
  };
}

function readQuery(query: JsonObject[], scope: Scope, needs: string[]): Parameter[] {
  return [...Map.groupBy(query, ({ key }) => String(key))].flatMap(([name, entries]) => {
    if (looksSecret(name)) {
      needs.push(scope.schemes.add(name, { kind: 'apiKey', suffix: '', in: 'query', name }));
      return [];
    }
    const parameter = parameterOf('query', name, entries[0]);
    const schema: Schema =
      entries.length > 1 ? { type: 'array', items: parameter.schema } : parameter.schema;
    return [{ ...parameter, schema }];
  });
}

function readRequest(item: JsonObject, scope: Scope): Draft {
  const request = typeof item.request === 'string' ? { url: item.request } : asObject(item.request);
  const method = asText(request.method)?.toUpperCase() ?? 'GET';
  if (!TOKEN.test(method)) throw new BrokenOperation(`"${method}" is not an HTTP method.`);
  const { origin, path: template, query } = splitUrl(request.url);
  const { path, parameters } = readPath(template, asObject(request.url).variable, scope);
  const given = [...valuesOf(entriesOf(request.header))].map(([name, value]): [string, string] => [
    name,
    fill(value, scope),
  ]);
  const others = given.filter(([name]) => !OWN_HEADERS.test(name));
  const open = others.filter(([name, value]) => value.includes('{{') && !mayBeSecret(name, ''));
  const { headers, needs } = scope.schemes.sortHeaders(
    others.filter((each) => !open.includes(each)),
  );
  const scheme = schemeOf({
    ...scope,
    auth: isObject(request.auth) && request.auth.type !== 'inherit' ? request.auth : scope.auth,
  });
  if (scheme)
    needs.unshift(scope.schemes.add(scheme.kind === 'apiKey' ? scheme.name : scheme.kind, scheme));
  const body = asObject(request.body);
  const document = body.mode === 'graphql' ? asText(asObject(body.graphql).query) : undefined;
  const success = asList(item.response)
    .map(asObject)
    .find(({ code = 200 }) => Number(code) < 300);
  const title = asProse(item.name);
  const inQuery = readQuery(query, scope, needs);
  return {
    // A request that was never named is called by its URL.
    sourceId: title && !/[/{]/.test(title) ? title : undefined,
    title: title && !/:\/\/|[?{]/.test(title) ? title : undefined,
    description: proseOf(request.description ?? item.description),
    method,
    path,
    access:
      document && !/\b(mutation|subscription)\b/.test(document)
        ? 'read'
        : accessOf(method, title ?? ''),
    tags: scope.folder ? [scope.folder] : [],
    server: asServerUrl(fill(origin, scope).replace(/^(?!\w+:\/\/)/, 'https://')),
    parameters: [...parameters, ...inQuery, ...open.map(([name]) => parameterOf('header', name))],
    body: readBody(
      body,
      given.find(
        ([name, value]) => /^content-type$/i.test(name) && /^[\w.+-]+\/[ -z]+$/.test(value),
      )?.[1],
    ),
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    security: needs.length > 0 ? [[...new Set(needs)]] : undefined,
    fixed: document ? { 'body.query': document } : undefined,
    response: shapeOfJson(success?.body),
  };
}

function readFolder(folder: JsonObject, outer: Scope, tags: Map<string, string>): Draft[] {
  const auth = isObject(folder.auth) && folder.auth.type !== 'inherit' ? folder.auth : outer.auth;
  const open = entriesOf(folder.variable).filter(({ type }) => type !== 'secret');
  const scope = { ...outer, auth, variables: new Map([...outer.variables, ...valuesOf(open)]) };
  return asList(folder.item)
    .map(asObject)
    .flatMap((item) => {
      const name = asProse(item.name, 80);
      if (!Array.isArray(item.item))
        return scope.warnings.about(name?.split('?')[0] ?? 'A request', () =>
          readRequest(item, scope),
        );
      if (name) tags.set(name, proseOf(item.description, 200) ?? '');
      return readFolder(item, { ...scope, folder: scope.folder ?? name }, tags);
    });
}

export function readPostman(collection: JsonObject, warnings: Warnings): Description {
  const info = asObject(collection.info);
  const schemes = new FoundSchemes();
  const tags = new Map<string, string>();
  const drafts = readFolder(
    collection,
    { folder: undefined, auth: {}, variables: new Map(), schemes, warnings },
    tags,
  );
  const [baseUrl] =
    [...Map.groupBy(drafts, ({ server }) => server)].sort(
      ([, a], [, b]) => b.length - a.length,
    )[0] ?? [];
  return {
    format: 'postman',
    title: asProse(info.name, 100) ?? 'API',
    version: asProse(info.version, 40) ?? '1',
    description: proseOf(info.description, 4000),
    baseUrl,
    schemes: schemes.all,
    security: [],
    tags,
    drafts: drafts.map((draft) => ({
      ...draft,
      server: draft.server === baseUrl ? undefined : draft.server,
    })),
    definition: () => ({}),
  };
}
