import * as z from 'zod';
import type { Tool } from '../../../../contracts/tool.ts';
import { oneLine, shorten } from '../../../base/text.ts';
import { chatOf, defineTool, textResult } from '../built-in.ts';
import type { BuiltIn, Run } from '../built-in.ts';
import { runScript } from './sandbox.ts';

const KEY = 'code_execution';
const DEFAULT_SECONDS = 10;
const READS = { readOnlyHint: true, openWorldHint: false };

function pascalCase(name: string): string {
  const joined = name.replaceAll(
    /[^a-z\d]*([a-z\d])([a-z\d]*)[^a-z\d]*/gi,
    (_, first: string, rest: string) => first.toUpperCase() + rest,
  );
  return /^[A-Z]/.test(joined) ? joined : `_${joined}`;
}

/** The tool `list_issues` of `github` is `Github.listIssues`. */
async function functionsOf(run: Run): Promise<Map<string, Tool>> {
  const functions = new Map<string, Tool>();
  for (const tool of await chatOf(run).tools()) {
    if (tool.extension === KEY) continue;
    const method = pascalCase(tool.name).replace(/^./, (first) => first.toLowerCase());
    let name = `${pascalCase(tool.extension)}.${method}`;
    while (functions.has(name)) name += '_';
    functions.set(name, tool);
  }
  return functions;
}

const execute = defineTool(z.object({ code: z.string().max(200_000) }), {
  name: 'execute_typescript',
  title: 'Run a script',
  description:
    'Runs JavaScript or TypeScript that calls your other tools, such as `const r = await Developer.shell({ command: "ls" }); return r;`. Use it to chain calls, or to filter a large result. A failed call throws. It has no imports, files, network or timers.',
  annotations: { readOnlyHint: false, destructiveHint: false },
  asksItself: true,
  async run({ code }, run) {
    const functions = Array.from(await functionsOf(run), ([path, { id }]) => {
      const [namespace = '', name = ''] = path.split('.');
      return [id, namespace, name] as [string, string, string];
    });
    return runScript(
      { code, functions, timeLimitMs: Math.min(run.timeout, DEFAULT_SECONDS) * 1000 },
      run,
    );
  },
});

const list = defineTool(z.object({}), {
  name: 'list_functions',
  title: "List a script's functions",
  description: 'Lists the functions that a script can call.',
  annotations: READS,
  async run(_input, run) {
    const lines = Array.from(
      await functionsOf(run),
      ([name, { description }]) => `${name}: ${shorten(oneLine(description), 100)}`,
    );
    return textResult(lines.join('\n') || 'No other extension is on.');
  },
});

const details = defineTool(z.object({ functions: z.array(z.string()).min(1).max(50) }), {
  name: 'get_function_details',
  title: "Describe a script's functions",
  description: "Gives each function's description, and the JSON Schema of its one argument.",
  annotations: READS,
  async run({ functions: wanted }, run) {
    const functions = await functionsOf(run);
    const sections = wanted.map((name) => {
      const tool = functions.get(name);
      if (!tool) return `There is no function ${name}.`;
      return `${name}: ${tool.description}\n${JSON.stringify(tool.inputSchema)}`;
    });
    return textResult(sections.join('\n\n'));
  },
});

export const codeExecution: BuiltIn = {
  instructions: '',
  bareNames: true,
  tools: [execute, list, details],
};
