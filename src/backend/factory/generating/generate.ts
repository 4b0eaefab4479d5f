import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { AppError } from '../../base/errors.ts';
import { productRoot } from '../../base/product.ts';
import type { Config } from '../../config/config.ts';
import { guardOf } from '../../config/user-urls.ts';
import { describeExit } from '../../extensions/process/children.ts';
import type { Children } from '../../extensions/process/children.ts';
import { OutputTail } from '../../extensions/process/output-tail.ts';
import type { GeneratedProject, GeneratorAnswer, GeneratorJob } from './job.ts';

const TIME_LIMIT_MS = 10 * 60_000;

/** The description or the overlay is at fault, and the message says how. */
export class Refused extends AppError {
  constructor(message: string) {
    super('BAD_REQUEST', message);
  }
}

export async function runGenerator(
  { children, config }: { children: Children; config: Config },
  job: GeneratorJob,
  given: AbortSignal,
): Promise<GeneratedProject> {
  const cwd = productRoot();
  const signal = AbortSignal.any([given, AbortSignal.timeout(TIME_LIMIT_MS)]);
  const args = [join(cwd, 'dist', 'cli', 'generate.js')];
  const child = await children.start({ cmd: process.execPath, args, cwd, variables: {} }, signal);
  const said = new OutputTail();
  child.process.stderr.setEncoding('utf8').on('data', (more: string) => said.append(more));
  child.process.stdin.end(JSON.stringify({ ...job, guard: guardOf(config) }));
  signal.addEventListener('abort', child.end);
  const [output, exit] = await Promise.all([text(child.process.stdout), child.exited]);
  signal.removeEventListener('abort', child.end);
  given.throwIfAborted();
  if (exit.code !== 0)
    throw new AppError(
      'INTERNAL_ERROR',
      `The generator ${describeExit(exit)}. ${said.lastWords()}`,
    );
  const answer = JSON.parse(output) as GeneratorAnswer;
  if ('refusal' in answer) throw new Refused(answer.refusal);
  return answer.project;
}
