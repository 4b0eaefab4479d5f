import { resolve } from 'node:path';
import { expandHome } from '../../config/paths.ts';
import type { StdioSpec } from '../config/spec.ts';
import { fillIn } from '../config/variables.ts';
import type { Variables } from '../config/variables.ts';
import type { Session, SessionHost } from '../session.ts';
import { ServerProcess } from './server-process.ts';

/**
 * Opens with `initialize`, since some older servers exit on anything else and some stay silent.
 * A server of the 2026 era alone refuses that, and is then asked its way, in the same process.
 */
export async function openStdioSession(
  spec: StdioSpec,
  variables: Variables,
  host: SessionHost,
): Promise<Session> {
  const folder = expandHome(fillIn(spec.cwd ?? '.', variables), host.config.paths.home);
  const command = { cmd: spec.cmd, args: spec.args, cwd: resolve(host.cwd, folder), variables };
  const server = new ServerProcess(await host.children.start(command, host.signal), host.output);
  const explain = (error?: unknown): unknown => (server.cause ? new Error(server.cause) : error);
  try {
    const { McpSession } = await import('./mcp-session.ts');
    const open = (discover: boolean): Promise<Session> => {
      const close = (): Promise<void> => server.stop();
      const link = { transport: server.openTransport(), discover, explain, close };
      return McpSession.open(spec, link, host);
    };
    return await open(false).catch((error: unknown) => {
      if (server.cause || !refusesInitialize(error)) throw error;
      return open(true);
    });
  } catch (error) {
    const explained = explain(error);
    await server.stop();
    throw explained;
  }
}

/** Unsupported version, unknown method, or a request that lacks the 2026 envelope. */
function refusesInitialize(error: unknown): boolean {
  return [-32_022, -32_600, -32_601, -32_602].includes(Object(error).code);
}
