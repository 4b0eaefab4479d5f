// What is wrong with a request, by the description.
import type { IncomingHttpHeaders } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import { type Call, FILE, FILE_TEXT } from './calls.ts';
import { BASE_PATH, CREDENTIAL } from './contract.ts';
import { type Data, dataOf, isData, isJsonType, isScalar, isYes, parsedJson } from './data.ts';
import { percentDecoded } from './documents.ts';
import type { Endpoint } from './endpoints.ts';
import type { Schemas } from './schemas.ts';
import { type Pairs, pairsHold, textHolds } from './styles.ts';

export interface Arrived {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer<ArrayBuffer>;
}

const show = (value: unknown): string => JSON.stringify(value);

function cookiesOf({ headers }: Arrived): Pairs {
  return (headers.cookie ?? '').split(/;\s*/).map((cookie) => {
    const [name = '', text = ''] = cookie.split(/=(.*)/s);
    return [percentDecoded(name), percentDecoded(text)];
  });
}

function headerOf({ headers }: Arrived, name: string): string | undefined {
  const text = headers[name.toLowerCase()];
  return text === undefined ? undefined : Buffer.from(String(text), 'latin1').toString();
}

function pathProblems(endpoint: Endpoint, { values }: Call, { url }: Arrived): string[] {
  const [template = ''] = endpoint.path.split('?');
  const valueOf = (name: string) =>
    [...values].find(([each]) => each.place === 'path' && each.name === name);
  // Known text is matched as it is, since two parameters may have no clear border.
  const places: NonNullable<ReturnType<typeof valueOf>>[] = [];
  const shape = template.split(/\{([^{}]+)\}/).map((piece, index) => {
    const place = index % 2 === 1 ? valueOf(piece) : undefined;
    if (!place) return RegExp.escape(percentDecoded(piece));
    const [{ style, mediaType }, value] = place;
    if (isScalar(value) && style === 'simple' && !mediaType) return RegExp.escape(String(value));
    places.push(place);
    return '([^/]+)';
  });
  const found = new RegExp(`^${BASE_PATH}${shape.join('')}$`).exec(percentDecoded(url.pathname));
  const isRight = places.every(([each, value], index) =>
    textHolds(found?.[index + 1], each, value),
  );
  if (found && isRight) return [];
  return [`The path is ${url.pathname.replace(BASE_PATH, '')}, which does not fit ${template}.`];
}

function parameterProblems(endpoint: Endpoint, { values }: Call, request: Arrived): string[] {
  const query: Pairs = [...request.url.searchParams];
  const wrong = [...values]
    .filter(([{ place }, value]) => place !== 'path' && value != null)
    .filter(([each, value]) =>
      each.place === 'header'
        ? !textHolds(headerOf(request, each.name), each, value)
        : !pairsHold(each.place === 'query' ? query : cookiesOf(request), each, value),
    )
    .map(([{ place, name, style, explode }, value]) => {
      const sent = place === 'query' ? ` The query is ${request.url.search || 'empty'}` : '';
      return `The ${place} parameter "${name}" is not ${show(value)} in the style ${style}, explode ${explode}.${sent}`;
    });
  const known = [
    ...[...values].flatMap(([{ name }, value]) => [name, ...Object.keys(dataOf(value))]),
    ...endpoint.keys.map(({ name }) => String(name)),
    ...new URLSearchParams(endpoint.path.split('?')[1]).keys(),
  ];
  const strays = query
    .filter(([key]) => !known.some((name) => key === name || key.startsWith(`${name}[`)))
    .map(([key]) => `The query has "${key}", which is not described.`);
  return [...wrong, ...strays];
}

