// What a GraphQL call asks for when the model names no fields.
import {
  getNamedType,
  getNullableType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  isInterfaceType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isUnionType,
} from 'graphql';

type Field = GraphQLField<unknown, unknown>;

const MOST_LEAVES = 40;
const MOST_RELATED = 12;
const MOST_MEMBERS = 8;
/** These only wrap what was asked for, so they use up no depth. */
const WRAPPERS = /^(edges|nodes?|pageInfo|items|results|data|(user)?[eE]rrors)$/;
const LABELS = /^(id|name|title|login|key|slug|code|message|email)$/;

export function isRequired(input: GraphQLArgument | GraphQLInputField): boolean {
  return (
    isNonNullType(input.type) && input.default === undefined && input.defaultValue === undefined
  );
}

/** Fields that can be asked for with no argument. */
export function selectableFields(type: GraphQLNamedType): Field[] {
  if (!isObjectType(type) && !isInterfaceType(type)) return [];
  return Object.values(type.getFields()).filter(
    (field) => field.deprecationReason == null && !field.args.some(isRequired),
  );
}

const isLeaf = ({ type }: Field): boolean => isLeafType(getNamedType(type));

/** GraphQL refuses one name with two types, even in different members of a union. */
function unionPaths(members: readonly GraphQLNamedType[]): string[] {
  const types = new Map<string, string>();
  return members.slice(0, MOST_MEMBERS).flatMap((member) =>
    selectableFields(member)
      .filter(isLeaf)
      .slice(0, MOST_RELATED)
      .filter(({ name, type }) => {
        if (!types.has(name)) types.set(name, String(type));
        return types.get(name) === String(type);
      })
      .map(({ name }) => `on ${member.name}.${name}`),
  );
}

function pathsOf(
  schema: GraphQLSchema,
  type: GraphQLNamedType,
  levels: number,
  wrappers: number,
): string[] {
  if (isUnionType(type)) return ['__typename', ...(levels > 0 ? unionPaths(type.getTypes()) : [])];
  const fields = selectableFields(type);
  const leaves = fields.filter(isLeaf).map(({ name }) => name);
  if (levels === 0) {
    const labels = leaves.filter((name) => LABELS.test(name));
    return leaves.length > 6 && labels.length > 0 ? labels : leaves.slice(0, 6);
  }
  const isPayload = /(Payload|Response|Result)$/.test(type.name);
  const hasNodes = fields.some(({ name }) => name === 'nodes');
  const related = fields
    .filter((field) => !isLeaf(field) && !(hasNodes && field.name === 'edges'))
    .flatMap((field) => {
      const inner = getNamedType(field.type);
      const isWrapper = wrappers > 0 && (isPayload || WRAPPERS.test(field.name));
      // A related list may be long, and one that takes arguments often demands a page size.
      const isCostly = field.args.length > 0 || isListType(getNullableType(field.type));
      if (inner === schema.getQueryType() || (isCostly && !isWrapper && leaves.length > 0))
        return [];
      const paths = pathsOf(schema, inner, isWrapper ? levels : levels - 1, wrappers - 1);
      return paths.length > 0 ? [paths.map((path) => `${field.name}.${path}`)] : [];
    });
  const own = [...new Set([...leaves.filter((name) => LABELS.test(name)), ...leaves])].slice(
    0,
    MOST_LEAVES,
  );
  return [
    ...(isInterfaceType(type) ? ['__typename'] : []),
    ...own,
    ...related.slice(0, MOST_RELATED).flat(),
  ];
}

/** A type's own values, and enough of each related object to tell which it is. */
export function defaultSelection(schema: GraphQLSchema, type: GraphQLType): string[] {
  const named = getNamedType(type);
  if (isLeafType(named)) return [];
  const paths = pathsOf(schema, named, 1, 3);
  return paths.length > 0 ? paths : ['__typename'];
}
