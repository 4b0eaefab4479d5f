// The one object that an operation takes.
import { own } from '../json.ts';
import { resolve } from '../schema/resolve.ts';
import type { Definitions, Operation, Parameter, Schema } from '../types.ts';

/** Arguments that the server reads itself, and never sends. */
export const CONTROLS = {
  _fields: {
    type: 'array',
    items: { type: 'string' },
    description: 'Return only these fields, e.g. owner.name',
  },
  _pages: { type: 'integer', minimum: 1, maximum: 50, description: 'Pages to fetch and join' },
  _continue: { type: 'string', description: 'Token from a cut result' },
} satisfies Record<string, Schema>;

export function argumentName(parameter: Parameter): string {
  return parameter.alias ?? parameter.name;
}

export function inputOf({ parameters = [], body }: Operation): Schema {
  const properties = parameters.map((each) => [argumentName(each), each.schema] as const);
  const required = parameters.filter((each) => each.required).map(argumentName);
  return {
    type: 'object',
    properties: Object.fromEntries(body ? [...properties, ['body', body.schema]] : properties),
    required: body?.required ? [...required, 'body'] : required,
    additionalProperties: false,
  };
}

function without(schema: Schema, path: string, definitions: Definitions): Schema {
  const whole = resolve(schema, definitions);
  const { properties = {}, required = [] } = whole;
  const [key = '', ...rest] = Object.hasOwn(properties, path) ? [path] : path.split('.');
  const inner = own(properties, key);
  if (inner && rest.length > 0) {
    const narrowed = without(inner, rest.join('.'), definitions);
    return { ...whole, properties: { ...properties, [key]: narrowed } };
  }
  return {
    ...whole,
    properties: Object.fromEntries(Object.entries(properties).filter(([name]) => name !== key)),
    required: required.filter((name) => name !== key),
  };
}

/** What the model is shown: without fixed arguments, and with the controls that are of use. */
export function offeredInputOf(operation: Operation, definitions: Definitions): Schema {
  const open = Object.keys(operation.fixed ?? {}).reduce(
    (schema, path) => without(schema, path, definitions),
    inputOf(operation),
  );
  const { _fields, _pages, _continue } = CONTROLS;
  const controls = {
    ...((operation.access === 'read' || operation.returns) && { _fields, _continue }),
    ...(operation.paging && { _pages }),
  };
  return { ...open, properties: { ...open.properties, ...controls } };
}
