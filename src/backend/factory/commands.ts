import { createInterface } from 'node:readline';
import { describeExit } from '../extensions/process/children.ts';
import type { Children } from '../extensions/process/children.ts';
import { AppError } from '../base/errors.ts';

const TIME_LIMIT_MS = 30 * 60_000;

interface CommandRun {
  cwd: string;
  variables: Record<string, string>;
  signal: AbortSignal;
  log(text: string): void;
}

/** Runs a command line from a pipeline's config in a shell. Our values reach it only as variables. */
export async function runConfigured(
  children: Children,
  line: string,
  run: CommandRun,
): Promise<void> {
  const [cmd, flag] = process.platform === 'win32' ? ['powershell', '-Command'] : ['/bin/sh', '-c'];
  const signal = AbortSignal.any([run.signal, AbortSignal.timeout(TIME_LIMIT_MS)]);
  const child = await children.start(
    { cmd, args: [flag, line], cwd: run.cwd, variables: run.variables },
    signal,
  );
  child.process.stdin.end();
  let last = '';
  for (const stream of [child.process.stdout, child.process.stderr]) {
    createInterface(stream).on('line', (text) => text.trim() && run.log((last = text)));
  }
  signal.addEventListener('abort', child.end);
  const exit = await child.exited;
  signal.removeEventListener('abort', child.end);
  run.signal.throwIfAborted();
  if (exit.code !== 0)
    throw new AppError('SERVICE_UNAVAILABLE', `The command ${describeExit(exit)}. ${last}`.trim());
}
