import { join } from 'node:path';
import { resolvePaths } from '../../backend/config/paths.ts';

export async function start(): Promise<void> {
  // Only what is loaded after this is cached.
  const { enableCompileCache } = process.getBuiltinModule('node:module');
  enableCompileCache(join(resolvePaths(process.env).cache, 'code'));
  await (await import('../program.ts')).runProgram(process.argv);
}
