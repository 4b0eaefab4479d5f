import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { defineConfig, type Plugin } from 'rolldown';

const SOURCE = 'src/runtime';

const copySource: Plugin = {
  name: 'copy-source',
  generateBundle() {
    for (const name of readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })) {
      const path = join(SOURCE, name);
      if (!statSync(path).isFile() || name.endsWith('.test.ts')) continue;
      const source = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
      this.emitFile({ type: 'asset', fileName: path.replaceAll(sep, '/'), source });
    }
  },
};

// What every generated project holds, laid out as it is there: so `build` has nothing to compile.
export default defineConfig({
  input: { main: `${SOURCE}/main.ts` },
  platform: 'node',
  transform: { target: 'node20' },
  plugins: [copySource],
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist/runtime',
    cleanDir: true,
    format: 'esm',
    minify: true,
    entryFileNames: 'dist/runtime/[name].mjs',
    chunkFileNames: 'dist/runtime/[name].mjs',
    comments: { legal: true, annotation: false, jsdoc: false },
  },
});
