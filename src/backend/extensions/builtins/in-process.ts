import { InMemoryTransport } from '@modelcontextprotocol/server';
import { McpSession } from '../mcp/mcp-session.ts';
import type { Session, SessionHost } from '../session.ts';
import type { BuiltIn, Workplace } from './built-in.ts';
import { createBuiltInServer } from './server.ts';

export async function openInProcess(
  key: string,
  builtIn: BuiltIn,
  place: Workplace,
  host: SessionHost,
): Promise<Session> {
  const [transport, serverSide] = InMemoryTransport.createLinkedPair();
  const server = createBuiltInServer(key, builtIn, place);
  await server.connect(serverSide);
  const link = {
    transport,
    discover: false,
    explain: (error: unknown = new Error('The server closed.')) => error,
    close: () => server.close(),
  };
  return McpSession.open({ key }, link, host);
}
