import { createInterface } from 'node:readline';
import { AppError } from '../../base/errors.ts';
import { describeExit } from '../../extensions/process/children.ts';
import type { Child, Children } from '../../extensions/process/children.ts';
import { OutputTail } from '../../extensions/process/output-tail.ts';

const START_WITHIN_MS = 60_000;

export interface Launch {
  args: string[];
  cwd: string;
  variables: Record<string, string>;
  onLine?(line: string): void;
}

export interface Listening {
  child: Child;
  /** Such as `http://127.0.0.1:4010`. */
  origin: string;
}

/** Runs a script on our Node, and waits for it to print the loopback address that it listens on. */
export async function startListening(
  children: Children,
  { onLine, ...command }: Launch,
): Promise<Listening> {
  const patience = AbortSignal.timeout(START_WITHIN_MS);
  const child = await children.start({ cmd: process.execPath, ...command }, patience);
  const said = new OutputTail();
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  for (const stream of [child.process.stdout, child.process.stderr]) {
    createInterface(stream).on('line', (line) => {
      said.append(`${line}\n`);
      onLine?.(line);
      const origin = /(?:"event":"listening".*|is at )(http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (origin) resolve(origin);
    });
  }
  const failure = (what: string): AppError =>
    new AppError('SERVICE_UNAVAILABLE', `The server ${what}. ${said.lastWords()}`.trim());
  void child.exited.then((exit) => reject(failure(describeExit(exit))));
  patience.addEventListener('abort', () => reject(failure('did not start within a minute')));
  try {
    return { child, origin: await promise };
  } catch (error) {
    child.end();
    throw error;
  }
}
