import { once } from 'node:events';
import { messageOf } from '../../client/errors.ts';
import { handshakeWith } from '../backend/pinned-https.ts';

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'there is no such host',
  ERR_SSL_WRONG_VERSION_NUMBER: 'it does not speak TLS; start it without --no-tls',
  ERR_SSL_PACKET_LENGTH_TOO_LONG: 'it does not speak TLS; start it without --no-tls',
};

export function originOf(address: string): string {
  const typed = address.trim();
  const whole = typed.includes('://') ? typed : `https://${typed}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (url?.protocol === 'http:') {
    throw new Error(
      'The address must begin with https://, since the certificate is what is pinned.',
    );
  }
  // The host goes into the window's policy, where other characters have a meaning.
  if (url?.protocol !== 'https:' || !/^([\w.-]+|\[[\da-f:]+\])$/.test(url.hostname)) {
    throw new Error('The address must be such as https://studio.example.com:3284.');
  }
  return url.origin;
}

export function unreachable(origin: string, error: unknown): Error {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new Error(`${new URL(origin).host} cannot be reached: ${cause}.`);
}

/** Reads the certificate, and sends nothing. */
export async function fingerprintAt(origin: string): Promise<string> {
  const { hostname, port } = new URL(origin);
  const socket = handshakeWith(hostname.replaceAll(/^\[|\]$/g, ''), Number(port || 443));
  try {
    await once(socket, 'secureConnect');
    const fingerprint = socket.getPeerX509Certificate()?.fingerprint256;
    if (!fingerprint) throw new Error('it showed no certificate');
    return fingerprint;
  } catch (error) {
    throw unreachable(origin, error);
  } finally {
    socket.destroy();
  }
}
