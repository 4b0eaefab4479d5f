import { Server } from '@modelcontextprotocol/server';
import type { CallToolResult } from '@modelcontextprotocol/server';
import { messageOf } from '../../base/errors.ts';
import { VERSION } from '../../base/product.ts';
import { textResult } from './built-in.ts';
import type { BuiltIn, Workplace } from './built-in.ts';

/** A built-in as an MCP server. What a tool prints travels as the message of its progress. */
export function createBuiltInServer(id: string, builtIn: BuiltIn, place: Workplace): Server {
  const { instructions, tools } = builtIn;
  const server = new Server(
    { name: id, version: VERSION },
    { capabilities: { tools: {} }, instructions },
  );
  server.setRequestHandler('tools/list', () => ({
    tools: tools.map(({ run: _run, preview: _preview, ...definition }) => definition),
  }));
  server.setRequestHandler('tools/call', async ({ params }, { mcpReq }) => {
    const progressToken = mcpReq._meta?.progressToken;
    let progress = 0;
    const print = (message: string): void => {
      if (progressToken === undefined) return;
      progress += message.length;
      const update = { progressToken, progress, message };
      // Nobody is left to show it to when the client has gone.
      mcpReq.notify({ method: 'notifications/progress', params: update }).catch(() => {});
    };
    try {
      const tool = tools.find(({ name }) => name === params.name);
      if (!tool) throw new Error(`There is no tool named ${params.name}.`);
      const run = { ...place, signal: mcpReq.signal, print };
      return (await tool.run(params.arguments ?? {}, run)) as CallToolResult;
    } catch (error) {
      return textResult(messageOf(error), true) as CallToolResult;
    }
  });
  return server;
}
