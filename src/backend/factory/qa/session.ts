// A connection to the server under test. Its answers are read loosely, for the layers to judge.
import { createInterface } from 'node:readline';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import type { Transport } from '@modelcontextprotocol/client';
import * as z from 'zod';
import { VERSION } from '../../base/product.ts';
import { fetchForUsers } from '../../config/user-urls.ts';
import { ServerProcess } from '../../extensions/mcp/server-process.ts';
import type { Command } from '../../extensions/process/children.ts';
import { OutputTail } from '../../extensions/process/output-tail.ts';
import type { Bench } from './bench.ts';
import { startChild } from './child.ts';
import { type Data, dataOf, listOf, parsedJson } from './mock/data.ts';

const ANSWER_WITHIN_MS = 60_000;
const MAX_PAGES = 100;
/** Unsupported version, unknown method, or a request that lacks the 2026 envelope. */
const REFUSES_INITIALIZE = [-32_022, -32_600, -32_601, -32_602];
const Anything = z.looseObject({});

export interface ListedTool extends Data {
  name: string;
  description: string;
  inputSchema: Data;
  annotations: Data;
}

export interface Outcome {
  isError: boolean;
  text: string;
  result: Data;
}

export class Session implements AsyncDisposable {
  client!: Client;
  /** Lines on stdout that are not messages. Absent over HTTP. */
  noise: string[] | undefined;
  readonly #signal: AbortSignal;
  readonly #owned = new AsyncDisposableStack();
  #process: ServerProcess | undefined;

  private constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  static async overStdio(bench: Bench, command: Command): Promise<Session> {
    const session = new Session(bench.signal);
    const child = session.#owned.use(await startChild(bench, command));
    const server = new ServerProcess(child, new OutputTail());
    const noise: string[] = [];
    createInterface(child.process.stdout).on('line', (line) => {
      const isMessage = line.includes('"jsonrpc"') || dataOf(parsedJson(line)).jsonrpc;
      if (line.trim() && !isMessage && noise.length === 0) noise.push(line);
    });
    session.noise = noise;
    session.#process = server;
    return session.#open(() => server.openTransport());
  }

  static overHttp(bench: Bench, url: string, token: string | undefined): Promise<Session> {
    const requestInit = token ? { headers: { authorization: `Bearer ${token}` } } : {};
    return new Session(bench.signal).#open(
      () =>
        new StreamableHTTPClientTransport(new URL(url), {
          requestInit,
          fetch: fetchForUsers(bench.config),
        }),
    );
  }

  async #open(transport: () => Transport): Promise<Session> {
    const connect = (mode: 'legacy' | 'auto'): Promise<void> => {
      const ui = { 'io.modelcontextprotocol/ui': { mimeTypes: ['text/html;profile=mcp-app'] } };
      const client = new Client(
        { name: 'GooseFactory tests', version: VERSION },
        { capabilities: { extensions: ui }, versionNegotiation: { mode }, logger: { warn() {} } },
      );
      this.client = client;
      this.#owned.defer(() => client.close());
      return client.connect(transport(), { signal: this.#signal, timeout: ANSWER_WITHIN_MS });
    };
    try {
      await connect('legacy').catch((error: unknown) => {
        const { code, status } = Object(error);
        if (this.death || !(REFUSES_INITIALIZE.includes(code) || status === 400)) throw error;
        return connect('auto');
      });
      return this;
    } catch (error) {
      const explained = this.death ? new Error(this.death) : error;
      await this.#owned.disposeAsync();
      throw explained;
    }
  }

  /** Why its process is no longer running. */
  get death(): string | undefined {
    return this.#process?.cause;
  }

  async request(method: string, params: Data = {}): Promise<Data> {
    try {
      const options = { signal: this.#signal, timeout: ANSWER_WITHIN_MS };
      return await this.client.request({ method, params }, Anything, options);
    } catch (error) {
      throw this.death ? new Error(this.death) : error;
    }
  }

  async list(kind: 'tools' | 'resources' | 'prompts'): Promise<Data[]> {
    if (!this.client.getServerCapabilities()?.[kind]) return [];
    const items: unknown[] = [];
    let cursor: unknown;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const page = await this.request(`${kind}/list`, cursor ? { cursor } : {});
      if (!Array.isArray(page[kind])) throw new Error(`The answer has no list of ${kind}.`);
      items.push(...page[kind]);
      cursor = page.nextCursor;
      if (!cursor) return items.map(dataOf);
    }
    throw new Error(`The list of ${kind} has more than ${MAX_PAGES} pages.`);
  }

  async tools(): Promise<ListedTool[]> {
    return (await this.list('tools')).map((tool) => ({
      ...tool,
      name: String(tool.name ?? ''),
      description: String(tool.description ?? ''),
      inputSchema: dataOf(tool.inputSchema),
      annotations: dataOf(tool.annotations),
    }));
  }

  async call(name: string, input: Data): Promise<Outcome> {
    const result = await this.request('tools/call', { name, arguments: input });
    const text = listOf(result.content).map((part) => dataOf(part).text ?? '');
    return { isError: result.isError === true, text: text.join('\n'), result };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#owned.disposeAsync();
  }
}
