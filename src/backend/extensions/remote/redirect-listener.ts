import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';

const HOST = '127.0.0.1';
const PATH = '/oauth_callback';
const WAIT_MS = 15 * 60_000;

type Finish = (reply: URLSearchParams) => Promise<void>;

/** The loopback address that a browser is sent back to after a sign-in. It serves one. */
export class RedirectListener {
  readonly #server = createServer((request, response) => void this.#answer(request, response));
  readonly #timer = setTimeout(() => this.close(), WAIT_MS).unref();
  #expected: { state: string; finish: Finish } | undefined;

  /** The preferred port is the one that the client was registered with. */
  static async open(
    { fixed, preferred }: { fixed: number | undefined; preferred: number },
    signal: AbortSignal,
  ): Promise<RedirectListener> {
    const listener = new RedirectListener();
    const listen = (port: number): Promise<unknown> =>
      once(listener.#server.listen({ port, host: HOST, signal }).unref(), 'listening', { signal });
    await listen(fixed ?? preferred).catch((error: unknown) => {
      if (fixed === undefined) return listen(0);
      throw new Error(`GOOSE_OAUTH_CALLBACK_PORT cannot be used: ${messageOf(error)}`);
    });
    return listener;
  }

  get url(): string {
    return `http://${HOST}:${(this.#server.address() as AddressInfo).port}${PATH}`;
  }

  expect(state: string, finish: Finish): void {
    this.#expected = { state, finish };
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#server.close();
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = URL.parse(request.url ?? '', `http://${HOST}`);
    const expected = this.#expected;
    if (url?.pathname !== PATH || !expected || url.searchParams.get('state') !== expected.state) {
      show(response, 400, 'This sign-in is no longer open', 'Start it again in GooseFactory.');
      return;
    }
    this.#expected = undefined;
    try {
      await expected.finish(url.searchParams);
      show(response, 200, 'You are signed in', 'Close this tab and go back to GooseFactory.');
    } catch (error) {
      show(response, 400, 'The sign-in failed', redact(messageOf(error)));
    }
    this.close();
  }
}

function show(response: ServerResponse, status: number, title: string, text: string): void {
  const escaped = text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  response.writeHead(status, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
    'cache-control': 'no-store',
    connection: 'close',
  });
  response.end(`<!doctype html>
<html lang="en" style="color-scheme: light dark">
<title>${title}</title>
<body style="font: 15px system-ui; max-width: 32rem; margin: 30vh auto 0; text-align: center">
<h1 style="font-size: 20px">${title}</h1>
<p>${escaped}</p>`);
}
