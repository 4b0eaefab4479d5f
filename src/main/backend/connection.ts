import { WebSocket } from 'ws';
import type { Access, Credentials } from '../../client/credentials.ts';
import { toRequestError } from '../../client/errors.ts';
import { EventStream } from '../../client/event-stream.ts';
import { createClient } from '../../client/generated/client/index.ts';
import { listTasks, openLink, refreshToken } from '../../client/generated/index.ts';
import { dataOf, pageOf } from '../../client/replies.ts';
import type { LinkTarget } from '../../contracts/link.ts';
import { fetchThrough, PinnedAgent } from './pinned-https.ts';
import type { Backend } from './supervisor.ts';

/** All that the main process asks of the backend. */
export interface Connection {
  /** A token that expires, since the secret stays in this process. */
  accessForWindow(): Promise<Access>;
  countWaiting(): Promise<number>;
  /** A refusal is a `RequestError`. Any other failure means that no reply came. */
  openLink(link: string): Promise<LinkTarget>;
  openEvents(): EventStream;
}

export function connectTo(backend: Backend): Connection {
  const agent = new PinnedAgent(() => backend.fingerprint);
  const client = createClient({
    throwOnError: true,
    fetch: (input, init) => fetchThrough(agent, new Request(input, init)),
  });
  // A refused certificate keeps its own message.
  client.interceptors.error.use((thrown, reply) =>
    reply ? toRequestError(thrown, reply) : thrown,
  );

  const credentials: Credentials = {
    async get() {
      const { url, secret } = await backend.endpoint();
      return { url, token: secret };
    },
    // Nothing is kept: each `get` asks which backend runs now.
    discard() {},
  };

  return {
    async accessForWindow() {
      const { url, secret } = await backend.endpoint();
      const body = { refresh_token: secret };
      const { access_token } = await dataOf(refreshToken({ client, baseUrl: url, body }));
      return { url, token: access_token };
    },
    async countWaiting() {
      const { url, secret } = await backend.endpoint();
      const headers = { Authorization: `Bearer ${secret}` };
      const query = { open: 'true', limit: 1 };
      const { pagination } = await pageOf(listTasks({ client, baseUrl: url, headers, query }));
      return pagination.total;
    },
    async openLink(link) {
      const { url, secret } = await backend.endpoint();
      const headers = { Authorization: `Bearer ${secret}` };
      return dataOf(openLink({ client, baseUrl: url, headers, body: { url: link } }));
    },
    openEvents: () =>
      new EventStream({ credentials, openSocket: (url) => new WebSocket(url, { agent }) }),
  };
}
