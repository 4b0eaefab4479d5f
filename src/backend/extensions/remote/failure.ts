import { SdkError, SdkErrorCode, SdkHttpError, SseError } from '@modelcontextprotocol/client';
import { oneLine, shorten } from '../../base/text.ts';
import { SignInNeeded } from '../session.ts';

const NETWORK_CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the connection was cut',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'its name could not be looked up',
  ETIMEDOUT: 'it did not answer',
};

export function statusOf(error: unknown): number | undefined {
  if (error instanceof SdkHttpError) return error.data.status;
  return error instanceof SseError ? error.code : undefined;
}

/** The SDK wraps what `fetch` threw, in words that are meant for its developers. */
function rootOf(error: unknown): unknown {
  const isWrapper = error instanceof SdkError && error.code === SdkErrorCode.EraNegotiationFailed;
  return isWrapper && error.cause ? error.cause : error;
}

/** A failure of a remote server, in words that a person can act on. */
export function explainFailure(error: unknown, url: URL): unknown {
  const root = rootOf(error);
  if (!(root instanceof Error) || root instanceof SignInNeeded) return root;
  const status = statusOf(root);
  if (status !== undefined && status >= 300) {
    const body = root instanceof SdkHttpError ? String(root.data.text ?? '') : '';
    return new Error(`${url.host} answered with HTTP ${status}${adviceFor(status, body)}`);
  }
  const isOtherContent =
    root instanceof SdkError && root.code === SdkErrorCode.ClientHttpUnexpectedContent;
  if (isOtherContent || status !== undefined || root instanceof SyntaxError) {
    return new Error(`${url.host} answered, but not as an MCP server. Check the address.`);
  }
  const code: unknown = Object(root).code;
  if (typeof code !== 'string' || root instanceof SdkError) return root;
  return new Error(`${url.host} cannot be reached: ${NETWORK_CAUSES[code] ?? root.message}.`);
}

function adviceFor(status: number, body: string): string {
  if (status < 400) return ', a redirect to another site. Give the new address.';
  if (status === 401 || status === 403) return '. Check its key or token.';
  if (status === 404 || status === 405) return '. Check the address: most end in /mcp or /sse.';
  const said = oneLine(body);
  return said && !said.startsWith('<') ? `: ${shorten(said, 300)}` : '.';
}
