import type { Config } from '../../config/config.ts';
import { guardOf } from '../../config/user-urls.ts';
import type { RemoteSpec } from '../config/spec.ts';
import { fillIn } from '../config/variables.ts';
import type { Variables } from '../config/variables.ts';
import { createFetch } from '../../base/network/fetch.ts';
import type { Fetch } from '../../base/network/fetch.ts';

/** A remote entry with its variables filled in. */
export interface Endpoint {
  spec: RemoteSpec;
  url: URL;
  clientId: string | undefined;
  /** For the server itself, with the entry's headers. */
  fetch: Fetch;
  /** For the sign-in, where only the server's own origin gets those headers. */
  authFetch: Fetch;
}

const AUTH_TIMEOUT_MS = 30_000;

export function endpointOf(spec: RemoteSpec, variables: Variables, config: Config): Endpoint {
  const url = URL.parse(fillIn(spec.uri, variables));
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new Error(`Its address, ${spec.uri}, is not an http or https URL.`);
  }
  const socket = spec.socket && { origin: url.origin, path: fillIn(spec.socket, variables) };
  const plainFetch = createFetch(config.env, {
    socket: socket || undefined,
    guard: spec.isFromUser ? guardOf(config) : undefined,
  });
  const fetch: Fetch = (address, init) => {
    const headers = new Headers(init?.headers);
    const own = new URL(address).origin === url.origin ? Object.entries(spec.headers) : [];
    for (const [name, value] of own) {
      if (!headers.has(name)) setHeader(headers, name, fillIn(value, variables));
    }
    return plainFetch(address, { ...init, headers });
  };
  return {
    spec,
    url,
    clientId: spec.clientId && fillIn(spec.clientId, variables),
    fetch,
    authFetch: (address, init) =>
      fetch(address, { ...init, signal: AbortSignal.timeout(AUTH_TIMEOUT_MS) }),
  };
}

function setHeader(headers: Headers, name: string, value: string): void {
  try {
    headers.set(name, value);
  } catch {
    // The built-in error quotes the value.
    throw new Error(`The header ${name} has a character that HTTP does not allow.`);
  }
}
