import type { ChatSetup } from '../contracts/chat-setup.ts';
import type { Config } from '../backend/config/config.ts';

export interface AcpFlags {
  withBuiltin?: string[];
  enableScheduler?: boolean;
}

/** What each new ACP session is given. */
export async function acpSetupOf(config: Config, { withBuiltin }: AcpFlags): Promise<ChatSetup> {
  if (!withBuiltin) return {};
  const { withExtensions } = await import('./chat/extension-flags.ts');
  return { extensions: withExtensions(config, [], { withBuiltin }) };
}
