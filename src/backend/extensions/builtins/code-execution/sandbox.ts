import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { ToolResult } from '../../../../contracts/tool.ts';
import { productRoot } from '../../../base/product.ts';
import { describeExit } from '../../process/children.ts';
import { chatOf, textResult } from '../built-in.ts';
import type { Run } from '../built-in.ts';
import type { Reply, Report, Script } from './messages.ts';

const MAX_CALLS = 200;

/** Structured content if there is any, and else the text, parsed if it is JSON. */
function replyOf({ content, structuredContent, isError }: ToolResult): Omit<Reply, 'id'> {
  const text = content.flatMap((block) => (block.type === 'text' ? block.text : [])).join('\n');
  if (isError) return { error: text };
  try {
    return { value: structuredContent ?? (/^\s*[[{]/.test(text) ? JSON.parse(text) : text) };
  } catch {
    return { value: text };
  }
}

/** In a process of its own, so that a script that spins holds up no other chat. */
export async function runScript(script: Script, run: Run): Promise<ToolResult> {
  const chat = chatOf(run);
  const cwd = productRoot();
  const args = ['--no-warnings', join(cwd, 'dist', 'cli', 'sandbox.js')];
  const child = await run.children.start(
    { cmd: process.execPath, args, cwd, variables: {} },
    run.signal,
  );
  const say = (message: Script | Reply): void =>
    void child.process.stdin.write(`${JSON.stringify(message)}\n`);
  child.process.stderr.resume();
  run.signal.addEventListener('abort', child.end);
  const printed: string[] = [];
  const calls: Promise<void>[] = [];
  const ending = (text: string, isError: boolean): ToolResult =>
    textResult([...printed, text].join('\n').trim(), isError);
  try {
    say(script);
    for await (const line of createInterface({ input: child.process.stdout })) {
      const report = JSON.parse(line) as Report;
      if (report.type === 'done') return ending(report.text, report.isError);
      if (report.type === 'print') {
        printed.push(report.text);
        run.print(`${report.text}\n`);
        continue;
      }
      if (calls.length >= MAX_CALLS) return ending(`A script may make ${MAX_CALLS} calls.`, true);
      const { id, toolId, input } = report;
      calls.push(
        chat.callTool(toolId, input).then((result) => say({ id, ...replyOf(result) }), child.end),
      );
    }
    return ending(`The sandbox ${describeExit(await child.exited)}.`, true);
  } finally {
    run.signal.removeEventListener('abort', child.end);
    child.end();
    // A call that the script did not wait for still ends before this one does.
    await Promise.all(calls);
  }
}
