import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Credentials } from '../auth/credentials.ts';
import { Refusal } from '../errors.ts';
import { log } from '../log.ts';
import type { CallContext } from '../mcp/messages.ts';
import { keepSecret } from '../secrets.ts';
import type { Settings } from '../settings.ts';
import { isIdempotent } from '../tools/listing.ts';
import type { Api, Hooks, HttpRequest, Operation } from '../types.ts';
import { Breaker, requestedDelay, Slots } from './limits.ts';
import { Recent } from './recent.ts';
import { redirected } from './redirects.ts';
import { exchange, type HttpResponse, NetworkFailure } from './wire.ts';

const TRANSIENT = new Set([408, 429, 500, 502, 503, 504]);
/** No operation has this id. */
const ALL = '*';
const MAX_REDIRECTS = 5;
const FIRST_BACKOFF_MS = 250;
const CACHE_BYTES = 16 * 1024 * 1024;
const MAY_HAVE_RUN = 'It was not repeated, and may have taken effect: check before calling again.';

const backoff = (attempt: number): number =>
  FIRST_BACKOFF_MS * 2 ** attempt * (1 + Math.random() / 2);
const inSeconds = (ms: number): string => `${Math.ceil(ms / 1000)} s`;

async function loadHooks(root: string): Promise<Hooks> {
  const file = join(root, 'hooks.mjs');
  return existsSync(file) ? import(pathToFileURL(file).href) : {};
}

/** Sends requests with credentials, within limits, and again where that is safe. */
export class ApiClient {
  readonly #api: Api;
  readonly #settings: Settings;
  readonly #credentials: Credentials;
  readonly #slots: Slots;
  readonly #breaker: Breaker;
  readonly #cache: Recent<HttpResponse>;
  #hooks: Promise<Hooks> | undefined;
  /** Counts writes, so that a read which overlapped one is not cached. */
  #writes = 0;
  /** When a quota is back. An API may keep several, so a long wait stops only its own operation. */
  readonly #limitedUntil = new Map<string, number>();

  constructor(api: Api, settings: Settings) {
    this.#api = api;
    this.#settings = settings;
    this.#credentials = new Credentials(api, settings);
    this.#slots = new Slots(settings.concurrency);
    this.#breaker = new Breaker(settings.breakerFailures, settings.breakerPauseMs);
    this.#cache = new Recent(settings.cacheSeconds * 1000, CACHE_BYTES);
  }

  async send(
    operation: Operation,
    request: HttpRequest,
    context: CallContext,
  ): Promise<HttpResponse> {
    if (this.#settings.cacheSeconds === 0) return this.#guarded(operation, request, context);
    if (operation.access !== 'read') {
      return this.#guarded(operation, request, context).finally(() => {
        this.#writes++;
        this.#cache.clear();
      });
    }
    const { method, url, headers, body } = request;
    const key = JSON.stringify([method, url, headers, body?.toString('base64')]);
    const cached = this.#cache.get(key);
    if (cached) return cached;
    const writes = this.#writes;
    const response = await this.#guarded(operation, request, context);
    const mayKeep =
      response.status === 200 && !/no-store/.test(response.headers['cache-control'] ?? '');
    if (mayKeep && writes === this.#writes)
      this.#cache.set(key, response, key.length + response.body.length);
    return response;
  }

