import { messageOf } from '../../base/errors.ts';
import { VERSION } from '../../base/product.ts';
import type { BuiltInSpec } from '../config/spec.ts';
import type { Variables } from '../config/variables.ts';
import { toTool } from '../mcp/convert.ts';
import type { Session, SessionHost } from '../session.ts';
import { textResult } from './built-in.ts';
import type { BuiltInTool } from './built-in.ts';
import { loadBuiltIn } from './registry.ts';

/** Its tools are plain functions, so a chat with no other extension never loads the MCP SDK. */
export async function openBuiltInSession(
  { key, timeout }: BuiltInSpec,
  variables: Variables,
  { cwd, children, config }: SessionHost,
): Promise<Session> {
  const { instructions, tools, bareNames } = await loadBuiltIn(key);
  const place = { cwd, children, paths: config.paths, variables, timeout };
  const named = (name: string): BuiltInTool => {
    const tool = tools.find((candidate) => candidate.name === name);
    if (tool) return tool;
    throw new Error(`It has no tool named ${name}.`);
  };
  return {
    catalog: {
      server: { name: key, version: VERSION, protocol: 'in-process' },
      instructions,
      tools: tools.map((tool) => toTool(key, tool, bareNames ? '' : undefined)),
      hasResources: false,
    },
    async callTool(name, input, context) {
      const { signal } = context;
      const print = (output: string): void => context.onProgress({ output });
      const result = await named(name)
        .run(input, { ...place, signal, print })
        .catch((error: unknown) => textResult(messageOf(error), true));
      // What went through before a cancel is reported, since it has had its effect.
      if (result.isError) signal.throwIfAborted();
      return result;
    },
    preview: async (name, input) => named(name).preview?.(input, place),
    listPrompts: async () => [],
    getPrompt: () => Promise.reject(new Error('It has no prompts.')),
    listResources: async () => [],
    readResource: () => Promise.reject(new Error('It has no resources.')),
    close: async () => {},
  };
}
