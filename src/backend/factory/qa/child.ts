import type { Child, Command } from '../../extensions/process/children.ts';
import type { Bench } from './bench.ts';

/** A process that ends when the tests are stopped, and is gone once it has been disposed of. */
export async function startChild(
  { children, signal }: Bench,
  command: Command,
): Promise<Child & AsyncDisposable> {
  const child = await children.start(command, signal);
  signal.addEventListener('abort', child.end);
  if (signal.aborted) child.end();
  return {
    ...child,
    async [Symbol.asyncDispose]() {
      signal.removeEventListener('abort', child.end);
      child.end();
      await child.exited;
    },
  };
}
