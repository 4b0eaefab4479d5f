import { defineConfig } from 'rolldown';

const shared = {
  platform: 'node' as const,
  external: ['electron', 'bufferutil', 'utf-8-validate'],
  // The oldest Electron that we run on is 33.
  transform: { target: ['node20', 'chrome130'] },
};

export default defineConfig([
  { ...shared, input: 'src/main/main.ts', output: { file: 'dist/main/main.js', format: 'esm' } },
  // A sandboxed preload cannot be an ES module.
  {
    ...shared,
    input: 'src/preload/preload.ts',
    output: { file: 'dist/preload/preload.cjs', format: 'cjs' },
  },
]);
