import { Refusal } from '../errors.ts';
import { type JsonObject, stringifyExact } from '../json.ts';
import type { GraphqlCall } from '../types.ts';

type Tree = Map<string, Tree>;

const FIELD_PATH = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;

function print(tree: Tree): string {
  if (tree.size === 0) return '';
  const fields = [...tree].map(([name, below]) => name.replace(/^on /, '... on ') + print(below));
  return ` { ${fields.join(' ')} }`;
}

function treeOf(paths: string[]): Tree {
  const root: Tree = new Map();
  for (const path of paths) {
    let level = root;
    for (const step of path.split('.')) {
      const below: Tree = level.get(step) ?? new Map();
      level.set(step, below);
      level = below;
    }
  }
  return root;
}

/** A field that the default selection has keeps its part of it. Any other is asked for by name. */
function select(defaults: string[], fields: string[]): string[] {
  const list = ['nodes.', 'edges.node.'].find((start) =>
    defaults.some((each) => each.startsWith(start)),
  );
  const plain = (path: string): string => `${path.replace(/\bon \w+\./g, '')}.`;
  const tops = defaults.map((path) => plain(path).split('.')[0]);
  const chosen = fields.flatMap((field) => {
    if (!FIELD_PATH.test(field))
      throw new Refusal('Each of _fields must be a path such as author.name.');
    const path = list && !tops.includes(field.split('.')[0]) ? list + field : field;
    const known = defaults.filter((each) => plain(each).startsWith(`${path}.`));
    return known.length > 0 ? known : [path];
  });
  return [...chosen, ...defaults.filter((path) => path.startsWith('pageInfo.'))];
}

/** Values travel as variables, and are never written into the query. */
export function graphqlBody(
  call: GraphqlCall,
  variables: JsonObject,
  fields: string[] = [],
): Buffer {
  const names = Object.keys(variables);
  const inBrackets = (parts: string[]): string => (parts.length > 0 ? `(${parts.join(', ')})` : '');
  const declared = inBrackets(names.map((name) => `$${name}: ${call.variables[name]}`));
  const passed = inBrackets(names.map((name) => `${name}: $${name}`));
  const isNarrowed = fields.length > 0 && call.selection.length > 0;
  const selection = print(treeOf(isNarrowed ? select(call.selection, fields) : call.selection));
  const query = `${call.kind} ${call.field}${declared} { ${call.field}${passed}${selection} }`;
  return Buffer.from(stringifyExact({ query, variables }));
}
