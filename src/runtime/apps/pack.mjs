// Bundles ./browser into ./packed.ts, so that the server needs no files beside it.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const STYLES = ['browser/kit/base.css', 'browser/kit/parts.css', 'browser/views/views.css'];

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export async function packedSource() {
  const { output } = await build({
    input: pathOf('browser/main.ts'),
    platform: 'browser',
    write: false,
    output: { format: 'iife', minify: true },
  });
  const style = STYLES.map((name) => readFileSync(pathOf(name), 'utf8'))
    .join('')
    .replace(/\/\*.*?\*\/|\r?\n\s*/gs, ' ')
    .replace(/\s*([{};])\s*/g, '$1');
  return [
    '// Made from ./browser by pack.mjs. Edit the source there.',
    `export const SCRIPT: string = ${JSON.stringify(output[0].code)};`,
    `export const STYLE: string = ${JSON.stringify(style.trim())};`,
    '',
  ].join('\n');
}

if (process.argv[1]?.endsWith('pack.mjs')) writeFileSync(pathOf('packed.ts'), await packedSource());
