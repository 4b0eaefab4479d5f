// Runs a command to its end, showing its output as it comes.
import type { Socket } from 'node:net';
import type { ToolResult } from '../../../../contracts/tool.ts';
import { redact } from '../../../base/redaction.ts';
import { describeExit } from '../../process/children.ts';
import type { Child, Command } from '../../process/children.ts';
import { textResult } from '../built-in.ts';
import type { Run } from '../built-in.ts';
import { Transcript } from './transcript.ts';

const MAX_TIMEOUT_SECONDS = 86_400;
/** Nobody is there to page, to type a password or to close an editor. */
const UNATTENDED = {
  PAGER: 'cat',
  GIT_PAGER: 'cat',
  GIT_TERMINAL_PROMPT: '0',
  GIT_EDITOR: 'false',
};

export type Program = Pick<Command, 'cmd' | 'args'>;

/** Models write for bash, whatever the person's own shell is. */
export async function inShell(line: string, { children, cwd }: Run): Promise<Program> {
  if (process.platform === 'win32') {
    const script = `[Console]::OutputEncoding = [Text.Encoding]::UTF8; ${line}`;
    return { cmd: 'powershell', args: ['-NoProfile', '-NonInteractive', '-Command', script] };
  }
  const cmd = (await children.searchPath.find('bash', cwd)) ?? '/bin/sh';
  // One pipe for both streams keeps their order. Node's pipes are sockets, and given one as its
  // input, bash takes itself for a remote login and reads .bashrc.
  const script = 'exec "$0" -c -- "$1" 2>&1 </dev/null';
  return { cmd: '/bin/sh', args: ['-c', script, cmd, line] };
}

export async function startProgram(
  program: Program,
  { children, cwd, variables, signal }: Run,
  onOutput: (text: string) => void,
): Promise<Child> {
  const command = { ...program, cwd, variables: { ...UNATTENDED, ...variables } };
  const child = await children.start(command, signal);
  const { stdin, stdout, stderr } = child.process;
  stdin.end();
  for (const stream of [stdout, stderr]) stream.setEncoding('utf8').on('data', onOutput);
  return child;
}

/** It may go on writing, and must not keep us running. */
export function letGo({ process: child }: Child): void {
  child.unref();
  for (const stream of [child.stdout, child.stderr]) (stream as Socket).unref();
}

export async function runProgram(
  program: Program,
  run: Run,
  timeout?: number,
): Promise<ToolResult> {
  const seconds = Math.min(timeout || run.timeout, MAX_TIMEOUT_SECONDS);
  const transcript = new Transcript((text) => run.print(redact(text)));
  const child = await startProgram(program, run, (text) => transcript.add(text));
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
  letGo(child);

  const output = redact(transcript.close()).trimEnd();
  if (exit.code === 0 && !timedOut) return textResult(output || '[No output.]');
  const ending = timedOut ? `timed out after ${seconds} s, and was ended` : describeExit(exit);
  return textResult(`${output && `${output}\n\n`}[The command ${ending}.]`, true);
}
