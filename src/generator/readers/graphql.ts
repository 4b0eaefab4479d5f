import {
  buildASTSchema,
  buildClientSchema,
  getNamedType,
  getNullableType,
  type GraphQLArgument,
  GraphQLError,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  type IntrospectionQuery,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  parse,
} from 'graphql';
import { messageOf } from '../../backend/base/errors.ts';
import { type JsonObject, own } from '../../runtime/json.ts';
import type { GraphqlCall, Schema } from '../../runtime/types.ts';
import { accessOf } from '../catalog/access.ts';
import type { Description, Draft, Warnings } from '../description.ts';
import { asProse, asServerUrl, compact } from '../loose.ts';
import { MAX_DEPTH, placeIn, refusal, tooDeep } from '../source/limits.ts';
import type { Text } from '../source/load.ts';
import { defaultSelection, isRequired, selectableFields } from './graphql-selection.ts';

const SCALARS: Record<string, Schema> = {
  Int: { type: 'integer', format: 'int32' },
  Float: { type: 'number' },
  String: { type: 'string' },
  Boolean: { type: 'boolean' },
  ID: { type: ['string', 'integer'] },
  Long: { type: 'integer', format: 'int64' },
};
const DEEP_LIST = new RegExp(String.raw`(?:\[\s*){${MAX_DEPTH}}`);

function buildSchema({ name, text }: Text, given: string | JsonObject): GraphQLSchema {
  const deep = DEEP_LIST.exec(text);
  if (deep) throw tooDeep(name, placeIn(text, deep.index));
  try {
    // Real schemas use directives that they do not declare, which changes no request.
    return typeof given === 'string'
      ? buildASTSchema(parse(given, { noLocation: true }), { assumeValid: true })
      : buildClientSchema(given as unknown as IntrospectionQuery, { assumeValid: true });
  } catch (error) {
    const offset = error instanceof GraphQLError ? error.positions?.[0] : undefined;
    const place = offset === undefined ? '' : `, at ${placeIn(text, offset)}`;
    throw refusal(
      `${name} is not a valid GraphQL schema${place}: ${messageOf(error).slice(0, 300)}`,
      error,
    );
  }
}

function schemaOf(type: GraphQLType): Schema {
  const bare = getNullableType(type);
  const nullable = !isNonNullType(type) && { nullable: true };
  if (isListType(bare)) return { type: 'array', items: schemaOf(bare.ofType), ...nullable };
  const { name } = getNamedType(bare);
  return { ...(own(SCALARS, name) ?? { ref: name }), ...nullable };
}

function describedSchema({
  type,
  description,
}: Pick<GraphQLArgument, 'description'> & { type: GraphQLType }): Schema {
  return compact({ ...schemaOf(type), description: asProse(description) });
}

function defineType(type: GraphQLNamedType | undefined): Schema {
  if (!type) return {};
  const description = asProse(type.description);
  if (isEnumType(type))
    return compact({ type: 'string', enum: type.getValues().map(({ name }) => name), description });
  if (isLeafType(type)) {
    const format = /^(ISO8601)?DateTime$/.test(type.name) ? 'date-time' : undefined;
    return compact({ description: description ?? `A ${type.name}.`, format });
  }
  const fields = isInputObjectType(type) ? Object.values(type.getFields()) : selectableFields(type);
  const properties = Object.fromEntries(
    fields.map((field) => [field.name, describedSchema(field)]),
  );
  if (!isInputObjectType(type)) return { type: 'object', properties };
  return compact({
    type: 'object',
    description,
    properties,
    required: (fields as GraphQLInputField[]).filter(isRequired).map(({ name }) => name),
    additionalProperties: false,
    ...(type.isOneOf && { minProperties: 1, maxProperties: 1 }),
  });
}

function readField(
  schema: GraphQLSchema,
  kind: GraphqlCall['kind'],
  field: GraphQLField<unknown, unknown>,
): Draft {
  const { name, args } = field;
  const selection = defaultSelection(schema, field.type);
  const description = asProse(field.description);
  return {
    sourceId: name,
    title: description?.split(/(?<=\.) /)[0],
    description,
    method: 'POST',
    path: '',
    access: kind === 'query' ? 'read' : accessOf('POST', name),
    tags: [kind === 'query' ? 'queries' : 'mutations'],
    deprecated: field.deprecationReason == null ? undefined : true,
    parameters: args.map((each) =>
      compact({
        name: each.name,
        in: 'variable',
        required: isRequired(each) || undefined,
        schema: describedSchema(each),
      }),
    ),
    graphql: {
      kind,
      field: name,
      variables: Object.fromEntries(args.map((each) => [each.name, String(each.type)])),
      selection,
    },
    response: schemaOf(field.type),
  };
}

export function readGraphql(
  source: Text,
  given: string | JsonObject,
  warnings: Warnings,
): Description {
  const schema = buildSchema(source, given);
  const roots = [
    ['query', schema.getQueryType()],
    ['mutation', schema.getMutationType()],
  ] as const;
  if (roots.every(([, type]) => !type))
    throw refusal(`${source.name} has no Query or Mutation type.`);
  for (const name of Object.keys(schema.getSubscriptionType()?.getFields() ?? {})) {
    warnings.add(`The subscription ${name} is left out: a tool answers once.`);
  }
  const stem = source.location ? source.name.replace(/^.*\/|\.\w+$/g, '') : '';
  const isNamed = stem && !/^(schema|graphql|introspection|api)$/i.test(stem);
  return {
    format: 'graphql',
    title: isNamed ? (asProse(stem, 100) ?? 'GraphQL API') : 'GraphQL API',
    version: '1',
    description: asProse(schema.description, 4000),
    baseUrl: source.name.endsWith('/graphql') ? asServerUrl(source.name) : undefined,
    schemes: {},
    security: [],
    tags: new Map(),
    drafts: roots.flatMap(([kind, type]) =>
      Object.values(type?.getFields() ?? {}).map((field) => readField(schema, kind, field)),
    ),
    definition: (name) => defineType(schema.getType(name) ?? undefined),
  };
}
