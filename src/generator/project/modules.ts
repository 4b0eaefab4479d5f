// The project's own source, and the same again as the JavaScript that runs with no install.
import type { Catalog } from '../catalog/catalog.ts';
import { Code, literal, quote } from './literal.ts';

function manifest(catalog: Catalog, extension: string): string {
  const { format: _format, tokens: _tokens, schemas: _schemas, groups, ...api } = catalog;
  const loader = (path: string): Code =>
    new Code(`() => import(${quote(`./${path}.${extension}`)})`);
  return literal({
    ...api,
    groups: groups.map(({ name, description }) => ({
      name,
      description,
      load: loader(`tools/${name}`),
    })),
    loadSchemas: loader('schemas'),
  });
}

/** V8 reads JSON about twice as fast as the same data in its own syntax. */
function dataModule(name: string, value: unknown): string {
  const json = JSON.stringify(value).replace(/[\\']/g, '\\$&');
  return `export const ${name} = JSON.parse('${json}');\n`;
}

function typedModule(name: string, type: string, from: string, value: string): string {
  return `import type { ${type.replace('[]', '')} } from '${from}/runtime/types.ts';\n\nexport const ${name}: ${type} = ${value};\n`;
}

const SERVER = `#!/usr/bin/env node
import { api } from './api.ts';
import { run } from './runtime/main.ts';

await run(api, import.meta.url);
`;

export function moduleFiles(catalog: Catalog): [string, string][] {
  const built = `#!/usr/bin/env node
import { run } from './runtime/main.mjs';

const api = ${manifest(catalog, 'mjs')};

await run(api, import.meta.url);
`;
  return [
    ['src/server.ts', SERVER],
    ['src/api.ts', typedModule('api', 'Api', '.', manifest(catalog, 'ts'))],
    ['src/schemas.ts', typedModule('schemas', 'Definitions', '.', literal(catalog.schemas))],
    ['dist/server.mjs', built],
    ['dist/schemas.mjs', dataModule('schemas', catalog.schemas)],
    ...catalog.groups.flatMap(({ name, operations }): [string, string][] => [
      [`src/tools/${name}.ts`, typedModule('operations', 'Operation[]', '..', literal(operations))],
      [`dist/tools/${name}.mjs`, dataModule('operations', operations)],
    ]),
  ];
}

export function catalogFile({ groups }: Catalog): string {
  const entries = groups
    .flatMap(({ operations }) => operations)
    .filter(({ hidden }) => !hidden)
    .map(({ id, method, path, parameters = [] }) => {
      const aliases = parameters.flatMap((each) =>
        each.alias ? [[`${each.in}:${each.name}`, each.alias]] : [],
      );
      return {
        operation: id,
        method,
        path,
        ...(aliases.length > 0 && { aliases: Object.fromEntries(aliases) }),
      };
    });
  return `${JSON.stringify(entries, null, 2)}\n`;
}
