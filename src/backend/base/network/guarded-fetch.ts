import { createFetch } from './fetch.ts';
import type { Fetch, Route, Variables } from './fetch.ts';

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

function redirected(init: RequestInit, status: number, isSameOrigin: boolean): RequestInit {
  const headers = new Headers(init.headers);
  if (!isSameOrigin) for (const name of ['authorization', 'cookie']) headers.delete(name);
  const keepsMethod = status > 303 || init.method?.toUpperCase() === 'HEAD';
  return keepsMethod ? { ...init, headers } : { ...init, headers, method: 'GET', body: null };
}

/**
 * The `fetch` for a URL that a user or a model gave. With a guard, neither it nor any redirect
 * reaches a private address. `redirect: 'manual'` follows none.
 */
export function guardedFetch(env: Variables, route: Omit<Route, 'socket'>): Fetch {
  const fetch = createFetch(env, route);
  return async (address, first = {}) => {
    let [url, init] = [new URL(address), first];
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      if (!/^https?:$/.test(url.protocol)) throw new Error(`${url.protocol} is not http or https`);
      const response = await fetch(url, init);
      const location = REDIRECTS.includes(response.status) && response.headers.get('location');
      if (!location || init.redirect === 'manual') {
        return Object.defineProperty(response, 'url', { value: url.href });
      }
      await response.body?.cancel();
      const next = new URL(location, url);
      [url, init] = [next, redirected(init, response.status, next.origin === url.origin)];
    }
    throw new Error('it redirects too often');
  };
}
