import * as z from 'zod';
import { guardCommand } from '../../project/command-guard.ts';
import { defineTool, textResult } from '../built-in.ts';
import { inShell, runProgram } from './commands.ts';

const MAX_WAIT_SECONDS = 600;

export const shell = defineTool(
  z.object({
    command: z.string().min(1),
    timeout_secs: z.number().min(0).optional().describe('When to end it. 300 by default.'),
    background: z.boolean().optional().describe('For a server or long work: gives a job at once.'),
  }),
  {
    name: 'shell',
    title: 'Run a shell command',
    description:
      `Runs a ${process.platform === 'win32' ? 'PowerShell' : 'bash'} command in the working ` +
      'folder, and gives its output. Each call is a new shell with no input.',
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
    preview: async ({ command }) => ({ type: 'command', command }),
    async run({ command, timeout_secs, background }, run) {
      await guardCommand(command, run);
      if (background) return textResult(await (await import('./jobs.ts')).startJob(command, run));
      return runProgram(await inShell(command, run), run, timeout_secs);
    },
  },
);

export const shellOutput = defineTool(
  z.object({
    job: z.number().optional(),
    wait_secs: z.number().min(0).optional().describe('How long to wait for its end.'),
  }),
  {
    name: 'shell_output',
    title: 'Check on a background command',
    description: "Gives a job's new output, or lists the jobs.",
    annotations: { readOnlyHint: true, openWorldHint: false },
    async run({ job, wait_secs = 0 }, run) {
      const { listJobs, readJob } = await import('./jobs.ts');
      if (job === undefined) return textResult(listJobs(run));
      return textResult(await readJob(job, Math.min(wait_secs, MAX_WAIT_SECONDS), run));
    },
  },
);

export const shellStop = defineTool(z.object({ job: z.number() }), {
  name: 'shell_stop',
  title: 'Stop a background command',
  description: 'Ends a job, with all that it started.',
  annotations: { readOnlyHint: false, idempotentHint: true, openWorldHint: false },
  run: async ({ job }, run) => textResult(await (await import('./jobs.ts')).stopJob(job, run)),
});
