import { VERSION } from '../../base/product.ts';
import type { BuiltInSpec } from '../config/spec.ts';
import type { Variables } from '../config/variables.ts';
import { toTool } from '../mcp/convert.ts';
import type { Session, SessionHost } from '../session.ts';
import { loadBuiltIn } from './registry.ts';
import { briefingOf, readResource, runTool, toolNamed, writePrompt } from './requests.ts';

const YES_OR_NO = { type: 'object', properties: {} };

/** Its tools are plain functions, so a chat with no other extension never loads the MCP SDK. */
export async function openBuiltInSession(
  { key, timeout }: BuiltInSpec,
  variables: Variables,
  { cwd, children, config, builtIns }: SessionHost,
): Promise<Session> {
  const builtIn = await loadBuiltIn(key, builtIns);
  const { instructions, tools, bareNames, prompts = [], resources = [] } = builtIn;
  const place = { cwd, children, paths: config.paths, variables, timeout };
  return {
    catalog: {
      server: { name: key, version: VERSION, protocol: 'in-process' },
      instructions,
      tools: tools.map((tool) => ({
        ...toTool(key, { ...tool, _meta: tool.meta }, bareNames ? '' : undefined),
        asksItself: tool.asksItself,
      })),
      hasResources: resources.length > 0,
    },
    async callTool(name, input, context) {
      const { signal, personId, chat } = context;
      const result = await runTool(toolNamed(builtIn, name), input, {
        ...place,
        signal,
        personId,
        chat,
        print: (output) => context.onProgress({ output }),
        async confirm(message) {
          const { action } = await context.elicit({ message, requestedSchema: YES_OR_NO }, signal);
          return action === 'accept' ? 'yes' : 'no';
        },
      });
      // What went through before a cancel is reported, since it has had its effect.
      if (result.isError) signal.throwIfAborted();
      return result;
    },
    briefing: () => briefingOf(builtIn, place),
    preview: async (name, input) => toolNamed(builtIn, name).preview?.(input, place),
    listPrompts: async () => prompts.map(({ write: _write, ...prompt }) => prompt),
    getPrompt: (name, input, context) => writePrompt(builtIn, name, input, context),
    listResources: async () => resources.map(({ read: _read, ...resource }) => resource),
    readResource: async (uri, context) => [
      { type: 'resource', resource: await readResource(builtIn, uri, context) },
    ],
    close: async () => {},
  };
}
