import { Refusal } from '../errors.ts';
import { holdsSecret } from '../secrets.ts';
import type { HttpRequest } from '../types.ts';
import type { HttpResponse } from './wire.ts';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const HARMLESS_HEADERS = new Set(['accept', 'content-type', 'range', 'user-agent']);

function forStranger(request: HttpRequest): HttpRequest {
  const url = new URL(request.url);
  // An API that redirects often copies the query, and with it a key.
  const kept = url.search
    .slice(1)
    .split('&')
    .filter((pair) => !holdsSecret(pair));
  url.search = kept.join('&');
  const headers = Object.entries(request.headers).filter(([name]) => HARMLESS_HEADERS.has(name));
  return { ...request, url, headers: Object.fromEntries(headers) };
}

/** The request that a response redirects to, if it does. `request` is without credentials. */
export function redirected(
  request: HttpRequest,
  { status, headers }: HttpResponse,
): HttpRequest | undefined {
  if (!REDIRECTS.has(status) || !headers.location) return undefined;
  const url =
    URL.canParse(headers.location, request.url.href) && new URL(headers.location, request.url);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new Refusal(`HTTP ${status}: the API redirected to an address that is not HTTP.`);
  }
  let next = { ...request, url };
  if (status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST') {
    const { 'content-type': _type, ...rest } = request.headers;
    next = { method: 'GET', url, headers: rest };
  }
  return url.origin === request.url.origin ? next : forStranger(next);
}
