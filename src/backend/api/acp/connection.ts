import { agent, methods, PROTOCOL_VERSION } from '@agentclientprotocol/sdk';
import type { ClientCapabilities, InitializeResponse, Stream } from '@agentclientprotocol/sdk';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { VERSION } from '../../base/product.ts';
import type { Services } from '../services.ts';
import { translatingErrors } from './errors.ts';
import { Sessions } from './sessions.ts';

const INTRODUCTION: InitializeResponse = {
  protocolVersion: PROTOCOL_VERSION,
  agentInfo: { name: 'goosefactory', title: 'GooseFactory', version: VERSION },
  authMethods: [],
  agentCapabilities: {
    loadSession: true,
    promptCapabilities: { image: true, embeddedContext: true },
    mcpCapabilities: { http: true, sse: true },
    sessionCapabilities: { list: {}, close: {} },
  },
};

export interface AcpConnection extends AsyncDisposable {
  closed: Promise<unknown>;
}

/** Serves one client. Disposing leaves its open turns in the journal, for a later load. */
export function connectAcp(
  services: Services,
  actor: Actor,
  stream: Stream,
  setup: ChatSetup,
): AcpConnection {
  const { initialize, session } = methods.agent;
  let capabilities: ClientCapabilities = {};
  const connection = agent({ name: 'goosefactory' })
    .onRequest(initialize, ({ params }) => {
      capabilities = params.clientCapabilities ?? {};
      return INTRODUCTION;
    })
    .onRequest(session.new, ({ params }) => translatingErrors(() => sessions.create(params)))
    .onRequest(session.load, ({ params }) => translatingErrors(() => sessions.load(params)))
    .onRequest(session.list, ({ params }) => translatingErrors(() => sessions.list(params)))
    .onRequest(session.close, ({ params }) =>
      translatingErrors(() => sessions.close(params.sessionId)),
    )
    .onRequest(session.setMode, ({ params }) => translatingErrors(() => sessions.setMode(params)))
    .onRequest(session.prompt, ({ params, signal }) =>
      translatingErrors(() => sessions.get(params.sessionId).prompt(params.prompt, signal)),
    )
    .onNotification(session.cancel, ({ params }) => sessions.find(params.sessionId)?.cancel())
    .connect(stream);

  const sessions: Sessions = new Sessions({
    services,
    actor,
    setup,
    client: connection.client,
    gone: connection.signal,
    capabilities: () => capabilities,
  });
  return { closed: connection.closed, [Symbol.asyncDispose]: () => sessions.leaveAll() };
}
