// Checks what was generated against the runtime's types. That needs a compiler and no package.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { TestCheck } from '../../../contracts/evidence.ts';
import { installedFile, productRoot } from '../../base/product.ts';
import { describeExit } from '../../extensions/process/children.ts';
import type { Bench } from './bench.ts';
import { startChild } from './child.ts';
import { CannotRun, checked } from './report.ts';

const TIME_LIMIT_MS = 5 * 60_000;
const MAX_ERRORS = 20;
const CONFIG_FILE = 'tsconfig.generated.json';
const GLOBALS_FILE = 'node-globals.d.ts';
/** All that the runtime's types take from Node's, which are slow to load and may be absent. */
const GLOBALS = 'interface URL {}\ninterface Buffer {}\n';
const CONFIG = {
  extends: './tsconfig.json',
  compilerOptions: { types: [], lib: ['es2015'], noEmit: true, pretty: false },
  include: ['src', GLOBALS_FILE],
  // These need the project's packages, and are the same in every project.
  exclude: ['src/runtime', 'src/server.ts'],
};

async function findCompiler(bench: Bench): Promise<string[]> {
  const script = installedFile('typescript', 'lib', 'tsc.js');
  if (script) return [process.execPath, script];
  const installed = await bench.children.searchPath.find('tsc', productRoot());
  if (installed) return [installed];
  throw new CannotRun('No TypeScript compiler was found. Put tsc on the PATH to check types.');
}

export async function typeChecks(bench: Bench, cwd: string): Promise<TestCheck[]> {
  const [cmd = '', ...args] = await findCompiler(bench);
  await writeFile(join(cwd, CONFIG_FILE), JSON.stringify(CONFIG));
  await writeFile(join(cwd, GLOBALS_FILE), GLOBALS);
  const signal = AbortSignal.any([bench.signal, AbortSignal.timeout(TIME_LIMIT_MS)]);
  const command = { cmd, args: [...args, '-p', CONFIG_FILE], cwd, variables: {} };
  await using child = await startChild({ ...bench, signal }, command);
  child.process.stderr.resume();
  const [output, exit] = await Promise.all([text(child.process.stdout), child.exited]);
  if (exit.code === 0) return [checked('The generated TypeScript compiles', false)];
  const errors = [...output.matchAll(/^(src.+?)\((\d+),\d+\): error (.*)/gm)];
  // An old compiler refuses the options, which says nothing of the build.
  if (errors.length === 0 || /error TS(5023|6046)/.test(output))
    throw new CannotRun(`The compiler ${describeExit(exit)}. ${output}`);
  return errors
    .slice(0, MAX_ERRORS)
    .map(([, file, line, message]) => checked(`${file}:${line}`, message));
}
