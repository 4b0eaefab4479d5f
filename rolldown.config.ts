import { defineConfig } from 'rolldown';

// Dependencies are bundled too: a few files load much faster than thousands.
export default defineConfig({
  input: {
    main: 'src/cli/main.ts',
    generate: 'src/backend/factory/generating/process.ts',
    mock: 'src/backend/factory/qa/mock/process.ts',
  },
  platform: 'node',
  external: ['bufferutil', 'utf-8-validate'],
  transform: { target: 'node24' },
  output: {
    dir: 'dist/cli',
    format: 'esm',
    chunkFileNames: 'chunks/[name]-[hash].js',
    comments: { legal: true, annotation: false, jsdoc: false },
  },
});
