import { messageOf } from '../../base/errors.ts';
import type { Environment } from '../../config/paths.ts';
import { createFetch } from '../../base/network/fetch.ts';

const MAX_REDIRECTS = 5;

interface Limits {
  bytes: number;
  seconds: number;
}

async function follow(env: Environment, address: string, init: RequestInit): Promise<Response> {
  const fetch = createFetch(env);
  let url = new URL(address);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(url, init);
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get('location');
    if (!location) throw new Error(`${url.host} answered with the status ${response.status}`);
    const next = new URL(location, url);
    if (next.protocol !== 'https:' && next.protocol !== url.protocol) {
      throw new Error(`${url.host} redirects to an address that is not https`);
    }
    url = next;
  }
  throw new Error('it redirects too often');
}

/** A small document, whole. A failure's message is a clause, to end the caller's sentence. */
export async function download(
  env: Environment,
  address: string,
  limits: Limits,
  init: RequestInit = {},
): Promise<Buffer> {
  const timeout = AbortSignal.timeout(limits.seconds * 1000);
  const signal = init.signal ? AbortSignal.any([init.signal, timeout]) : timeout;
  try {
    const { body } = await follow(env, address, { ...init, signal });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of body ?? []) {
      size += chunk.length;
      if (size > limits.bytes) throw new Error(`it is larger than ${limits.bytes / 2 ** 20} MB`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (cause) {
    const slow = timeout.aborted && `there was no answer within ${limits.seconds} seconds`;
    throw new Error(slow || messageOf(cause) || 'the connection failed', { cause });
  }
}
