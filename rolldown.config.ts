import { spawnSync } from 'node:child_process';
import { readFileSync, renameSync } from 'node:fs';
import { defineConfig } from 'rolldown';
import type { Plugin } from 'rolldown';
import { PARSER_FILES } from './src/backend/extensions/builtins/reader/grammars.ts';

const FOLDER = 'dist/cli';
const TEMPLATE_ENGINE = 'minijinja_js_bg.wasm';

const assets: Plugin = {
  name: 'assets',
  buildStart() {
    const emit = (fileName: string, source: Uint8Array | string): unknown =>
      this.emitFile({ type: 'asset', fileName, source });
    const installed = (path: string): Uint8Array => readFileSync(`node_modules/${path}`);
    emit('package.json', '{ "type": "commonjs" }\n');
    emit(`chunks/${TEMPLATE_ENGINE}`, installed(`minijinja-js/dist/bundler/${TEMPLATE_ENGINE}`));
    for (const name of PARSER_FILES) {
      emit(`grammars/${name}`, installed(`@vscode/tree-sitter-wasm/wasm/${name}`));
    }
  },
};

/** The model SDK uses `Headers` as a map. Its first use loads Node's whole `fetch`, for 25 ms. */
const withoutFetchClasses: Plugin = {
  name: 'without-fetch-classes',
  transform: {
    filter: { id: /@ai-sdk.provider-utils.dist.index\.js$/ },
    handler: (code) =>
      code
        .replace('headers instanceof Headers', 'headers[Symbol.toStringTag] === "Headers"')
        .replace(
          'new Headers(normalizeHeaders(headers))',
          'new Map(Object.entries(normalizeHeaders(headers)))',
        ),
  },
};

const startUpSnapshot: Plugin = {
  name: 'start-up-snapshot',
  writeBundle() {
    const args = [
      '--no-warnings',
      '--snapshot-blob=partial.blob',
      '--build-snapshot',
      'snapshot.js',
    ];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: FOLDER, env: {} });
    if (status === 0) renameSync(`${FOLDER}/partial.blob`, `${FOLDER}/start.blob`);
    else this.warn(`No start-up snapshot was made, so commands will start slower. ${stderr}`);
  },
};

// Dependencies are bundled too: a few files load much faster than thousands.
export default defineConfig([
  {
    input: {
      main: 'src/cli/main.ts',
      warm: 'src/cli/start/warm.ts',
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
    transform: {
      target: 'node24',
      define: {
        // `__dirname` would keep the folder that the snapshot was made in.
        'import.meta.dirname': 'module.path',
        // The PDF reader tries it, for fonts that reading text does not need.
        'import.meta.resolve': 'undefined',
        // The ACP SDK then waits with `setImmediate`. A channel's first message loads `fetch` too.
        MessageChannel: 'undefined',
      },
    },
    preserveEntrySignatures: 'strict',
    plugins: [assets, withoutFetchClasses],
    output: {
      dir: FOLDER,
      cleanDir: true,
      // A snapshot cannot hold ES modules.
      format: 'cjs',
      dynamicImportInCjs: false,
      chunkFileNames: 'chunks/[name]-[hash].js',
      // One character past Latin-1 doubles the memory that a file's text takes.
      minify: {
        compress: false,
        mangle: false,
        codegen: { removeWhitespace: false, asciiOnly: true },
      },
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  },
  {
    input: 'src/cli/start/snapshot.ts',
    platform: 'node',
    plugins: [startUpSnapshot],
    output: { dir: FOLDER, format: 'cjs' },
  },
]);
