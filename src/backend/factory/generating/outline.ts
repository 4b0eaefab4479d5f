// An API's operations as its callers depend on them, and how two such outlines differ.
import type { Catalog } from '../../../generator/catalog/catalog.ts';
import type { Operation, Schema } from '../../../runtime/types.ts';

interface Argument {
  type?: string;
  isRequired: boolean;
  choices?: string[];
}

export interface OutlinedOperation extends Pick<
  Operation,
  'id' | 'title' | 'description' | 'access' | 'deprecated'
> {
  /** Such as `GET /orders`. It stays the same when a tool is renamed. */
  route: string;
  group: string;
  arguments: Record<string, Argument>;
  security: string;
  returns?: string;
}

export type Outline = OutlinedOperation[];

export function outlineOf(catalog: Catalog): Outline {
  const resolve = (schema: Schema): Schema => ({ ...catalog.schemas[schema.ref ?? ''], ...schema });
  const describe = (given: Schema, isRequired = false): Argument => {
    const { type, enum: choices } = resolve(given);
    return {
      type: type && [type].flat().join(' or '),
      isRequired,
      choices: choices?.map((each) => JSON.stringify(each)),
    };
  };
  const argumentsOf = ({ parameters = [], body }: Operation): Record<string, Argument> => {
    const { properties = {}, required = [] } = body ? resolve(body.schema) : {};
    return Object.fromEntries([
      ...parameters.map((each) => [each.alias ?? each.name, describe(each.schema, each.required)]),
      ...Object.entries(properties).map(([name, field]) => [
        `body.${name}`,
        describe(field, required.includes(name)),
      ]),
    ]) as Record<string, Argument>;
  };
  return catalog.groups.flatMap(({ name: group, operations }) =>
    operations.map((operation) => {
      const { id, title, description, access, deprecated, returns, graphql, method, path } =
        operation;
      const route = graphql
        ? `${graphql.kind} ${graphql.field}`
        : `${method.toUpperCase()} ${path}`;
      const security = JSON.stringify(operation.security ?? catalog.security);
      return {
        id,
        title,
        description,
        access,
        deprecated,
        returns,
        route,
        group,
        security,
        arguments: argumentsOf(operation),
      };
    }),
  );
}

export interface Changes {
  breakingChanges: string[];
  otherChanges: string[];
}

function compareArgument(
  name: string,
  was: Argument | undefined,
  is: Argument | undefined,
): [breaks: boolean, text: string] | undefined {
  if (!is) return [true, `no longer takes ${name}`];
  if (is.isRequired && !was?.isRequired) return [true, `now requires ${name}`];
  if (!was) return [false, `now takes ${name}`];
  if (was.type !== is.type)
    return [true, `takes ${name} as ${is.type ?? 'anything'}, not ${was.type ?? 'anything'}`];
  const lost = is.choices
    ? (was.choices?.filter((choice) => !is.choices?.includes(choice)) ?? ['every value'])
    : [];
  return lost.length > 0 ? [true, `no longer accepts ${lost.join(', ')} for ${name}`] : undefined;
}

export function changesBetween(before: Outline, after: Outline): Changes {
  const changes: Changes = { breakingChanges: [], otherChanges: [] };
  const note = (route: string, [breaks, text]: [boolean, string]): void =>
    void changes[breaks ? 'breakingChanges' : 'otherChanges'].push(`${route} ${text}.`);
  const now = new Map(after.map((operation) => [operation.route, operation]));
  for (const was of before) {
    const is = now.get(was.route);
    now.delete(was.route);
    if (!is) {
      note(was.route, [true, 'is gone']);
      continue;
    }
    if (is.id !== was.id) note(was.route, [true, `is now the tool ${is.id}, not ${was.id}`]);
    if (is.security !== was.security) note(was.route, [true, 'needs other credentials']);
    if (is.deprecated && !was.deprecated) note(was.route, [false, 'is deprecated']);
    if (is.returns !== was.returns) note(was.route, [false, 'returns other fields']);
    const [had, has] = [
      new Map(Object.entries(was.arguments)),
      new Map(Object.entries(is.arguments)),
    ];
    for (const name of new Set([...had.keys(), ...has.keys()])) {
      const change = compareArgument(name, had.get(name), has.get(name));
      if (change) note(was.route, change);
    }
  }
  for (const route of now.keys()) note(route, [false, 'is new']);
  return changes;
}
