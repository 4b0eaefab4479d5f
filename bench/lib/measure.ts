import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** The peak resident memory of a process and all below it. `leftOut` matches command lines. */
export function peakMegabytes(pid, leftOut) {
  const read = (name) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
  if (leftOut?.test(read('cmdline'))) return 0;
  const own = Number(/VmHWM:\s*(\d+)/.exec(read('status'))?.[1] ?? 0) / 1024;
  return readdirSync(`/proc/${pid}/task`)
    .flatMap((thread) => read(`task/${thread}/children`).match(/\d+/g) ?? [])
    .reduce((sum, child) => sum + peakMegabytes(child, leftOut), own);
}

export function printTable(heading, rows) {
  console.log(`\n${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
  for (const cells of [heading, heading.map(() => '---'), ...rows]) {
    console.log(`| ${cells.join(' | ')} |`);
  }
}
