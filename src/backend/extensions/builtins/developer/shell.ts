import type { Socket } from 'node:net';
import * as z from 'zod';
import { redact } from '../../../base/redaction.ts';
import { describeExit } from '../../process/children.ts';
import type { Command } from '../../process/children.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { Run } from '../built-in.ts';
import { Transcript } from './transcript.ts';

const MAX_TIMEOUT_SECONDS = 86_400;
const ON_WINDOWS = process.platform === 'win32';
/** Nobody is there to page, to type a password or to close an editor. */
const UNATTENDED = {
  PAGER: 'cat',
  GIT_PAGER: 'cat',
  GIT_TERMINAL_PROMPT: '0',
  GIT_EDITOR: 'false',
};

/** Models write for bash, whatever the person's own shell is. */
async function commandFor(line: string, { children, cwd, variables }: Run): Promise<Command> {
  const common = { cwd, variables: { ...UNATTENDED, ...variables } };
  if (ON_WINDOWS) {
    const script = `[Console]::OutputEncoding = [Text.Encoding]::UTF8; ${line}`;
    const args = ['-NoProfile', '-NonInteractive', '-Command', script];
    return { ...common, cmd: 'powershell', args };
  }
  const cmd = (await children.searchPath.find('bash', cwd)) ?? '/bin/sh';
  // One pipe for both streams keeps their order. Node's pipes are sockets, and given one as its
  // input, bash takes itself for a remote login and reads .bashrc.
  const script = 'exec "$0" -c -- "$1" 2>&1 </dev/null';
  return { ...common, cmd: '/bin/sh', args: ['-c', script, cmd, line] };
}

export const shell = defineTool(
  z.object({
    command: z.string().min(1),
    timeout_secs: z.number().min(0).optional().describe('When to end it. 300 by default.'),
  }),
  {
    name: 'shell',
    title: 'Run a shell command',
    description:
      `Runs a ${ON_WINDOWS ? 'PowerShell' : 'bash'} command in the working folder, and gives its ` +
      'output. Each call is a new shell with no input. Put a server in the background, with its ' +
      'output sent to a file.',
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
    preview: async ({ command }) => ({ type: 'command', command }),
    async run({ command, timeout_secs }, run) {
      const seconds = Math.min(timeout_secs || run.timeout, MAX_TIMEOUT_SECONDS);
      const child = await run.children.start(await commandFor(command, run), run.signal);
      const { stdin, stdout, stderr } = child.process;
      const transcript = new Transcript((text) => run.print(redact(text)));
      stdin.end();
      for (const stream of [stdout, stderr]) {
        stream.setEncoding('utf8').on('data', (text: string) => transcript.add(text));
      }
      let timedOut = false;
      const timer = setTimeout(() => {
        timedOut = true;
        child.end();
      }, seconds * 1000);
      if (run.signal.aborted) child.end();
      run.signal.addEventListener('abort', child.end);
      const exit = await child.exited;
      clearTimeout(timer);
      run.signal.removeEventListener('abort', child.end);
      // What it left in the background may go on writing, and must not keep us running.
      for (const stream of [stdout, stderr]) (stream as Socket).unref();

      const output = redact(transcript.close()).trimEnd();
      if (exit.code === 0 && !timedOut) return textResult(output || '[No output.]');
      const ending = timedOut ? `timed out after ${seconds} s, and was ended` : describeExit(exit);
      return textResult(`${output && `${output}\n\n`}[The command ${ending}.]`, true);
    },
  },
);
