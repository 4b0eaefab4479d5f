/** Each folder of the backend imports only those before it. */
const BACKEND_LAYERS = [
  'base',
  'config',
  'store',
  'identity',
  'decisions',
  'learning',
  'extensions',
  'agent',
  'factory',
  'acceptance',
  'channels',
  'api',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** Of our own code, `folder` may import only itself and the `allowed` folders. */
function confine(folder, allowed) {
  const name = `${folder.replace('/', '-')}-imports`;
  const pathNot = `^src/(${[folder, ...allowed].join('|')})/`;
  return forbid(name, { path: `^src/${folder}/` }, { path: '^src/', pathNot });
}

const backendRules = BACKEND_LAYERS.map((layer, index) => {
  const below = BACKEND_LAYERS.slice(0, index).map((each) => `backend/${each}`);
  const tools = layer === 'factory' ? ['generator', 'runtime'] : [];
  return confine(`backend/${layer}`, ['contracts', ...below, ...tools]);
});

export default {
  forbidden: [
    ...backendRules,
    ...['renderer', 'main', 'preload', 'modals'].map((shell) =>
      confine(shell, ['contracts', 'client']),
    ),
    confine('client', ['contracts']),
    confine('cli', ['contracts', 'backend', 'generator']),
    confine('generator', ['runtime', 'backend/base']),
    confine('runtime', []),
    forbid(
      'contracts-imports',
      { path: '^src/contracts/' },
      { pathNot: '^(src/contracts|node_modules/zod)/' },
    ),
    forbid(
      'no-node-in-a-page',
      { path: '^src/(renderer|modals|client)/' },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'electron-stays-in-its-shell',
      { pathNot: '^src/(main|preload)/' },
      { path: '^node_modules/electron/' },
    ),
    forbid('no-test-code-in-the-product', { path: '^src/' }, { path: '^(e2e|bench)/' }),
    forbid(
      'no-cycles',
      {},
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'dynamic-import'] } },
    ),
  ],
  options: {
    exclude: '\\.test\\.tsx?$',
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
