import { join } from 'node:path';
import { resolvePaths } from '../../backend/config/paths.ts';

const LONG_RUN_MS = 5000;

/** Left alone, V8 lets a busy process grow to many times what it holds. */
function keepHeapSmall(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--heap-growing-percent=50');
  setFlagsFromString('--semi-space-growth-factor=1');
}

export async function start(): Promise<void> {
  // Not at once, since code that was cached under other flags is compiled anew.
  setTimeout(keepHeapSmall, LONG_RUN_MS).unref();
  // Only what is loaded after this is cached.
  const { enableCompileCache } = process.getBuiltinModule('node:module');
  enableCompileCache(join(resolvePaths(process.env).cache, 'code'));
  await (await import('../program.ts')).runProgram(process.argv);
}
