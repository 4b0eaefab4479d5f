import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { productRoot } from '../../../base/product.ts';
import type { Run } from '../built-in.ts';
import type { Answer, Readers } from './jobs.ts';

const MAX_SECONDS = 60;
const MAX_HEAP_MB = 1024;

type Read<Kind extends keyof Readers> = Awaited<ReturnType<Readers[Kind]>>;

/** In a process of its own, so that a hostile file holds up no chat, and its memory is given back. */
export async function readApart<Kind extends keyof Readers>(
  kind: Kind,
  job: Parameters<Readers[Kind]>[0],
  { children, signal }: Run,
): Promise<Read<Kind>> {
  const cwd = productRoot();
  // Optimising a large grammar takes longer than any parse, and holds up the exit.
  const flags = ['--no-warnings', '--liftoff-only', `--max-old-space-size=${MAX_HEAP_MB}`];
  const args = [...flags, join(cwd, 'dist', 'cli', 'reader.js')];
  const child = await children.start({ cmd: process.execPath, args, cwd, variables: {} }, signal);
  const timeout = AbortSignal.timeout(MAX_SECONDS * 1000);
  for (const each of [signal, timeout]) each.addEventListener('abort', child.end);
  try {
    child.process.stderr.resume();
    child.process.stdin.end(JSON.stringify({ kind, job }));
    const [output, { code }] = await Promise.all([text(child.process.stdout), child.exited]);
    if (timeout.aborted) throw new Error(`Reading it took over ${MAX_SECONDS} s.`);
    if (code !== 0) throw new Error(`It is damaged, or takes over ${MAX_HEAP_MB} MB to read.`);
    const answer = JSON.parse(output) as Answer<Read<Kind>>;
    if ('error' in answer) throw new Error(answer.error);
    return answer.value;
  } finally {
    for (const each of [signal, timeout]) each.removeEventListener('abort', child.end);
  }
}
