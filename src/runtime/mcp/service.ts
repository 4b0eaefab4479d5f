import { INVALID_PARAMS, ProtocolError } from '../errors.ts';
import { isObject, type JsonObject } from '../json.ts';
import type { Settings } from '../settings.ts';
import type { Caller } from '../tools/caller.ts';
import { Catalog } from '../tools/catalog.ts';
import { instructionsFor, listTools } from '../tools/listing.ts';
import type { Api } from '../types.ts';
import type { Tool, ToolResult } from './messages.ts';
import { getPrompt, listPrompts } from './prompts.ts';
import { listResources, readResource } from './resources.ts';

const HEARTBEAT_MS = 2000;

export interface Exchange {
  signal: AbortSignal;
  notify: (method: string, params: JsonObject) => void;
}

export type Handler = (params: JsonObject, exchange: Exchange) => Promise<JsonObject>;

/** What the server does, whichever transport and protocol revision carries it. */
export class Service {
  readonly api: Api;
  readonly settings: Settings;
  readonly info: { name: string; title: string; version: string };
  readonly capabilities = { tools: {}, resources: {}, prompts: {} };
  readonly instructions: string;
  readonly handlers: Record<string, Handler>;
  readonly #catalog: Catalog;
  #tools: Promise<Tool[]> | undefined;
  #caller: Promise<Caller> | undefined;

  constructor(api: Api, settings: Settings) {
    this.api = api;
    this.settings = settings;
    this.info = { name: api.name, title: api.title, version: api.version };
    this.instructions = instructionsFor(api);
    this.#catalog = new Catalog(api);
    this.handlers = {
      'tools/list': async () => ({ tools: await this.tools() }),
      'tools/call': (params, exchange) => this.#call(params, exchange),
      'prompts/list': async () => ({ prompts: listPrompts(api) }),
      'prompts/get': async ({ name }) => getPrompt(this.#catalog, String(name)),
      'resources/list': async () => ({ resources: listResources(api) }),
      'resources/templates/list': async () => ({ resourceTemplates: [] }),
      'resources/read': async ({ uri }) => ({
        contents: [await readResource(this.#catalog, String(uri))],
      }),
    };
  }

  tools(): Promise<Tool[]> {
    return (this.#tools ??= listTools(this.#catalog, this.settings.readOnly));
  }

  async #call(params: JsonObject, { signal, notify }: Exchange): Promise<ToolResult> {
    const { name, _meta } = params;
    const args = params.arguments ?? {};
    if (typeof name !== 'string' || !isObject(args)) {
      throw new ProtocolError(INVALID_PARAMS, 'A call needs a name, and an object as arguments.');
    }
    const progressToken = isObject(_meta) ? _meta.progressToken : undefined;
    let steps = 0;
    const progress = (message: string): void => {
      if (progressToken === undefined || signal.aborted) return;
      notify('notifications/progress', { progressToken, progress: ++steps, message });
    };
    const heartbeat = setInterval(progress, HEARTBEAT_MS, 'Waiting for the API');
    try {
      this.#caller ??= import('../tools/caller.ts').then(
        ({ Caller }) => new Caller(this.#catalog, this.settings),
      );
      return await (await this.#caller).call(name, args, { signal, progress });
    } finally {
      clearInterval(heartbeat);
    }
  }
}
