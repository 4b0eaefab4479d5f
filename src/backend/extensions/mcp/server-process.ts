import type { JSONRPCMessage, Transport } from '@modelcontextprotocol/client';
import { shorten } from '../../base/text.ts';
import { describeExit } from '../process/children.ts';
import type { Child } from '../process/children.ts';
import type { OutputTail } from '../process/output-tail.ts';
import { waitAtMost } from '../waiting.ts';
import { withoutNulls } from './nulls.ts';

const MAX_MESSAGE_MB = 128;
/** How long a server has to leave by itself once its input is closed. */
const GRACE_MS = 500;
const KILL_MS = 3000;
const NEWLINE = 0x0a;

/** A server on stdio, one JSON message a line. It needs no SDK, so it boots while that loads. */
export class ServerProcess {
  readonly #child: Child;
  readonly #output: OutputTail;
  #transport: Transport | undefined;
  #partial: Buffer[] = [];
  #partialBytes = 0;
  #cause: string | undefined;

  constructor(child: Child, output: OutputTail) {
    this.#child = child;
    this.#output = output;
    child.process.stdout.on('data', (chunk: Buffer) => this.#read(chunk));
    child.process.stderr.setEncoding('utf8').on('data', (text: string) => output.append(text));
    void child.exited.then((exit) => {
      this.#takeLine();
      const words = output.lastWords();
      this.#finish(`The server ${describeExit(exit)}${words ? `: ${words}` : '.'}`);
    });
  }

  /** Why it is no longer running. */
  get cause(): string | undefined {
    return this.#cause;
  }

  /** Closing a transport leaves the process running, so that a handshake can be tried again. */
  openTransport(): Transport {
    const { stdin, stderr, pid } = this.#child.process;
    // The SDK knows a stdio transport by `stderr` and `pid`.
    const transport: Transport & { stderr: unknown; pid: unknown } = {
      stderr,
      pid,
      start: async () => {
        if (this.#cause) throw new Error(this.#cause);
      },
      send: async (message) => {
        if (this.#cause) throw new Error(this.#cause);
        stdin.write(`${JSON.stringify(message)}\n`);
      },
      close: async () => {
        if (this.#transport !== transport) return;
        this.#transport = undefined;
        transport.onclose?.();
      },
    };
    this.#transport = transport;
    return transport;
  }

  async stop(): Promise<void> {
    this.#cause ??= 'The server was stopped.';
    this.#child.process.stdin.end();
    await waitAtMost(GRACE_MS, this.#child.exited);
    this.#child.end();
    await waitAtMost(KILL_MS, this.#child.exited);
  }

  #finish(cause: string): void {
    this.#cause ??= cause;
    this.#child.end();
    this.#child.process.stdout.destroy();
    this.#child.process.stderr.destroy();
    void this.#transport?.close();
  }

  #read(chunk: Buffer): void {
    let from = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, from)) >= 0; from = end + 1) {
      this.#partial.push(chunk.subarray(from, end));
      this.#takeLine();
    }
    if (from === chunk.length) return;
    this.#partial.push(chunk.subarray(from));
    this.#partialBytes += chunk.length - from;
    if (this.#partialBytes > MAX_MESSAGE_MB * 1024 * 1024) {
      this.#partial = [];
      this.#finish(`The server sent a message of more than ${MAX_MESSAGE_MB} MB.`);
    }
  }

  #takeLine(): void {
    const line = Buffer.concat(this.#partial).toString().trim();
    this.#partial = [];
    this.#partialBytes = 0;
    const messages = messagesIn(line);
    if (messages.length === 0 && line) this.#output.append(`${shorten(line, 2000)}\n`);
    for (const message of messages) this.#transport?.onmessage?.(tidy(message));
  }
}

/** The SDK drops a reply with `"error": null` or `"_meta": null`, and its request then hangs. */
function tidy(sent: JSONRPCMessage): JSONRPCMessage {
  if (!('result' in sent)) return withoutNulls(sent);
  const message = withoutNulls(sent);
  return 'error' in message ? message : { ...message, result: withoutNulls(sent.result ?? {}) };
}

/** None for a banner or a log line. A message may follow a banner that has no line end. */
function messagesIn(line: string): JSONRPCMessage[] {
  for (const start of new Set([0, line.search(/\{\s*"(?:jsonrpc|id|result|method)"/)])) {
    try {
      const values = [JSON.parse(line.slice(Math.max(start, 0))) as unknown].flat();
      return values.filter((value): value is JSONRPCMessage => Object(value).jsonrpc === '2.0');
    } catch {
      continue;
    }
  }
  return [];
}
