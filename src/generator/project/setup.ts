// What builds the project, and the two files that are the owner's to fill in.
import type { Catalog } from '../catalog/catalog.ts';
import { jsonFile } from './literal.ts';

/** Exact, since a project has no lock file. A test holds them to the versions that we bundle. */
export const PROJECT_PACKAGES = {
  '@modelcontextprotocol/node': '2.1.2',
  '@modelcontextprotocol/server': '2.6.0',
  '@toon-format/toon': '4.4.0',
  rolldown: '1.5.1',
  typescript: '6.0.3',
};

export const PACKAGE_VERSION = '1.0.0';
export const registryName = ({ name }: Catalog): string => `com.example/${name}`;

function packageFile(catalog: Catalog): string {
  const { name, title } = catalog;
  return jsonFile({
    name,
    version: PACKAGE_VERSION,
    description: `An MCP server for ${title}`,
    mcpName: registryName(catalog),
    keywords: ['mcp', 'mcp-server'],
    type: 'module',
    bin: { [name]: 'dist/server.mjs' },
    files: ['dist', 'hooks.mjs', 'catalog.json', 'server.json', 'TOOLS.md', '.env.example'],
    engines: { node: '>=20' },
    scripts: {
      build:
        'tsc && tsc -p src/runtime/apps/browser && node src/runtime/apps/pack.mjs && rolldown -c rolldown.config.mjs',
      start: 'node dist/server.mjs',
      test: 'node --test test/server.test.mjs',
    },
    devDependencies: { ...PROJECT_PACKAGES, '@types/node': '^20.19.0' },
  });
}

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
    allowImportingTsExtensions: true,
    module: 'preserve',
    moduleResolution: 'bundler',
    target: 'es2023',
    lib: ['es2023'],
    types: ['node'],
    noEmit: true,
    skipLibCheck: true,
  },
  include: ['src'],
  exclude: ['src/runtime/apps/browser'],
};

const BUNDLER = `import { defineConfig } from 'rolldown';

// The dependencies are bundled, so dist runs with no install. Each tool group stays a file of its
// own, and loads on first use.
export default defineConfig({
  input: { server: 'src/server.ts' },
  platform: 'node',
  transform: { target: 'node20' },
  output: {
    dir: 'dist',
    cleanDir: true,
    format: 'esm',
    minify: true,
    entryFileNames: '[name].mjs',
    chunkFileNames: 'chunks/[name].mjs',
  },
});
`;

const HOOKS = `// This file is yours: a rebuild keeps it. The server loads it at its first call, with no build.

/**
 * Runs before each request to the API's origin, with the credentials in place. Change \`request\` to
 * sign it, and pass whatever must stay out of results and logs to \`keepSecret\`. For example:
 *
 *     const hmac = createHmac('sha256', process.env.SIGNING_KEY).update(request.body ?? '');
 *     request.headers['x-signature'] = hmac.digest('hex');
 *
 * @type {import('./src/runtime/types.ts').Hooks['signRequest']}
 */
export const signRequest = undefined;
`;

const OVERLAY = `# This file is yours: a rebuild keeps it, and applies it.
#
# tools:
#   list_orders:                # a tool's name, an operationId or "GET /orders"; * matches any text
#     name: find_orders
#     description: Find orders by customer or status.
#     pin: true                 # a tool of its own, even in a large API
#     fixed: { region: eu }     # always sent, and not shown to the model
#   'DELETE *':
#     hide: true
#   POST /orders/search:
#     access: read              # it changes nothing
#
# tasks:
#   latest_order:
#     description: Get a customer's latest order.
#     arguments:
#       email: { type: string, required: true }
#     steps:
#       - id: found
#         call: list_customers
#         with: { email: '{{args.email}}' }
#       - id: orders
#         call: find_orders
#         with: { customer: '{{steps.found.data.0.id}}', limit: 1 }
`;

export function setupFiles(catalog: Catalog, overlay = OVERLAY): [string, string][] {
  return [
    ['package.json', packageFile(catalog)],
    ['tsconfig.json', jsonFile(TSCONFIG)],
    ['rolldown.config.mjs', BUNDLER],
    ['.gitignore', 'node_modules/\ndist/\n.env\n*.bak\n'],
    ['hooks.mjs', HOOKS],
    ['overlay.yaml', overlay],
  ];
}
