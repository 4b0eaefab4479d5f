import { VERSION } from '../../base/product.ts';
import type { BuiltInSpec } from '../config/spec.ts';
import type { Variables } from '../config/variables.ts';
import { toTool } from '../mcp/convert.ts';
import type { Session, SessionHost } from '../session.ts';
import type { BuiltIn, Workplace } from './built-in.ts';
import { loadBuiltIn } from './registry.ts';

/** Its tools are known from its definition. Its server, and the SDK, load at the first request. */
export async function openBuiltInSession(
  { key, timeout }: BuiltInSpec,
  variables: Variables,
  host: SessionHost,
): Promise<Session> {
  const builtIn = await loadBuiltIn(key);
  const { cwd, children, config } = host;
  const place = { cwd, children, paths: config.paths, variables, timeout };
  let connected: Promise<Session> | undefined;
  const server = (): Promise<Session> => (connected ??= connect(key, builtIn, place, host));
  return {
    catalog: {
      server: { name: key, version: VERSION, protocol: 'in-process' },
      instructions: builtIn.instructions,
      tools: builtIn.tools.map((tool) => toTool(key, tool, builtIn.bareNames ? '' : undefined)),
      hasResources: false,
    },
    callTool: async (name, input, context) =>
      (await server()).callTool(name, input, {
        signal: context.signal,
        elicit: (request, signal) => context.elicit(request, signal),
        sample: (request, signal) => context.sample(request, signal),
        onProgress: ({ message }) => context.onProgress({ output: message }),
      }),
    preview: async (name, input) =>
      builtIn.tools.find((tool) => tool.name === name)?.preview?.(input, place),
    listPrompts: async (context) => (await server()).listPrompts(context),
    getPrompt: async (name, input, context) => (await server()).getPrompt(name, input, context),
    listResources: async (context) => (await server()).listResources(context),
    readResource: async (uri, context) => (await server()).readResource(uri, context),
    close: async () => (await connected?.catch(() => undefined))?.close(),
  };
}

async function connect(
  key: string,
  builtIn: BuiltIn,
  place: Workplace,
  host: SessionHost,
): Promise<Session> {
  const { openInProcess } = await import('./in-process.ts');
  return openInProcess(key, builtIn, place, host);
}
