import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { Agent, request, type RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { connect, type TLSSocket } from 'node:tls';

const HANDSHAKE_WITHIN_MS = 10_000;

export class WrongCertificateError extends Error {
  override readonly name = 'WrongCertificateError';
}

/** Takes any certificate. The caller must judge it before writing. */
export function handshakeWith(host: string, port: number): TLSSocket {
  const servername = isIP(host) ? undefined : host;
  const socket = connect({ host, port, servername, rejectUnauthorized: false });
  const timer = setTimeout(
    () => socket.destroy(new Error('it did not answer')),
    HANDSHAKE_WITHIN_MS,
  );
  const stop = (): void => clearTimeout(timer);
  return socket.once('secureConnect', stop).once('close', stop);
}

/**
 * Hands a request its socket only once the peer has shown the pinned certificate, so not a byte
 * goes to anyone else. Node skips `checkServerIdentity` for a self-signed one.
 */
export class PinnedAgent extends Agent {
  readonly #pin: () => string | undefined;

  constructor(pin: () => string | undefined) {
    super();
    this.#pin = pin;
  }

  override createConnection(
    { host, port }: RequestOptions,
    done: (error: Error | null, socket: Duplex) => void,
  ): undefined {
    const socket = handshakeWith(host ?? '', Number(port));
    const fail = (error: Error): void => done(error, socket.destroy());
    socket.once('error', fail).once('secureConnect', () => {
      const shown = socket.getPeerX509Certificate()?.fingerprint256;
      if (!shown || shown !== this.#pin()) {
        return fail(
          new WrongCertificateError("The backend's certificate is not the one that it announced."),
        );
      }
      done(null, socket.off('error', fail));
    });
  }
}

/** As much of `fetch` as the generated client uses for JSON. Node's own takes no agent. */
export async function fetchThrough(agent: Agent, sent: Request): Promise<Response> {
  const body = await sent.text();
  const headers = Object.fromEntries(sent.headers);
  const outgoing = request(sent.url, { agent, method: sent.method, headers }).end(body);
  const [reply] = (await once(outgoing, 'response')) as [IncomingMessage];
  // A connection that breaks from here on fails the read of the reply.
  outgoing.on('error', () => {});
  return new Response((await text(reply)) || null, {
    status: reply.statusCode,
    headers: { 'Content-Type': reply.headers['content-type'] ?? 'application/json' },
  });
}
