import type { AgentContext, ClientCapabilities } from '@agentclientprotocol/sdk';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Services } from '../services.ts';

/** The client at the other end, and what it acts on. */
export interface Peer {
  services: Services;
  actor: Actor;
  /** For each chat that it makes. */
  setup: ChatSetup;
  client: AgentContext;
  /** Aborts when the connection ends. */
  gone: AbortSignal;
  capabilities(): ClientCapabilities;
}
