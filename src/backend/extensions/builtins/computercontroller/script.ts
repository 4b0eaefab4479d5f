import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { guardCommand } from '../../project/command-guard.ts';
import { defineTool, textResult } from '../built-in.ts';
import { runProgram } from '../developer/commands.ts';
import { keep } from './cache.ts';

const ON_WINDOWS = process.platform === 'win32';
const Language = z.enum(['shell', 'python', 'node', 'ruby', 'powershell', 'batch']);

/** The file's extension, and the command that comes before its path. */
const RUNNERS: Record<z.infer<typeof Language>, [extension: string, cmd: string, ...string[]]> = {
  shell: ['sh', 'bash', '--norc'],
  python: ['py', ON_WINDOWS ? 'python' : 'python3', '-u'],
  node: ['js', process.execPath],
  ruby: ['rb', 'ruby'],
  powershell: ['ps1', ON_WINDOWS ? 'powershell' : 'pwsh', '-NoProfile', '-NonInteractive', '-File'],
  batch: ['bat', 'cmd', '/c'],
};

export const automationScript = defineTool(
  z.object({
    language: Language,
    script: z.string().min(1),
    save_output: z.boolean().optional().describe('Keeps what it prints in the cache.'),
  }),
  {
    name: 'automation_script',
    title: 'Run a script',
    description: 'Runs a script in the working folder, with no input, and gives its output.',
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
    preview: async ({ language, script }) => ({
      type: 'command',
      command: language === 'shell' ? script : `# ${language}\n${script}`,
    }),
    async run({ language, script, save_output }, run) {
      await guardCommand(script, run);
      const [extension, cmd, ...args] = RUNNERS[language];
      const folder = await mkdtemp(join(tmpdir(), 'goosefactory-script-'));
      try {
        const file = join(folder, `script.${extension}`);
        await writeFile(file, script.replaceAll(/\r?\n/g, language === 'batch' ? '\r\n' : '\n'));
        const result = await runProgram({ cmd, args: [...args, file] }, run);
        const [block] = result.content;
        if (!save_output || block?.type !== 'text') return result;
        const path = await keep('output.txt', block.text, run);
        return textResult(`${block.text}\n\n[Saved as ${path}]`, result.isError);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
  },
);
