import { isObject, type JsonObject } from '../../runtime/json.ts';
import type { Scheme } from '../../runtime/types.ts';
import { accessOf } from '../catalog/access.ts';
import { BrokenOperation, type Description, type Draft, type Warnings } from '../description.ts';
import { asFlag, asList, asObject, asProse, asServerUrl, asText, asTexts } from '../loose.ts';
import { SchemaReader } from '../schemas/reader.ts';
import { refusal } from '../source/limits.ts';
import type { Text } from '../source/load.ts';
import { readBodyParameters, readRequestBody, readResponse } from './bodies.ts';
import { type Context, fitToPath, gatherParameters, readParameter } from './parameters.ts';
import { follow } from './pointers.ts';
import { readSchemes, readSecurity } from './security.ts';

const METHOD = /^(get|put|post|delete|options|head|patch|trace|query)$/i;

interface Document extends Context {
  schemes: Record<string, Scheme>;
  /** Where the description was fetched from, which relative addresses start at. */
  fetchedFrom: string | undefined;
  baseUrl: string | undefined;
}

function serverOf(servers: unknown, base: string | undefined): string | undefined {
  const urls = asList(servers).map((server) => {
    const { url, variables } =
      typeof server === 'string' ? { url: server, variables: {} } : asObject(server);
    const filled = asText(url)?.replace(/\{([^{}]+)\}/g, (whole, name: string) => {
      const variable = asObject(asObject(variables)[name]);
      const value = variable.default ?? asList(variable.enum)[0];
      return value === '' ? '' : (asText(value) ?? whole);
    });
    // A host with no scheme has one meaning.
    return asServerUrl(
      filled?.replace(/^(\/\/)?(?=[\w-]+(\.[\w-]+)*\.[a-z]{2,}(:\d+)?(\/|$))/i, 'https://'),
      base,
    );
  });
  const first = urls.find(Boolean);
  const secure = first?.replace(/^http:/, 'https:');
  return urls.includes(secure) ? secure : first;
}

function baseUrlOf(root: JsonObject, fetchedFrom: string | undefined): string | undefined {
  if (asList(root.servers).length > 0) return serverOf(root.servers, fetchedFrom);
  const path = (asText(root.basePath) ?? '').replace(/^\/*/, '/');
  const host = asText(root.host)?.replace(/^https?:\/\/|\/+$/g, '');
  if (!host) return asServerUrl(path, fetchedFrom);
  const schemes = asTexts(root.schemes ?? fetchedFrom?.split(':')[0]);
  return asServerUrl(
    `${schemes.includes('http') && !schemes.includes('https') ? 'http' : 'https'}://${host}${path}`,
  );
}

function readOperation(document: Document, template: string, item: JsonObject, key: string): Draft {
  const { root, warnings } = document;
  if (!isObject(item[key])) throw new BrokenOperation('The operation is not an object.');
  const raw = follow(root, item[key]);
  const method = key.toUpperCase();
  const gathered = gatherParameters(document, template, [item.parameters, raw.parameters]);
  const plain = gathered.filter((each) => each.in !== 'body' && each.in !== 'formdata');
  const server = serverOf(raw.servers ?? item.servers, document.baseUrl ?? document.fetchedFrom);
  const sourceId = asText(raw.operationId);
  const title = asProse(raw.summary, 1000);
  return {
    sourceId,
    title,
    description: asProse(raw.description),
    method,
    ...fitToPath(
      template,
      plain.map((each) => readParameter(document, each)),
      warnings,
    ),
    access: accessOf(method, sourceId ?? title ?? ''),
    tags: asTexts(raw.tags).flatMap((tag) => asProse(tag, 80) ?? []),
    deprecated: asFlag(raw.deprecated) || undefined,
    server: server === document.baseUrl ? undefined : server,
    body:
      readRequestBody(document, raw.requestBody) ??
      readBodyParameters(document, gathered, raw.consumes ?? root.consumes),
    security: readSecurity(raw.security, document.schemes),
    ...readResponse(document, raw.responses, raw.produces ?? root.produces),
  };
}

function readPath(document: Document, path: string, value: unknown): Draft[] {
  const { root, warnings } = document;
  return warnings
    .about(path, () => follow(root, value))
    .flatMap((item) =>
      Object.keys(item)
        .filter((key) => METHOD.test(key))
        .flatMap((key) =>
          warnings.about(`${key.toUpperCase()} ${path}`, () =>
            readOperation(document, path, item, key),
          ),
        ),
    );
}

export function readOpenapi(root: JsonObject, source: Text, warnings: Warnings): Description {
  const version = asText(root.openapi ?? root.swagger);
  if (version && !/^v?[23]\b/.test(version)) {
    throw refusal(
      `${source.name} is OpenAPI ${version.slice(0, 20)}. Versions 2, 3.0 and 3.1 can be read.`,
    );
  }
  const isSwagger = version ? /^v?2/.test(version) : !root.components && !root.servers;
  const context = { root, isSwagger, schemas: new SchemaReader(root, warnings), warnings };
  const fetchedFrom = source.location?.protocol.startsWith('http') ? source.name : undefined;
  const schemes = readSchemes(context);
  const baseUrl = baseUrlOf(root, fetchedFrom);
  const document = { ...context, schemes, fetchedFrom, baseUrl };
  const security = readSecurity(root.security, schemes);
  const paths = Object.entries({ ...asObject(root.paths), ...asObject(root['x-ms-paths']) });
  const drafts = paths
    .filter(([path]) => !path.startsWith('x-'))
    .flatMap(([path, item]) => readPath(document, path.trim(), item));
  const isNeverAsked = !security && drafts.every((draft) => !draft.security?.flat().length);
  const info = asObject(root.info);
  const tags = asList(root.tags).map(asObject);
  return {
    format: 'openapi',
    title: asProse(info.title, 100) ?? 'API',
    version: asProse(info.version, 40) ?? '1',
    description: asProse(info.description, 4000),
    baseUrl,
    schemes,
    // Schemes that no operation asks for are surely meant for all of them.
    security: security ?? (isNeverAsked ? Object.keys(schemes).map((name) => [name]) : []),
    tags: new Map(
      tags.map((tag) => [asProse(tag.name, 80) ?? '', asProse(tag.description, 200) ?? '']),
    ),
    drafts,
    definition: context.schemas.definition,
  };
}
