import { ProtocolError, UrlElicitationRequiredError } from '@modelcontextprotocol/client';
import type * as mcp from '@modelcontextprotocol/client';
import type { JsonObject } from '../../../contracts/common.ts';
import type {
  ExtensionPrompt,
  ExtensionResource,
  PromptMessage,
} from '../../../contracts/extension.ts';
import type { ContentBlock, ToolResult } from '../../../contracts/tool.ts';
import { messageOf } from '../../base/errors.ts';
import type { Catalog, Session, SessionHost } from '../session.ts';
import type { CallContext } from '../toolbox.ts';
import { unlessAborted, waitAtMost } from '../waiting.ts';
import { Calls } from './calls.ts';
import type { Call } from './calls.ts';
import { HostClient } from './client.ts';
import { toContent, toElicitation, toPrompt, toResource, toTool } from './convert.ts';
import { listTools } from './list-tools.ts';

/** The longest that a timer can be. Our own timeouts, which can pause, stand in for the SDK's. */
const NO_TIMEOUT = 2 ** 31 - 1;
const METHOD_NOT_FOUND = -32_601;
/** How long a call's result is held back for a new list of tools that the call brought about. */
const RELIST_PATIENCE_MS = 2000;
/** The SDK reports each round of questions as progress, in words that are not for people. */
const ROUND_NOTICE = 'Fulfilling input required';

/** The way to one server. */
export interface Link {
  transport: mcp.Transport;
  /** Whether to open with the 2026 `server/discover`, and not with `initialize`. */
  discover: boolean;
  /** Turns a failure into one that names its cause. Without an error: why the link closed. */
  explain(error?: unknown): unknown;
  close(): Promise<void>;
}

export interface SessionOptions {
  key: string;
  /** In seconds. */
  timeout: number;
}

/** A session on the official SDK, over any transport and in either protocol era. */
export class McpSession implements Session {
  readonly #key: string;
  readonly #link: Link;
  readonly #host: SessionHost;
  readonly #calls: Calls;
  readonly #client: HostClient;
  #definitions = new Map<string, mcp.Tool>();
  #catalog!: Catalog;
  #listing: Promise<void> | undefined;
  #listIsStale = false;
  #closed = false;

  private constructor({ key, timeout }: SessionOptions, link: Link, host: SessionHost) {
    this.#key = key;
    this.#link = link;
    this.#host = host;
    this.#calls = new Calls(timeout);
    const announce = { autoRefresh: false, onChanged: host.onChanged };
    const listChanged = {
      tools: { autoRefresh: false, debounceMs: 0, onChanged: () => this.#relist() },
      prompts: announce,
      resources: announce,
    };
    this.#client = new HostClient({ host, calls: this.#calls, ...link, listChanged });
  }

  /** If this fails, the link is left for the caller to close or to try again. */
  static async open(options: SessionOptions, link: Link, host: SessionHost): Promise<McpSession> {
    const session = new McpSession(options, link, host);
    await unlessAborted(session.#connect(), host.signal);
    return session;
  }

  get catalog(): Catalog {
    return this.#catalog;
  }

  async callTool(name: string, input: JsonObject, context: CallContext): Promise<ToolResult> {
    const toolDefinition = this.#definitions.get(name);
    const result = await this.#request(context, async (options, call) => {
      const send = (): Promise<mcp.CallToolResult> =>
        this.#client.callTool(
          { name, arguments: input },
          { ...options, toolDefinition, onprogress: (update) => report(call, update) },
        );
      try {
        return await send();
      } catch (error) {
        if (!(error instanceof UrlElicitationRequiredError)) throw error;
        await this.#visit(error.elicitations, call);
        return send();
      }
    });
    if (this.#listing) await waitAtMost(RELIST_PATIENCE_MS, this.#listing);
    return result as ToolResult;
  }

  async listPrompts(context: CallContext): Promise<ExtensionPrompt[]> {
    const list = await this.#list(context, (options) => this.#client.listPrompts({}, options));
    return list?.prompts.map(toPrompt) ?? [];
  }

