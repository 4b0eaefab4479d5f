// A GraphQL API: each request is validated against the schema, and run with made-up values.
import {
  buildClientSchema,
  buildSchema,
  getNullableType,
  graphql,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import type { GraphQLField, GraphQLSchema, GraphQLType, IntrospectionQuery } from 'graphql';
import { BASE_PATH, type CatalogEntry, type MockJob } from './contract.ts';
import { type Data, dataOf, parsedJson } from './data.ts';
import type { Arrived } from './judge.ts';
import { fixedFor, type Planned, type Verdict } from './plan.ts';

const MAX_DEPTH = 10;
const SCALARS: [name: RegExp, value: unknown][] = [
  [/^(Int|Long)$/, 2],
  [/^Float$/, 2.5],
  [/^Boolean$/, true],
  [/DateTime$/, '2024-05-06T07:08:09Z'],
];

function sampleOf(given: GraphQLType, depth = 0): unknown {
  const type = getNullableType(given);
  if (isListType(type)) return depth > MAX_DEPTH ? [] : [sampleOf(type.ofType, depth + 1)];
  if (isEnumType(type)) return type.getValues()[0]?.name;
  if (isLeafType(type)) return SCALARS.find(([name]) => name.test(type.name))?.[1] ?? 'a "b"';
  if (!isInputObjectType(type) || depth > MAX_DEPTH) return {};
  const fields = Object.values(type.getFields());
  const wanted = type.isOneOf
    ? fields.slice(0, 1)
    : fields.filter((field) => depth === 0 || isNonNullType(field.type));
  return Object.fromEntries(wanted.map((field) => [field.name, sampleOf(field.type, depth + 1)]));
}

/** What arrives may have more, since the schema adds its defaults. */
function contains(arrived: unknown, given: unknown): boolean {
  if (typeof given !== 'object' || given === null) return String(arrived) === String(given);
  return Object.entries(given).every(([key, each]) => contains(Object(arrived)[key], each));
}

async function serve(
  schema: GraphQLSchema,
  field: GraphQLField<unknown, unknown>,
  sent: Data,
  { method, url, body }: Arrived,
): Promise<Verdict> {
  if (method !== 'POST' || url.pathname !== BASE_PATH)
    return { problems: [`The request is ${method} ${url.pathname}.`] };
  const { query, variables } = dataOf(parsedJson(body.toString()));
  let arrived: unknown;
  const result = await graphql({
    schema,
    source: String(query),
    variableValues: dataOf(variables),
    fieldResolver(_parent, args, _context, { parentType, fieldName, returnType, path }) {
      if (!path.prev && parentType.getFields()[fieldName] === field) arrived = args;
      return sampleOf(returnType);
    },
    typeResolver: (_value, _context, _info, type) => schema.getPossibleTypes(type)[0]?.name,
  });
  // An error with a path is about a value that the mock made up.
  const problems = (result.errors ?? []).filter(({ path }) => !path).map(({ message }) => message);
  if (problems.length === 0 && !(arrived && contains(arrived, sent)))
    problems.push(`${field.name} was not called with ${JSON.stringify(sent)}.`);
  return { problems, answer: { data: result.data ?? { [field.name]: null } } };
}

function readSchema(root: Data, text: string): GraphQLSchema {
  const introspection = root.__schema ? root : root.data;
  return introspection
    ? buildClientSchema(introspection as IntrospectionQuery, { assumeValid: true })
    : buildSchema(text, { assumeValid: true });
}

const lettersOf = (name: string): string => name.toLowerCase().replaceAll(/[^a-z\d]/g, '');

export function planGraphql(root: Data, { description, catalog, rules }: MockJob): Planned[] {
  const schema = readSchema(root, description.text);
  const roots = { query: schema.getQueryType(), mutation: schema.getMutationType() };
  const fields = Object.entries(roots).flatMap(([kind, type]) =>
    Object.values(type?.getFields() ?? {}).map((field) => ({ kind, field })),
  );
  const namesakes = Map.groupBy(fields, ({ field }) => lettersOf(field.name));
  // The catalog names no field, so a tool is known by its name or by the rule that renamed it.
  const firstName = ({ operation }: CatalogEntry): string =>
    lettersOf(rules.findLast(({ name }) => name === operation)?.key ?? operation);
  const entries = new Map(catalog.map((entry) => [firstName(entry), entry]));
  const hasStrangers = [...entries.keys()].some((name) => !namesakes.has(name));
  return fields.flatMap(({ kind, field }): Planned[] => {
    const [route, letters] = [`${kind} ${field.name}`, lettersOf(field.name)];
    const entry = entries.get(letters);
    if (namesakes.get(letters)?.length !== 1 || (!entry && hasStrangers))
      return [{ told: { route, whyNot: 'Its tool cannot be told from its name.' } }];
    if (!entry) return rules.some(({ hide }) => hide) ? [] : [{ told: { route, isMissing: true } }];
    const { operation, method, aliases = {} } = entry;
    const fixed = Object.keys(fixedFor(rules, [field.name], entry));
    const given = field.args
      .map(({ name, type }) => ({ name, key: aliases[`variable:${name}`] ?? name, type }))
      .filter(({ key }) => !fixed.includes(key));
    if (fixed.some((path) => path.includes('.')))
      return [{ told: { route, whyNot: 'The overlay fixes a part of an argument.' } }];
    const sent = Object.fromEntries(given.map(({ name, type }) => [name, sampleOf(type)]));
    const attempts = [Object.fromEntries(given.map(({ name, key }) => [key, sent[name]]))];
    const told = { route, method, operation, attempts };
    return [{ told, serve: (request) => serve(schema, field, sent, request) }];
  });
}
