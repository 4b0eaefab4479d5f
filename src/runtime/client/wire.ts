// One HTTP exchange. `fetch` would cost far more memory, and refuses a GET with a body.
import { type IncomingHttpHeaders, type IncomingMessage, request as plainRequest } from 'node:http';
import { messageOf, Refusal } from '../errors.ts';
import type { HttpRequest } from '../types.ts';

export interface HttpResponse {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** What the client adds to an error's message. */
  advice?: string;
}

const MAX_RESPONSE_BYTES = 64 * 1024 * 1024;

/** No whole answer came. */
export class NetworkFailure extends Refusal {
  readonly timedOut: boolean;

  constructor(message: string, timedOut: boolean) {
    super(message);
    this.timedOut = timedOut;
  }
}

const tooLarge = (): Refusal => new Refusal('The response is over 64 MB. Ask for less.');

async function decompress(body: Buffer, encoding: string | undefined): Promise<Buffer> {
  if (body.length === 0 || !/^(gzip|deflate|br)$/.test(encoding ?? '')) return body;
  const { brotliDecompressSync, unzipSync } = await import('node:zlib');
  try {
    return (encoding === 'br' ? brotliDecompressSync : unzipSync)(body, {
      maxOutputLength: MAX_RESPONSE_BYTES,
    });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : error;
  }
}

async function readBody(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return decompress(Buffer.concat(chunks), response.headers['content-encoding']);
}

/** The timeout covers the whole exchange, the response's body too. Redirects are not followed. */
export async function exchange(
  request: HttpRequest,
  timeoutMs: number,
  signal?: AbortSignal,
): Promise<HttpResponse> {
  const { method, url, body } = request;
  const open = url.protocol === 'https:' ? (await import('node:https')).request : plainRequest;
  const headers = {
    'accept-encoding': 'gzip, br',
    ...request.headers,
    ...(body && { 'content-length': String(body.length) }),
  };
  signal?.throwIfAborted();
  const outgoing = open(url, { method, headers, signal });
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    outgoing.destroy();
  }, timeoutMs);
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      outgoing.on('response', resolve).on('error', reject).end(body);
    });
    return {
      status: response.statusCode ?? 0,
      headers: response.headers,
      body: await readBody(response),
    };
  } catch (error) {
    if (error instanceof Refusal || signal?.aborted) throw error;
    const cause = timedOut ? `timed out after ${timeoutMs} ms` : `failed: ${messageOf(error)}`;
    throw new NetworkFailure(`The request to ${url.origin} ${cause}.`, timedOut);
  } finally {
    clearTimeout(timer);
  }
}
