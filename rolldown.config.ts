import { readFileSync } from 'node:fs';
import { defineConfig } from 'rolldown';
import { PARSER_FILES } from './src/backend/extensions/builtins/reader/grammars.ts';

const TEMPLATE_ENGINE = 'minijinja_js_bg.wasm';

// Dependencies are bundled too: a few files load much faster than thousands.
export default defineConfig({
  input: {
    main: 'src/cli/main.ts',
    generate: 'src/backend/factory/generating/process.ts',
    sandbox: 'src/backend/extensions/builtins/code-execution/process.ts',
    reader: 'src/backend/extensions/builtins/reader/process.ts',
    guard: 'src/backend/base/network/guard-process.ts',
    mock: 'src/backend/factory/qa/mock/process.ts',
  },
  platform: 'node',
  external: ['bufferutil', 'utf-8-validate'],
  // Its main file requires its parts in a way that a bundler cannot follow.
  resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
  transform: { target: 'node24' },
  plugins: [
    {
      name: 'grammars',
      buildStart() {
        const emit = (name: string, source: Uint8Array | string): unknown =>
          this.emitFile({ type: 'asset', fileName: `grammars/${name}`, source });
        for (const name of PARSER_FILES) {
          emit(name, readFileSync(`node_modules/@vscode/tree-sitter-wasm/wasm/${name}`));
        }
        emit('package.json', '{ "type": "commonjs" }');
      },
    },
    {
      name: 'template-engine',
      buildStart() {
        const source = readFileSync(`node_modules/minijinja-js/dist/bundler/${TEMPLATE_ENGINE}`);
        this.emitFile({ type: 'asset', fileName: `chunks/${TEMPLATE_ENGINE}`, source });
      },
    },
  ],
  output: {
    dir: 'dist/cli',
    format: 'esm',
    chunkFileNames: 'chunks/[name]-[hash].js',
    comments: { legal: true, annotation: false, jsdoc: false },
  },
});
