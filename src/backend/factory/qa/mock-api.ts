// The backend's side of the mock's process.
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { productRoot } from '../../base/product.ts';
import { describeExit } from '../../extensions/process/children.ts';
import { OutputTail } from '../../extensions/process/output-tail.ts';
import type { Bench } from './bench.ts';
import { startChild } from './child.ts';
import type { MockMethods } from './mock/contract.ts';
import { CannotRun } from './report.ts';

const ANSWER_WITHIN_MS = 5 * 60_000;

export type MockApi = MockMethods & AsyncDisposable;

/** Takes one question at a time. */
export async function startMock(bench: Bench): Promise<MockApi> {
  const cwd = productRoot();
  const args = [join(cwd, 'dist', 'cli', 'mock.js')];
  const child = await startChild(bench, { cmd: process.execPath, args, cwd, variables: {} });
  const said = new OutputTail();
  child.process.stderr.setEncoding('utf8').on('data', (more: string) => said.append(more));
  const lines = createInterface(child.process.stdout)[Symbol.asyncIterator]();
  const ask = (method: keyof MockMethods) => async (input: unknown) => {
    const timer = setTimeout(child.end, ANSWER_WITHIN_MS);
    child.process.stdin.write(`${JSON.stringify([method, input])}\n`);
    const { value, done } = await lines.next().finally(() => clearTimeout(timer));
    if (!done) return JSON.parse(value);
    throw new CannotRun(`The mock ${describeExit(await child.exited)}. ${said.lastWords()}`);
  };
  return {
    open: ask('open'),
    expect: ask('expect'),
    seen: ask('seen'),
    [Symbol.asyncDispose]: child[Symbol.asyncDispose],
  };
}
