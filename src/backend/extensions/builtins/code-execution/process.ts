// Runs a script in QuickJS, which has no files, network or processes: only what is handed to it here.
import { stripTypeScriptTypes } from 'node:module';
import { createInterface } from 'node:readline';
import variant from '@jitl/quickjs-singlefile-mjs-release-sync';
import { newQuickJSWASMModuleFromVariant, newVariant } from 'quickjs-emscripten-core';
import type { Report, Script } from './messages.ts';

// Node has it, and only the DOM's types say so.
declare const WebAssembly: { Memory: new (pages: { initial: number; maximum: number }) => never };

const MEMORY_BYTES = 64 * 1024 * 1024;
const STACK_BYTES = 256 * 1024;
const PAGE_BYTES = 65_536;
const MAX_PRINTED = 200_000;

/** Gives the script its globals, and us the functions that start it and answer its calls. */
const PRELUDE = `(send, functions) => {
  const waiting = new Map();
  let serial = 0;
  const report = (message) => send(JSON.stringify(message));
  const show = (value) =>
    typeof value === 'string' || value instanceof Error ? String(value) : JSON.stringify(value);
  const print = (...values) => report({ type: 'print', text: values.map(show).join(' ') });
  globalThis.console = { log: print, info: print, warn: print, error: print };
  for (const [toolId, namespace, name] of JSON.parse(functions)) {
    (globalThis[namespace] ??= {})[name] = (input = {}) =>
      new Promise((resolve, reject) => {
        waiting.set(++serial, { resolve, reject });
        report({ type: 'call', id: serial, toolId, input });
      });
  }
  globalThis.__settle = (json) => {
    const { id, value, error } = JSON.parse(json);
    if (error === undefined) waiting.get(id).resolve(value);
    else waiting.get(id).reject(new Error(error));
  };
  globalThis.__finish = (result) =>
    result.then(show).then(
      (text = '') => report({ type: 'done', text, isError: false }),
      (error) => report({ type: 'done', text: String(error), isError: true }),
    );
}`;

function tell(report: Report): void {
  process.stdout.write(`${JSON.stringify(report)}\n`);
}

/** A script may return its result, or define `run` as Goose's models do. */
function asProgram(code: string): string {
  const ending = `\n;if (typeof run === 'function') return run();\n`;
  const callsRun = /^(await |return (await )?)?run\(\)/m.test(code);
  return stripTypeScriptTypes(`__finish((async () => {${code}${callsRun ? '\n' : ending}})())`);
}

async function execute(lines: AsyncIterator<string>): Promise<void> {
  const { code, functions, timeLimitMs } = JSON.parse(
    (await lines.next()).value as string,
  ) as Script;
  // QuickJS's own limit counts badly under WebAssembly, so the memory itself is capped.
  const wasmMemory = new WebAssembly.Memory({ initial: 256, maximum: MEMORY_BYTES / PAGE_BYTES });
  const engine = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
  const runtime = engine.newRuntime({ maxStackSizeBytes: STACK_BYTES });
  const context = runtime.newContext();
  const state = { openCalls: 0, printed: 0, isDone: false, timeLeftMs: timeLimitMs };
  const send = context.newFunction('send', (json) => {
    const report = JSON.parse(context.getString(json)) as Report;
    if (report.type === 'call') state.openCalls += 1;
    if (report.type === 'done') state.isDone = true;
    if (report.type === 'print') state.printed += report.text.length + 1;
    if (report.type !== 'print' || state.printed <= MAX_PRINTED) tell(report);
  });
  const prelude = context.unwrapResult(context.evalCode(PRELUDE));
  context.callFunction(
    prelude,
    context.undefined,
    send,
    context.newString(JSON.stringify(functions)),
  );

  function advance(source: string): void {
    const deadline = Date.now() + state.timeLeftMs;
    const overdue = `The script ran for more than ${timeLimitMs / 1000} s.`;
    runtime.setInterruptHandler(() => {
      if (Date.now() <= deadline) return false;
      if (!state.isDone) tell({ type: 'done', text: overdue, isError: true });
      return (state.isDone = true);
    });
    context.unwrapResult(context.evalCode(source, 'script.js')).dispose();
    runtime.executePendingJobs().unwrap();
    state.timeLeftMs = deadline - Date.now();
  }

  advance(asProgram(code));
  while (!state.isDone) {
    if (state.openCalls === 0)
      throw new Error('The script waits for something that cannot happen.');
    const reply = await lines.next();
    if (reply.done) return;
    state.openCalls -= 1;
    advance(`__settle(${JSON.stringify(reply.value)})`);
  }
}

void execute(createInterface({ input: process.stdin })[Symbol.asyncIterator]()).catch(
  (error: unknown) => tell({ type: 'done', text: String(error), isError: true }),
);