  async #guarded(
    operation: Operation,
    request: HttpRequest,
    context: CallContext,
  ): Promise<HttpResponse> {
    this.#breaker.admit();
    try {
      const response = await this.#withRetries(operation, request, context);
      this.#breaker.record(response.status < 500);
      return response;
    } catch (error) {
      if (!(error instanceof NetworkFailure)) throw error;
      this.#breaker.record(false);
      throw isIdempotent(operation) ? error : new Refusal(`${error.message} ${MAY_HAVE_RUN}`);
    }
  }

  async #withRetries(
    operation: Operation,
    request: HttpRequest,
    context: CallContext,
  ): Promise<HttpResponse> {
    const { retries, maxWaitMs } = this.#settings;
    const security = operation.security ?? this.#api.security;
    const isSafe = isIdempotent(operation);
    let isRenewed = false;
    for (let attempt = 0; ; attempt++) {
      const mayRetry = isSafe && attempt < retries;
      await this.#awaitQuota(operation, context);
      let response: HttpResponse;
      try {
        response = await this.#slots.use(() => this.#follow(operation, request, context.signal));
      } catch (error) {
        // A second timeout would outlast the host's patience.
        if (!mayRetry || !(error instanceof NetworkFailure) || error.timedOut) throw error;
        await this.#pause(backoff(attempt), 'The connection failed', context);
        continue;
      }
      const { status, headers } = response;
      const delay = requestedDelay(status, headers);
      if (delay) this.#limitedUntil.set(delay > maxWaitMs ? operation.id : ALL, Date.now() + delay);

      if (status === 401 && !isRenewed && this.#credentials.expire(security)) {
        isRenewed = true;
        if (isSafe) continue;
        return { ...response, advice: 'The token will be renewed. Call again.' };
      }
      // GitHub, for one, answers 403 when a quota is used up.
      if (!TRANSIENT.has(status) && !(status === 403 && delay !== undefined)) {
        const isDenied = status === 401 || status === 403;
        return isDenied
          ? { ...response, advice: this.#credentials.missingFor(security) }
          : response;
      }
      if (!mayRetry || (delay ?? 0) > maxWaitMs) {
        const unsure = !isSafe && status >= 500 ? MAY_HAVE_RUN : undefined;
        return { ...response, advice: delay ? `Try again in ${inSeconds(delay)}.` : unsure };
      }
      if (!delay) await this.#pause(backoff(attempt), `The API answered ${status}`, context);
    }
  }

  async #awaitQuota({ id }: Operation, context: CallContext): Promise<void> {
    const wait = Math.max(...[id, ALL].map((key) => this.#limitedUntil.get(key) ?? 0)) - Date.now();
    if (wait > this.#settings.maxWaitMs) {
      throw new Refusal(
        `The API's rate limit is used up, so nothing was sent. Try again in ${inSeconds(wait)}.`,
      );
    }
    // A timer may fire a moment early.
    if (wait > 0) await this.#pause(wait + 5, 'The API asked for a pause', context);
  }

  async #pause(ms: number, reason: string, { progress, signal }: CallContext): Promise<void> {
    log('warn', 'waiting', { reason, ms: Math.round(ms) });
    progress(`${reason}; trying in ${inSeconds(ms)}`);
    await sleep(ms, undefined, { signal });
  }

  /** Once a redirect has left the API's origin, no later request has credentials. */
  async #follow(
    operation: Operation,
    first: HttpRequest,
    signal: AbortSignal,
  ): Promise<HttpResponse> {
    const { name, version } = this.#api;
    const agent = `${name}/${version.replace(/[^\w.+-]/g, '')}`;
    let request: HttpRequest = { ...first, headers: { 'user-agent': agent, ...first.headers } };
    let isTrusted = true;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      isTrusted &&= request.url.origin === first.url.origin;
      const sent = isTrusted ? await this.#authorize(operation, request) : request;
      const started = performance.now();
      const response = await exchange(sent, this.#settings.timeoutMs, signal);
      const ms = Math.round(performance.now() - started);
      log('debug', 'request', {
        method: sent.method,
        path: operation.path,
        status: response.status,
        ms,
      });
      const next = redirected(request, response);
      if (!next) return response;
      request = next;
    }
    throw new Refusal(`The API redirected more than ${MAX_REDIRECTS} times.`);
  }

  async #authorize(operation: Operation, bare: HttpRequest): Promise<HttpRequest> {
    const request = { ...bare, url: new URL(bare.url), headers: { ...bare.headers } };
    for (const [name, value] of Object.entries(this.#settings.headers)) {
      request.headers[name.toLowerCase()] = value;
    }
    await this.#credentials.apply(operation.security ?? this.#api.security, request);
    const { signRequest } = await (this.#hooks ??= loadHooks(this.#settings.root));
    await signRequest?.(request, { operation: operation.id, keepSecret });
    return request;
  }
}
