// MiniJinja itself, as WebAssembly: it can reach nothing but the filters that it is given.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import type { Environment } from 'minijinja-js';
// @ts-expect-error The package has types only for the entry that loads the module by itself.
import * as bindings from 'minijinja-js/dist/bundler/minijinja_js_bg.js';
import { hasCode } from '../../../base/errors.ts';

const FILE = 'minijinja_js_bg.wasm';
const FUEL = 1_000_000;
const MAX_SECONDS = 5;
/** 128 MB, as the LEB128 of its number of pages. */
const MAX_PAGES = [0x80, 0x10];
const MEMORY_SECTION = 5;
const HEADER_LENGTH = 8;

/** The backend's types leave out the browser's globals, this one among them. */
const { WebAssembly } = globalThis as unknown as {
  WebAssembly: {
    Module: new (bytes: Uint8Array) => object;
    Instance: new (
      module: object,
      imports: object,
    ) => { exports: { memory: { grow(pages: number): void } } };
    RuntimeError: ErrorConstructor;
  };
};

let compiled: object | undefined;

/** The module states no upper limit for its memory, and one filter can ask for gigabytes. */
function withMemoryLimit(bytes: Buffer): Buffer {
  for (let start = HEADER_LENGTH; start < bytes.length;) {
    let [body, size] = [start + 1, 0];
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = bytes.readUint8(body++);
      size |= (byte & 0x7f) << shift;
    }
    if (bytes[start] === MEMORY_SECTION) {
      // One memory, with a maximum, and its own minimum.
      const limits = [1, 1, ...bytes.subarray(body + 2, body + size), ...MAX_PAGES];
      const section = Buffer.from([MEMORY_SECTION, limits.length, ...limits]);
      return Buffer.concat([bytes.subarray(0, start), section, bytes.subarray(body + size)]);
    }
    start = body + size;
  }
  throw new Error(`${FILE} has no memory.`);
}

function compile(): object {
  const bundled = join(import.meta.dirname, FILE);
  const path = existsSync(bundled)
    ? bundled
    : createRequire(import.meta.url).resolve(`minijinja-js/dist/bundler/${FILE}`);
  return new WebAssembly.Module(withMemoryLimit(readFileSync(path)));
}

/** Each use gets a new instance, since one that was cut off cannot be used again. */
export function withEngine<Result>(work: (engine: Environment) => Result): Result {
  compiled ??= compile();
  const { exports } = new WebAssembly.Instance(compiled, { './minijinja_js_bg.js': bindings });
  bindings.__wbg_set_wasm(exports);
  const engine = new bindings.Environment() as Environment;
  engine.fuel = FUEL;
  engine.debug = false;
  try {
    return runInNewContext('run()', { run: () => work(engine) }, { timeout: MAX_SECONDS * 1000 });
  } catch (cause) {
    if (hasCode(cause, 'ERR_SCRIPT_EXECUTION_TIMEOUT') || /timed out/.test(String(cause))) {
      throw new Error(`it takes more than ${MAX_SECONDS} seconds to render`, { cause });
    }
    if (!(cause instanceof WebAssembly.RuntimeError || cause instanceof RangeError)) throw cause;
    throw new Error('it needs too much memory to render', { cause });
  } finally {
    try {
      engine.free();
    } catch {
      // It was cut off, and goes with its instance.
    }
    // This makes the bindings drop their views of this instance's memory.
    exports.memory.grow(0);
  }
}
