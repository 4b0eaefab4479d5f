import { createMcpHandler } from '@modelcontextprotocol/server';
import type { McpHttpHandler, Server } from '@modelcontextprotocol/server';
import { signalBuiltIn } from '../../channels/signal/tools.ts';
import type { Services } from '../services.ts';
import { createMcpServer } from './server.ts';
import { workplaceAt } from './workplace.ts';

/** The Signal tools, for the agent that has this key. */
export async function signalServer(services: Services, key: string | undefined): Promise<Server> {
  return createMcpServer({
    name: 'signal',
    builtIn: await signalBuiltIn(services, key),
    place: workplaceAt(services, services.config.paths.home),
    confirmedBy: 'queue',
    updates: 'none',
  });
}

/** It keeps no session, so any node can answer. */
export function signalEndpoint(services: Services): McpHttpHandler {
  return createMcpHandler(({ authInfo }) => signalServer(services, authInfo?.token));
}
