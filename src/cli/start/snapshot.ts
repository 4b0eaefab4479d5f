// Run by `node --build-snapshot`, in the build's folder. Node can then start with these modules
// loaded already, and so answers sooner. `bin/goosefactory` does without if there is none.
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { startupSnapshot } from 'node:v8';
import { compileFunction } from 'node:vm';
import type * as Warm from './warm.ts';

/** Node cannot save these, so each is loaded when one of its exports is first used. */
const UNSAVABLE = /^(node:)?(https?|sqlite)$/;

/** By its path within the build, since the folder may move before it runs. */
const loaded = new Map<string, { exports: unknown; path?: string; loaded: true }>();
let requireWhenRunning: ((name: string) => unknown) | undefined;

function builtIn(name: string): unknown {
  if (requireWhenRunning || !UNSAVABLE.test(name)) return process.getBuiltinModule(name);
  const real = (): object => {
    if (!requireWhenRunning) throw new Error(`${name} is used while a saved module loads.`);
    return process.getBuiltinModule(name) as object;
  };
  return new Proxy(
    {},
    { get: (_, key) => Reflect.get(real(), key), ownKeys: () => Reflect.ownKeys(real()) },
  );
}

function load(file: string): unknown {
  if (requireWhenRunning) return requireWhenRunning(`./${file}`);
  let module = loaded.get(file);
  if (!module) {
    loaded.set(file, (module = { exports: {}, loaded: true }));
    const require = (name: string): unknown =>
      name.startsWith('.') ? load(join(dirname(file), name)) : builtIn(name);
    const names = ['exports', 'require', 'module'];
    const run = compileFunction(readFileSync(file, 'utf8'), names, { filename: file });
    run(module.exports, require, module);
  }
  return module.exports;
}

/** Hands the saved modules to Node's own loader, which loads the rest. */
function adopt(main: string): void {
  const require = process.getBuiltinModule('node:module').createRequire(main);
  for (const [file, module] of loaded) {
    const path = join(dirname(main), file);
    require.cache[path] = Object.assign(module, { path: dirname(path) }) as NodeJS.Module;
  }
  requireWhenRunning = require;
}

const { env } = process;
process.env = new Proxy(env, {
  get(_, name) {
    if (!/^(GOOSE|HOME$|PATH$|SHELL$|XDG_)/.test(String(name))) return undefined;
    throw new Error(`${String(name)} is read while a saved module loads.`);
  },
});
const warm = load('warm.js') as typeof Warm;
void warm.warmUp();
// Node loads these on first use.
void [ReadableStream, TransformStream, TextDecoderStream, AbortSignal, performance];
startupSnapshot.setDeserializeMainFunction(() => {
  process.env = env;
  adopt(realpathSync(process.argv[1] ?? ''));
  void warm.start();
});
