import { toRequestError } from './errors.ts';
import type { Client } from './generated/client/index.ts';

export interface Access {
  /** The backend's origin. */
  url: string;
  token: string;
}

export interface Credentials {
  get(): Promise<Access>;
  /** Drops an access that no longer works, so that the next `get` obtains another. */
  discard(access: Access): void;
}

/** Shares one call of `obtain` among all requests, until its result is discarded. */
export function cacheCredentials(obtain: () => Promise<Access>): Credentials {
  let pending: Promise<Access> | undefined;
  let current: Access | undefined;
  return {
    get() {
      pending ??= obtain().then(
        (access) => (current = access),
        (error: unknown) => {
          pending = undefined;
          throw error;
        },
      );
      return pending;
    },
    discard(access) {
      if (access === current) pending = current = undefined;
    },
  };
}

/**
 * Makes a generated client send each request to the current backend with its token, try once more
 * after a 401, and throw `RequestError`s.
 */
export function authorize(
  client: Client,
  credentials: Credentials,
  send: (url: string, init: RequestInit) => Promise<Response> = (url, init) => fetch(url, init),
): void {
  async function attempt(request: Request, body: ArrayBuffer | undefined): Promise<Response> {
    const access = await credentials.get();
    const { pathname, search } = new URL(request.url);
    const headers = new Headers(request.headers);
    headers.set('Authorization', `Bearer ${access.token}`);
    const init = { method: request.method, headers, body, signal: request.signal };
    try {
      const response = await send(access.url + pathname + search, init);
      if (response.status === 401) credentials.discard(access);
      return response;
    } catch (error) {
      // A restarted backend may be on another port.
      credentials.discard(access);
      throw error;
    }
  }

  client.setConfig({
    // A `Request` needs some origin; `attempt` puts the real one in its place.
    baseUrl: 'http://backend.invalid',
    fetch: async (input, init) => {
      const request = new Request(input, init);
      const body = request.body ? await request.arrayBuffer() : undefined;
      const response = await attempt(request, body);
      return response.status === 401 ? attempt(request, body) : response;
    },
  });
  client.interceptors.error.use(toRequestError);
}
