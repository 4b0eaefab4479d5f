import { Refusal } from '../errors.ts';
import { type JsonObject, own } from '../json.ts';
import type { Settings } from '../settings.ts';
import { argumentName } from '../tools/input.ts';
import type { Api, HttpRequest, Operation, Parameter } from '../types.ts';
import { encodeBody } from './body.ts';
import { graphqlBody } from './graphql.ts';
import { expand, formPairs, percentEncode } from './styles.ts';

interface Options {
  base: URL;
  fields?: string[];
  fileFolders: string[];
}

type Given = { parameter: Parameter; value: unknown }[];

export function baseUrlOf(api: Api, settings: Settings, operation?: Operation): URL {
  const url = settings.baseUrl ?? operation?.server ?? api.baseUrl;
  if (url) return new URL(url);
  throw new Refusal("The API's address is not known. The server's owner must set API_BASE_URL.");
}

function fillTemplate(template: string, given: Given): string {
  return template.replace(/\{([^{}]+)\}/g, (whole, name: string) => {
    const { parameter, value } = given.find((each) => each.parameter.name === name) ?? {};
    if (!parameter) return whole;
    const escape = parameter.allowReserved
      ? (text: string) => text.split('/').map(percentEncode).join('/')
      : percentEncode;
    const text = expand(name, value, parameter, escape);
    if (text !== '') return text;
    throw new Refusal(`${argumentName(parameter)} is part of the path, so it cannot be empty.`);
  });
}

function queryPairs({ parameter, value }: Given[number]): [string, string][] {
  const pairs = formPairs(parameter.name, value, parameter, percentEncode);
  if (pairs.length > 0 || !parameter.required) return pairs;
  throw new Refusal(`${argumentName(parameter)} is required, so it cannot be empty.`);
}

function urlOf(operation: Operation, given: Given, base: URL): URL {
  const inPath = given.filter(({ parameter }) => parameter.in === 'path');
  // Some descriptions tell operations on one path apart by a fragment, which is never sent.
  const [path = '', fixedQuery] = fillTemplate(operation.path.replace(/#.*/s, ''), inPath).split(
    '?',
  );
  // Every URL parser on the way resolves these, escaped or not, and would reach another route.
  if (/(^|\/)(\.|%2e){1,2}(\/|$)/i.test(path)) {
    throw new Refusal('A value in the path cannot be "." or "..". Nothing was sent.');
  }
  const pairs = given.filter(({ parameter }) => parameter.in === 'query').flatMap(queryPairs);
  const url = new URL(base);
  if (path) url.pathname = base.pathname.replace(/\/+$/, '') + path;
  url.search = [base.search.slice(1), fixedQuery, ...pairs.map((pair) => pair.join('='))]
    .filter(Boolean)
    .join('&');
  return url;
}

function headersOf(operation: Operation, given: Given): Record<string, string> {
  const headers = new Map(Object.entries(operation.headers ?? {}));
  const cookies: string[] = [];
  for (const { parameter, value } of given) {
    const { name } = parameter;
    if (parameter.in === 'cookie') {
      cookies.push(
        ...formPairs(name, value, parameter, percentEncode).map((pair) => pair.join('=')),
      );
    } else if (parameter.in === 'header') {
      const text = expand(name, value, parameter, String);
      if (/(?!\t)\p{Cc}/u.test(text)) {
        throw new Refusal(
          `${argumentName(parameter)} is a header: it cannot hold a line break or control character.`,
        );
      }
      // Node writes a header's characters as single bytes, so this sends UTF-8.
      headers.set(name.toLowerCase(), Buffer.from(text).toString('latin1'));
    }
  }
  if (cookies.length > 0) headers.set('cookie', cookies.join('; '));
  return Object.fromEntries(headers);
}

/** `args` have been checked. Credentials are added later, for each attempt. */
export async function buildRequest(
  operation: Operation,
  args: JsonObject,
  options: Options,
): Promise<HttpRequest> {
  const given = (operation.parameters ?? [])
    .map((parameter) => ({ parameter, value: own(args, argumentName(parameter)) }))
    .filter(({ value }) => value !== undefined)
    .filter(({ parameter, value }) => value !== null || /path|variable/.test(parameter.in));
  const request: HttpRequest = {
    method: operation.method,
    url: urlOf(operation, given, options.base),
    headers: { accept: 'application/json, */*;q=0.5', ...headersOf(operation, given) },
  };
  if (operation.graphql) {
    const variables = Object.fromEntries(
      given.map(({ parameter, value }) => [parameter.name, value]),
    );
    request.headers['content-type'] = 'application/json';
    request.body = graphqlBody(operation.graphql, variables, options.fields);
  } else if (operation.body && args.body !== undefined) {
    const { contentType, bytes } = await encodeBody(operation.body, args.body, options.fileFolders);
    request.headers['content-type'] = contentType;
    request.body = bytes;
  }
  return request;
}