function carries(request: Arrived, scheme: Data): boolean {
  const { type, name, in: place } = scheme;
  const authorization = request.headers.authorization ?? '';
  if (type === 'apiKey') {
    const texts = new Map([
      ['header', headerOf(request, String(name))],
      ['query', request.url.searchParams.get(String(name))],
      ['cookie', new Map(cookiesOf(request)).get(String(name))],
    ]);
    // Where two schemes share a header, either may fill it.
    const isShared = place === 'header' && /^authorization$/i.test(String(name)) && !!authorization;
    return (
      isShared || !texts.has(String(place)) || !!texts.get(String(place))?.includes(CREDENTIAL)
    );
  }
  const kind = String(type === 'http' ? scheme.scheme : type).toLowerCase();
  if (!/^(basic|bearer|oauth2|openidconnect)$/.test(kind)) return true;
  return [CREDENTIAL, btoa(`${CREDENTIAL}:${CREDENTIAL}`)].some((each) =>
    authorization.endsWith(each),
  );
}

function securityProblems({ security }: Endpoint, request: Arrived): string[] {
  const isMet = security.some((schemes) => schemes.every((scheme) => carries(request, scheme)));
  return isMet || security.length === 0 ? [] : ['It lacks the credential that is described.'];
}

async function fieldsOf(type: string, body: Arrived['body']): Promise<Pairs> {
  if (/urlencoded/i.test(type)) return [...new URLSearchParams(body.toString())];
  const headers = { 'content-type': type.replace(/^[^;]*/, 'multipart/form-data') };
  const form = await new Response(body, { headers }).formData();
  return Promise.all(
    [...form].map(async ([name, part]) => [
      name,
      typeof part === 'string' ? part : await part.text(),
    ]),
  );
}

function formProblems(fields: Pairs, encodings: Data, body: Data): string[] {
  return Object.entries(body).flatMap(([name, given]) => {
    const asSent = (each: unknown): unknown => (each === FILE ? FILE_TEXT : each);
    const value = Array.isArray(given) ? given.map(asSent) : asSent(given);
    const { style = 'form', explode = style === 'form' } = dataOf(encodings[name]);
    const written = { name, style: String(style), explode: isYes(explode) };
    const asJson = { ...written, mediaType: 'application/json' };
    const isThere = pairsHold(fields, written, value) || pairsHold(fields, asJson, value);
    return isThere || value === null ? [] : [`The form's field "${name}" is not ${show(value)}.`];
  });
}

async function bodyProblems(
  schemas: Schemas,
  { content }: Endpoint,
  { body }: Call,
  request: Arrived,
): Promise<string[]> {
  if (body === undefined) return [];
  const type = request.headers['content-type'] ?? '';
  const essence = (each: string): string => each.replace(/\s*;.*/s, '').toLowerCase();
  const types = Object.keys(content);
  const declared =
    types.find((each) => each === type) ??
    types.find((each) => essence(each) === essence(type)) ??
    types.find((each) => each.includes('*') || !/^[\w.+-]+\/[\w.+-]+$/.test(essence(each)));
  if (declared === undefined)
    return [`The body is sent as "${type}", and not as ${types.join(' or ')}.`];
  const { schema, encoding } = dataOf(content[declared]);
  const text = request.body.toString();
  const differs = [`The body is ${text.slice(0, 200) || 'empty'}, which is not what was given.`];
  if (body === FILE) return text === FILE_TEXT ? [] : differs;
  if (isJsonType(type)) {
    const json = parsedJson(text);
    const problem = schemas.problemWith(json, schemas.read(schema));
    if (problem) return [`The body breaks its schema at ${problem}`];
    return isDeepStrictEqual(json, body) ? [] : differs;
  }
  if (isData(body) && /urlencoded|^multipart/i.test(type))
    return formProblems(await fieldsOf(type, request.body), dataOf(encoding), body);
  return (isScalar(body) ? text === String(body) : text !== '') ? [] : differs;
}

export async function problemsOf(
  schemas: Schemas,
  endpoint: Endpoint,
  call: Call,
  request: Arrived,
): Promise<string[]> {
  return [
    ...(request.method === endpoint.method ? [] : [`The method is ${request.method}.`]),
    ...pathProblems(endpoint, call, request),
    ...parameterProblems(endpoint, call, request),
    ...securityProblems(endpoint, request),
    ...(await bodyProblems(schemas, endpoint, call, request)),
  ];
}