  async getPrompt(
    name: string,
    input: Record<string, string>,
    context: CallContext,
  ): Promise<PromptMessage[]> {
    const { messages } = await this.#request(context, (options) =>
      this.#client.getPrompt({ name, arguments: input }, options),
    );
    return messages.map(({ role, content }) => ({ role, content: toContent(content) }));
  }

  async listResources(context: CallContext): Promise<ExtensionResource[]> {
    const [fixed, templates] = await Promise.all([
      this.#list(context, (options) => this.#client.listResources({}, options)),
      this.#list(context, (options) => this.#client.listResourceTemplates({}, options)),
    ]);
    return [...(fixed?.resources ?? []), ...(templates?.resourceTemplates ?? [])].map(toResource);
  }

  async readResource(uri: string, context: CallContext): Promise<ContentBlock[]> {
    const { contents } = await this.#request(context, (options) =>
      this.#client.readResource({ uri }, options),
    );
    return contents.map((resource) => toContent({ type: 'resource', resource }));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#link.close();
    await this.#client.close();
  }

  async #connect(): Promise<void> {
    const client = this.#client;
    await client.connect(this.#link.transport, { timeout: NO_TIMEOUT });
    await this.#loadTools();
    if (!client.transport) throw this.#link.explain();
    const end = (): void => {
      if (!this.#closed) this.#host.onEnded(messageOf(this.#link.explain()));
    };
    client.onclose = end;
    void client.autoOpenedSubscription?.closed.then(() => this.#listenAgain());
  }

  /** Proxies and restarts cut the stream that tells of list changes. */
  #listenAgain(): void {
    const filter = this.#client.autoOpenedSubscription?.honoredFilter;
    if (this.#closed || !filter || !this.#client.transport) return;
    setTimeout(() => {
      this.#client.listen(filter).then(
        async ({ closed }) => {
          this.#relist();
          await closed;
          this.#listenAgain();
        },
        (error: unknown) => {
          if (!this.#closed) this.#host.onEnded(messageOf(this.#link.explain(error)));
        },
      );
    }, 1000).unref();
  }

  /** One listing at a time, and another after it if the list changed meanwhile. */
  #loadTools(): Promise<void> {
    this.#listIsStale = true;
    this.#listing ??= (async () => {
      try {
        for (let round = 0; this.#listIsStale && round < 3; round++) {
          this.#listIsStale = false;
          this.#setTools(await listTools(this.#client, { timeout: NO_TIMEOUT }));
        }
      } finally {
        this.#listing = undefined;
      }
    })();
    return this.#listing;
  }

  #relist(): void {
    this.#loadTools().then(this.#host.onChanged, (error: unknown) => {
      if (!this.#closed) this.#host.output.append(`Listing tools failed: ${messageOf(error)}\n`);
    });
  }

  #setTools(tools: mcp.Tool[]): void {
    const client = this.#client;
    // Without the output schema the SDK checks none: a call has had its effect by then, and its
    // result is worth more to the model than a complaint about its shape.
    this.#definitions = new Map(
      tools.map((tool) => [tool.name, { ...tool, outputSchema: undefined }]),
    );
    const { name = this.#key, version = '' } = client.getServerVersion() ?? {};
    this.#catalog = {
      server: { name, version, protocol: client.getNegotiatedProtocolVersion() ?? '' },
      instructions: client.getInstructions()?.trim() || undefined,
      tools: [...this.#definitions.values()].map((tool) => toTool(this.#key, tool)),
      hasResources: Boolean(client.getServerCapabilities()?.resources),
    };
  }

  /** The server wants the person to visit these pages before the call is made again. */
  async #visit(pages: mcp.ElicitRequestURLParams[], call: Call): Promise<void> {
    for (const page of pages) {
      const { action } = await this.#calls.within(call.signal, () =>
        this.#calls.ask(call.signal, (context, signal) =>
          context.elicit(toElicitation(page), signal),
        ),
      );
      if (action !== 'accept') throw new Error(`The person did not agree to: ${page.message}`);
    }
  }

  #request<Value>(
    context: CallContext,
    send: (options: mcp.RequestOptions, call: Call) => Promise<Value>,
  ): Promise<Value> {
    return this.#calls.run(context, async (call) => {
      const options = { signal: call.signal, timeout: NO_TIMEOUT };
      try {
        // Over HTTP, a question arrives on the stream of the request that it is for.
        return await this.#calls.within(call.signal, () => send(options, call));
      } catch (error) {
        throw this.#link.explain(error);
      }
    });
  }

  /** Many servers announce a capability and implement only half of it. */
  async #list<Value>(
    context: CallContext,
    send: (options: mcp.RequestOptions) => Promise<Value>,
  ): Promise<Value | undefined> {
    try {
      return await this.#request(context, send);
    } catch (error) {
      if (error instanceof ProtocolError && error.code === METHOD_NOT_FOUND) return undefined;
      throw error;
    }
  }
}

function report(call: Call, { progress, total, message }: mcp.Progress): void {
  call.rewind();
  if (!message?.startsWith(ROUND_NOTICE)) call.context.onProgress({ progress, total, message });
}
