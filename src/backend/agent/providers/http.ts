import type { Agent, IncomingMessage } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import type * as z from 'zod';
import type { Environment } from '../../config/paths.ts';
import { isLoopback } from './address.ts';

/** Rewrites a streamed body as it arrives. */
export type BodyFilter = (body: AsyncIterable<Buffer>) => AsyncIterable<Uint8Array>;

/** The host answered, and not with success. */
export class HttpError extends Error {
  override name = 'HttpError';
  readonly status: number;
  readonly headers: IncomingMessage['headers'];
  readonly body: string;

  constructor(status: number, headers: IncomingMessage['headers'], body: string) {
    super(`HTTP ${status}`);
    this.status = status;
    this.headers = headers;
    this.body = body;
  }
}

/** The host answered with success, but it is not the API that we expect. */
export class WrongApiError extends Error {
  override name = 'WrongApiError';
}

/**
 * Requests to one provider, on `node:http`. The global `fetch` takes longer per request and far
 * more memory, ignores proxy variables, and cannot tell a stalled stream from a slow one.
 */
export class Http {
  readonly #env: Environment;
  readonly #silenceMs: number;
  readonly #agents = new Map<string, Agent>();

  constructor(env: Environment, silenceMs: number) {
    this.#env = env;
    this.#silenceMs = silenceMs;
  }

  /** A `fetch` for the AI SDK. It rejects with an `HttpError` for any status but success. */
  fetcher(filter?: BodyFilter): typeof fetch {
    return async (url, init = {}) => {
      const response = await this.#send(new URL(String(url)), init);
      const type = response.headers['content-type'] ?? '';
      if (/^(text\/html|application\/json)/.test(type)) {
        // Some gateways report a failure with the status 200.
        throw new HttpError(200, response.headers, await readText(response));
      }
      const body = ReadableStream.from(filter ? filter(response) : response);
      // All that the SDK reads of one. The first real `Response` would load Node's whole `fetch`.
      const headers = new Map([['content-type', type]]);
      return { ok: true, status: 200, headers, body } as unknown as Response;
    };
  }

  async json<Schema extends z.ZodType>(
    url: string,
    schema: Schema,
    init: RequestInit,
  ): Promise<z.output<Schema>> {
    const body = await readText(await this.#send(new URL(url), init));
    try {
      return schema.parse(JSON.parse(body));
    } catch (cause) {
      throw new WrongApiError('The reply is not that of a model API', { cause });
    }
  }

  async #send(url: URL, init: RequestInit): Promise<IncomingMessage> {
    const transport = await (url.protocol === 'https:'
      ? import('node:https')
      : import('node:http'));
    let agent = this.#agents.get(url.origin);
    if (!agent) {
      const proxyEnv = isLoopback(url) ? undefined : this.#env;
      agent = new transport.Agent({ keepAlive: true, proxyEnv });
      this.#agents.set(url.origin, agent);
    }
    const options = {
      agent,
      method: init.method,
      headers: init.headers as Record<string, string> | undefined,
      signal: init.signal ?? undefined,
      timeout: this.#silenceMs,
    };
    const response = await new Promise<IncomingMessage | 'stale'>((resolve, reject) => {
      let received: IncomingMessage | undefined;
      const request = transport.request(url, options, (message) => resolve((received = message)));
      request.on('timeout', () => {
        const silence = new Error(`nothing came for ${this.#silenceMs / 1000} s`);
        (received ?? request).destroy(Object.assign(silence, { code: 'ETIMEDOUT' }));
      });
      request.on('error', (error: NodeJS.ErrnoException) => {
        // The host closed a kept connection just as we took it up again.
        if (request.reusedSocket && error.code === 'ECONNRESET') resolve('stale');
        else reject(error);
      });
      // A socket encodes a long text more slowly than a buffer does.
      request.end(
        typeof init.body === 'string' ? Buffer.from(init.body) : (init.body ?? undefined),
      );
    });
    if (response === 'stale') return this.#send(url, init);
    const status = response.statusCode ?? 0;
    if (status >= 300) throw new HttpError(status, response.headers, await readText(response));
    return response;
  }
}
