// Who may use `/acp`. The ACP SDK loads with the first that may.
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { cors } from 'hono/cors';
import type { ChatSetup } from '../../../contracts/chat-setup.ts';
import { ERROR_STATUS } from '../../../contracts/errors.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { asAppError } from '../../base/errors.ts';
import { requireChatting } from '../../identity/access.ts';
import type { Authenticator } from '../../identity/authenticator.ts';
import { hashSecret } from '../../identity/credentials.ts';
import { watchStanding } from '../../identity/standing.ts';
import { localOwner } from '../../identity/users.ts';
import type { AcpEndpoint } from '../acp/endpoint.ts';
import type { Services } from '../services.ts';
import { MAX_BODY_BYTES } from './bind.ts';
import { parseJsonBody, readBytes } from './body.ts';
import { ACP_PATH } from './callers.ts';
import type { App } from './context.ts';
import { credentialIn } from './door.ts';
import type { Door } from './door.ts';
import { refuseUpgrade } from './events/sockets.ts';

export interface AcpOptions {
  /** Goose's `GOOSE_SERVER__SECRET_KEY`. It acts as the owner, at `/acp` alone. */
  secretKey?: string;
  /** For each new session. */
  acpSetup?: ChatSetup;
  acpOrigins?: string[];
}

function credentialOf({ headers, url = '' }: IncomingMessage): string | undefined {
  const token = URL.parse(url, 'http://localhost')?.searchParams.get('token');
  return headers['x-secret-key']?.toString() || credentialIn(headers) || token || undefined;
}

export class AcpEntrance implements AsyncDisposable {
  readonly #services: Services;
  readonly #authenticator: Authenticator;
  readonly #options: AcpOptions;
  #endpoint: Promise<AcpEndpoint> | undefined;

  constructor(services: Services, authenticator: Authenticator, options: AcpOptions) {
    this.#services = services;
    this.#authenticator = authenticator;
    this.#options = options;
  }

  route(app: App, door: Door): void {
    const origin = this.#options.acpOrigins ?? [];
    app.use(ACP_PATH, cors({ origin, exposeHeaders: ['Acp-Connection-Id', 'Acp-Session-Id'] }));
    app.on(['POST', 'GET', 'DELETE'], ACP_PATH, async (exchange) => {
      const { incoming, outgoing } = exchange.env;
      const admitted = this.#admit(incoming, (credential) => door.admit(exchange, credential));
      const actor = await door.whileStanding(exchange, admitted);
      const { method, url, raw } = exchange.req;
      const message = method === 'POST' && parseJsonBody(await readBytes(incoming, MAX_BODY_BYTES));
      const body = method === 'POST' ? JSON.stringify(message) : undefined;
      const request = new Request(url, { method, headers: raw.headers, signal: raw.signal, body });
      return (await this.#open()).answer(actor, request, outgoing);
    });
  }

  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    stream.on('error', () => stream.destroy());
    const admitted = this.#admit(request, (given) => this.#authenticator.authenticate(given));
    stream.once(
      'close',
      watchStanding(this.#services.store, admitted, () => stream.destroy()),
    );
    try {
      const actor = await admitted;
      (await this.#open()).upgrade(actor, request, stream, head);
    } catch (error) {
      refuseUpgrade(stream, ERROR_STATUS[asAppError(error).code]);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await (await this.#endpoint?.catch(() => undefined))?.close();
  }

  async #admit(
    request: IncomingMessage,
    authenticate: (credential: string | undefined) => Promise<Actor>,
  ): Promise<Actor> {
    const [given, { secretKey }] = [credentialOf(request), this.#options];
    const digest = (secret: string): Buffer => Buffer.from(hashSecret(secret));
    const isGooseKey = given && secretKey && timingSafeEqual(digest(given), digest(secretKey));
    const actor = await (isGooseKey ? localOwner(this.#services.store) : authenticate(given));
    requireChatting(actor);
    return actor;
  }

  #open(): Promise<AcpEndpoint> {
    return (this.#endpoint ??= import('../acp/endpoint.ts').then(
      ({ AcpEndpoint }) =>
        new AcpEndpoint(this.#services, this.#options.acpSetup ?? {}, MAX_BODY_BYTES),
    ));
  }
}
