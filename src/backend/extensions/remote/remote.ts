import {
  SSEClientTransport,
  SseError,
  StreamableHTTPClientTransport,
} from '@modelcontextprotocol/client';
import type { RemoteSpec } from '../config/spec.ts';
import type { Variables } from '../config/variables.ts';
import { McpSession } from '../mcp/mcp-session.ts';
import type { Link } from '../mcp/mcp-session.ts';
import { SessionExpired } from '../session.ts';
import type { Session, SessionHost } from '../session.ts';
import { waitAtMost } from '../waiting.ts';
import { authorizedFetch } from './authorized-fetch.ts';
import { endpointOf } from './endpoint.ts';
import { explainFailure, statusOf } from './failure.ts';
import type { Fetch } from '../../base/network/fetch.ts';

const GOODBYE_MS = 500;
const CONNECTION_LOST = 'The connection to the server was lost.';

export async function openRemoteSession(
  spec: RemoteSpec,
  variables: Variables,
  host: SessionHost,
): Promise<Session> {
  const endpoint = endpointOf(spec, variables, host.config);
  const { url } = endpoint;
  const fetch = authorizedFetch(endpoint, host);
  let status: number | undefined;
  const open = async (link: Link): Promise<Session> => {
    try {
      return await McpSession.open(spec, link, host);
    } catch (error) {
      status = statusOf(error);
      await link.close();
      throw link.explain(error);
    }
  };
  if (spec.type === 'sse') return open(sseLink(url, fetch));
  try {
    return await open(streamableLink(url, fetch, true));
  } catch (error) {
    // Some older servers crash on a method that they do not know.
    if (status === 500) return open(streamableLink(url, fetch, false));
    // People paste an address without knowing its transport, and an SSE one takes no POST.
    if (status !== 404 && status !== 405 && status !== 400) throw error;
    return open(sseLink(url, fetch)).catch(() => Promise.reject(error));
  }
}

/** The SDK leaves a request waiting for its timeout when its stream breaks for good. */
class HttpTransport extends StreamableHTTPClientTransport {
  override send(
    ...[message, options]: Parameters<StreamableHTTPClientTransport['send']>
  ): Promise<void> {
    if (!('method' in message && 'id' in message) || options?.onRequestStreamEnd) {
      return super.send(message, options);
    }
    // After a real answer, this second one finds nobody waiting.
    const error = { code: -32_000, message: CONNECTION_LOST };
    const onRequestStreamEnd = (): void =>
      this.onmessage?.({ jsonrpc: '2.0', id: message.id, error });
    return super.send(message, { ...options, onRequestStreamEnd });
  }
}

function streamableLink(url: URL, fetch: Fetch, discover: boolean): Link {
  const transport = new HttpTransport(url, { fetch });
  return {
    transport,
    discover,
    explain(error = new Error(CONNECTION_LOST)) {
      const status = statusOf(error);
      // The standard says 404. Servers that follow the SDK's examples say 400.
      const isForgotten = status === 404 || (status === 400 && /session/i.test(String(error)));
      if (!isForgotten || !transport.sessionId) return explainFailure(error, url);
      return new SessionExpired('The server no longer knows this session.');
    },
    async close() {
      await waitAtMost(GOODBYE_MS, transport.terminateSession());
      await transport.close();
    },
  };
}

function sseLink(url: URL, fetch: Fetch): Link {
  // EventSource keeps only the message of what its request threw.
  let thrown: unknown;
  const recordingFetch: Fetch = (address, init) =>
    fetch(address, init).catch((error: unknown) => Promise.reject((thrown = error)));
  const transport = new SSEClientTransport(url, { fetch: recordingFetch });
  // EventSource would reconnect by itself, into a new session that was never initialized.
  transport.onerror = (error) => {
    if (error instanceof SseError) void transport.close();
  };
  return {
    transport,
    discover: false,
    explain: (error = new Error(CONNECTION_LOST)) =>
      explainFailure(error instanceof SseError ? (thrown ?? error) : error, url),
    close: () => transport.close(),
  };
}
