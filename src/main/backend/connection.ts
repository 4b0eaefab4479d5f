import { WebSocket } from 'ws';
import type { Access, Credentials } from '../../client/credentials.ts';
import { failedWith, toRequestError } from '../../client/errors.ts';
import { EventStream } from '../../client/event-stream.ts';
import { createClient } from '../../client/generated/client/index.ts';
import {
  getMe,
  getWork,
  listTasks,
  logIn,
  openLink,
  refreshToken,
} from '../../client/generated/index.ts';
import { dataOf, pageOf } from '../../client/replies.ts';
import type { AccessToken } from '../../contracts/identity.ts';
import type { LinkTarget } from '../../contracts/link.ts';
import { fetchThrough, PinnedAgent } from './pinned-https.ts';
import type { Backend } from './supervisor.ts';

/** All that the main process asks of the backend. */
export interface Connection {
  /** A token that expires, since the secret stays in this process. */
  accessForWindow(): Promise<Access>;
  countWaiting(): Promise<number>;
  isWorking(): Promise<boolean>;
  /** A refusal is a `RequestError`. Any other failure means that no reply came. */
  openLink(link: string): Promise<LinkTarget>;
  openEvents(): EventStream;
}

type Tokens = AccessToken & { refresh_token?: string };

function unlessRefused(error: unknown): undefined {
  if (!failedWith(error, 'UNAUTHORIZED')) throw error;
}

/** The secret is that of our own backend, or an API key of a remote one. */
export function connectTo(backend: Pick<Backend, 'fingerprint' | 'endpoint'>): Connection {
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

  async function authorized() {
    const { url, secret } = await backend.endpoint();
    return { client, baseUrl: url, headers: { Authorization: `Bearer ${secret}` } };
  }

  function refresh(baseUrl: string, refresh_token: string): Promise<Tokens> {
    return dataOf(refreshToken({ client, baseUrl, body: { refresh_token } }));
  }

  let signedIn: { key: string; refreshWith?: string } | undefined;

  /** A refresh token works once, so whoever takes it leaves none for a call beside it. */
  async function signInWithKey(baseUrl: string, key: string): Promise<Tokens> {
    const token = signedIn?.key === key ? signedIn.refreshWith : undefined;
    signedIn = undefined;
    let tokens = await (token ? refresh(baseUrl, token).catch(unlessRefused) : undefined);
    if (!tokens) {
      // A window keeps trying, and with a dead key would use up the server's sign-in attempts.
      await getMe(await authorized());
      tokens = await dataOf(logIn({ client, baseUrl, body: { api_key: key } }));
    }
    signedIn = { key, refreshWith: tokens.refresh_token };
    return tokens;
  }

  return {
    async accessForWindow() {
      const { url, secret } = await backend.endpoint();
      const tokens = await (secret.startsWith('gfk_') ? signInWithKey : refresh)(url, secret);
      return { url, token: tokens.access_token };
    },
    async countWaiting() {
      const query = { open: 'true', limit: 1 };
      const { pagination } = await pageOf(listTasks({ ...(await authorized()), query }));
      return pagination.total;
    },
    async isWorking() {
      const { turns, stages } = await dataOf(getWork(await authorized()));
      return turns + stages > 0;
    },
    openLink: async (url) => dataOf(openLink({ ...(await authorized()), body: { url } })),
    openEvents: () =>
      new EventStream({ credentials, openSocket: (url) => new WebSocket(url, { agent }) }),
  };
}
