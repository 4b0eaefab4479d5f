import { enableCompileCache } from 'node:module';
import { join } from 'node:path';
import { resolvePaths } from '../backend/config/paths.ts';

// Only what is imported after this is cached.
enableCompileCache(join(resolvePaths(process.env).cache, 'code'));

const { runProgram } = await import('./program.ts');
await runProgram(process.argv);
