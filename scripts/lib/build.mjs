import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { announce, npmCommand, ROOT, runOnProductNode } from './run.mjs';

const STAMP = join(ROOT, 'dist', '.sources');
const OUTPUTS = {
  'build:backend': 'dist/cli/main.js',
  'build:runtime': 'dist/runtime/dist/runtime/main.mjs',
  'build:renderer': 'dist/renderer/index.html',
  'build:pages': 'dist/pages/review.html',
  'build:desktop': 'dist/main/main.js',
};

function describeSources() {
  const configs = readdirSync(ROOT).filter((name) => /\.(json|config\.ts)$/.test(name));
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => !/\.test\.tsx?$/.test(name))
    .map((name) => join('src', name));
  const hash = createHash('sha256');
  for (const name of [...configs, ...sources].sort()) {
    const stats = statSync(join(ROOT, name));
    if (stats.isFile()) hash.update(`${name} ${stats.size} ${stats.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

export function buildWhenStale() {
  const sources = describeSources();
  const isWhole = Object.values(OUTPUTS).every((path) => existsSync(join(ROOT, path)));
  if (isWhole && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources) return;
  announce('Building');
  rmSync(STAMP, { force: true });
  for (const script of Object.keys(OUTPUTS)) {
    // The bundlers list every chunk on stdout, and their faults on stderr.
    runOnProductNode(npmCommand('run', '--silent', script), {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
  writeFileSync(STAMP, sources);
}
