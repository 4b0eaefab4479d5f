// Commands that run on in the background, until they are stopped or their chat is deleted.
import { setTimeout as pause } from 'node:timers/promises';
import { redact } from '../../../base/redaction.ts';
import { oneLine, shorten } from '../../../base/text.ts';
import { describeExit } from '../../process/children.ts';
import type { Child, Exit } from '../../process/children.ts';
import type { Run } from '../built-in.ts';
import { PerChat } from '../per-chat.ts';
import { inShell, letGo, startProgram } from './commands.ts';
import { Transcript } from './transcript.ts';

const MAX_RUNNING = 10;
const MAX_KEPT = 30;
const STOP_WITHIN_MS = 5000;

interface Job {
  id: number;
  command: string;
  child: Child;
  /** What the model has not read yet. */
  output: { unread: Transcript };
  exit?: Exit;
}

/** Numbers differ after a restart, so that an old one is not taken for a new job's. */
let lastId = (process.pid % 1000) * 100;

const jobsByChat = new PerChat(
  () => new Map<number, Job>(),
  (jobs) => jobs.forEach(({ child }) => child.end()),
);

function stateOf({ id, exit }: Job): string {
  return `Job ${id} ${exit ? describeExit(exit) : 'is running'}`;
}

function jobOf(id: number, run: Run): Job {
  const job = jobsByChat.of(run).get(id);
  if (job) return job;
  throw new Error(`This chat has no job ${id}. Jobs end when GooseFactory does.`);
}

async function waitFor({ child }: Job, ms: number, signal: AbortSignal): Promise<void> {
  const over = new AbortController();
  const waited = pause(ms, undefined, { signal: AbortSignal.any([signal, over.signal]) });
  await Promise.race([child.exited, waited]).finally(() => over.abort());
}

function report(job: Job): string {
  const text = redact(job.output.unread.close()).trimEnd();
  job.output.unread = new Transcript();
  return `${text || '[No new output.]'}\n\n[${stateOf(job)}.]`;
}

export async function startJob(command: string, run: Run): Promise<string> {
  const jobs = jobsByChat.of(run);
  if ([...jobs.values()].filter(({ exit }) => !exit).length >= MAX_RUNNING) {
    throw new Error(`A chat may have ${MAX_RUNNING} jobs running. Stop one with shell_stop.`);
  }
  const oldest = jobs.size >= MAX_KEPT && [...jobs.values()].find(({ exit }) => exit);
  if (oldest) jobs.delete(oldest.id);
  const output = { unread: new Transcript() };
  const child = await startProgram(await inShell(command, run), run, (text) =>
    output.unread.add(text),
  );
  letGo(child);
  const job: Job = { id: ++lastId, command, child, output };
  void child.exited.then((exit) => (job.exit = exit));
  jobs.set(job.id, job);
  return `[Job ${job.id} has started. Read what it prints with shell_output.]`;
}

export async function readJob(id: number, waitSeconds: number, run: Run): Promise<string> {
  const job = jobOf(id, run);
  await waitFor(job, waitSeconds * 1000, run.signal);
  return report(job);
}

export async function stopJob(id: number, run: Run): Promise<string> {
  const job = jobOf(id, run);
  job.child.end();
  await waitFor(job, STOP_WITHIN_MS, run.signal);
  return report(job);
}

export function listJobs(run: Run): string {
  const lines = Array.from(
    jobsByChat.of(run).values(),
    (job) => `${stateOf(job)}: ${shorten(oneLine(job.command), 200)}`,
  );
  return lines.join('\n') || '[This chat has no jobs.]';
}
