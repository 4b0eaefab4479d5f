// What the start-up snapshot holds: all that a chat needs for its first reply. None of it may read
// the environment, the clock or a file while it loads, since that happens once, in the build.
export { start } from './start.ts';

/** The SDK makes its schemas at the first handshake. */
async function rehearseHandshake(): Promise<void> {
  const { Client, InMemoryTransport } = await import('@modelcontextprotocol/client');
  const [near, far] = InMemoryTransport.createLinkedPair();
  const self = { name: 'rehearsal', version: '1' };
  const result = {
    protocolVersion: '2025-06-18',
    capabilities: { tools: {} },
    serverInfo: self,
    tools: [{ name: 'tool', inputSchema: { type: 'object' } }],
  };
  far.onmessage = (message) => {
    if ('method' in message && 'id' in message)
      void far.send({ jsonrpc: '2.0', id: message.id, result });
  };
  const client = new Client(self);
  await client.connect(near);
  await client.listTools();
  await client.close();
}

export async function warmUp(): Promise<void> {
  (await import('../program.ts')).theProgram();
  await Promise.all([
    import('../commands/acp.ts'),
    import('../commands/run.ts'),
    import('../../backend/extensions/builtins/session.ts'),
    import('../../backend/extensions/builtins/developer/developer.ts'),
    import('../../backend/extensions/builtins/skills/skills.ts'),
    import('../../backend/extensions/mcp/mcp-session.ts'),
    import('../../backend/agent/extension-manager.ts'),
    import('../../backend/agent/schedules/built-in.ts'),
    import('../../backend/agent/subagents/summon.ts'),
    import('../../backend/agent/providers/wires/chat.ts'),
  ]);
  await rehearseHandshake();
}
