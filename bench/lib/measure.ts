import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function meanMilliseconds(count, work) {
  const total = await millisecondsOf(async () => {
    for (let at = 0; at < count; at++) await work();
  });
  return total / count;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

const about = (pid, name) => readFileSync(`/proc/${pid}/${name}`, 'utf8');

/** A process and all below it. `leftOut` matches command lines. */
function sumOverTree(pid, figureOf, leftOut?) {
  if (leftOut?.test(about(pid, 'cmdline'))) return 0;
  return readdirSync(`/proc/${pid}/task`)
    .flatMap((thread) => about(pid, `task/${thread}/children`).match(/\d+/g) ?? [])
    .reduce((sum, child) => sum + sumOverTree(child, figureOf, leftOut), figureOf(pid));
}

const megabytes = (field) => (pid) =>
  Number(new RegExp(`${field}:\\s*(\\d+)`).exec(about(pid, 'status'))?.[1] ?? 0) / 1024;

export const peakMegabytes = (pid, leftOut) => sumOverTree(pid, megabytes('VmHWM'), leftOut);
export const residentMegabytes = megabytes('VmRSS');

export function processorSeconds(pid) {
  return sumOverTree(pid, (each) => {
    const [user, system] = about(each, 'stat').split(') ').at(-1).split(' ').slice(11).map(Number);
    return (user + system) / 100;
  });
}

export function printTable(heading, rows) {
  console.log(`\n${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
  for (const cells of [heading, heading.map(() => '---'), ...rows]) {
    console.log(`| ${cells.join(' | ')} |`);
  }
}
