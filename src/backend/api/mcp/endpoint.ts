// The factory's MCP server over HTTP. A client of the 2025 protocols needs a session to be asked or told anything.
import {
  createMcpHandler,
  isInitializeRequest,
  isLegacyRequest,
  WebStandardStreamableHTTPServerTransport,
} from '@modelcontextprotocol/server';
import type { McpHttpHandler, Server } from '@modelcontextprotocol/server';
import type { Actor } from '../../../contracts/identity.ts';
import type { Unsubscribe } from '../../base/emitter.ts';
import { AppError } from '../../base/errors.ts';
import { factoryBuiltIn } from '../../factory/mcp/built-in.ts';
import { watchResources } from '../../factory/mcp/resources.ts';
import { newId } from '../../store/ids.ts';
import type { Services } from '../services.ts';
import { createMcpServer } from './server.ts';
import type { Serving } from './server.ts';
import { workplaceAt } from './workplace.ts';

/** Clients seldom end a session, so the one that was used longest ago makes way. */
const MAX_SESSIONS = 200;

interface Session {
  holder: string;
  transport: WebStandardStreamableHTTPServerTransport;
}

function holderOf({ id, role, isGranted, scopes }: Actor): string {
  return [id, role, isGranted, ...scopes].join(' ');
}

export class McpEndpoint {
  readonly #services: Services;
  readonly #sessions = new Map<string, Session>();
  readonly #stateless: McpHttpHandler;
  readonly #stopWatching: Unsubscribe;

  constructor(services: Services) {
    this.#services = services;
    this.#stateless = createMcpHandler(({ authInfo }) =>
      this.#serverFor(authInfo?.extra?.actor as Actor, 'none'),
    );
    this.#stopWatching = watchResources(services.store, (uri) =>
      this.#stateless.notify.resourceUpdated(uri),
    );
  }

  async answer(actor: Actor, request: Request, parsedBody: unknown): Promise<Response> {
    const sessionId = request.headers.get('mcp-session-id');
    if (sessionId) return this.#resume(actor, sessionId).handleRequest(request, { parsedBody });
    if (isInitializeRequest(parsedBody) && (await isLegacyRequest(request, parsedBody))) {
      return (await this.#open(actor)).handleRequest(request, { parsedBody });
    }
    const authInfo = { token: '', clientId: actor.id, scopes: actor.scopes, extra: { actor } };
    return this.#stateless.fetch(request, { authInfo, parsedBody });
  }

  async close(): Promise<void> {
    this.#stopWatching();
    await this.#stateless.close();
    await Promise.all(Array.from(this.#sessions.values(), ({ transport }) => transport.close()));
  }

  #serverFor(actor: Actor, updates: Serving['updates']): Server {
    const services = this.#services;
    return createMcpServer({
      name: 'factory',
      builtIn: factoryBuiltIn(() => services, actor),
      place: workplaceAt(services, services.config.paths.home),
      confirmedBy: 'elicitation',
      updates,
    });
  }

  #resume(actor: Actor, id: string): Session['transport'] {
    const session = this.#sessions.get(id);
    if (session?.holder !== holderOf(actor))
      throw new AppError('NOT_FOUND', 'That MCP session has ended. Start a new one.');
    this.#sessions.delete(id);
    this.#sessions.set(id, session);
    return session.transport;
  }

  async #open(actor: Actor): Promise<Session['transport']> {
    for (const [id, { transport }] of this.#sessions) {
      if (this.#sessions.size < MAX_SESSIONS) break;
      this.#sessions.delete(id);
      await transport.close();
    }
    const id = newId();
    const transport = new WebStandardStreamableHTTPServerTransport({
      sessionIdGenerator: () => id,
      onsessionclosed: () => void this.#sessions.delete(id),
    });
    this.#sessions.set(id, { holder: holderOf(actor), transport });
    await this.#serverFor(actor, 'subscribed').connect(transport);
    return transport;
  }
}
