import { isRemote } from './config/spec.ts';
import type { ServerSpec } from './config/spec.ts';
import { resolveVariables } from './config/variables.ts';
import { openStdioSession } from './mcp/stdio.ts';
import type { Session, SessionHost } from './session.ts';

export async function openSession(spec: ServerSpec, host: SessionHost): Promise<Session> {
  const variables = await resolveVariables(spec, host.secrets);
  if (spec.type === 'stdio') return openStdioSession(spec, variables, host);
  if (isRemote(spec)) {
    const { openRemoteSession } = await import('./remote/remote.ts');
    return openRemoteSession(spec, variables, host);
  }
  const { openBuiltInSession } = await import('./builtins/session.ts');
  return openBuiltInSession(spec, variables, host);
}
