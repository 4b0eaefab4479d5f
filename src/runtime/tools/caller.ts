import { ApiClient } from '../client/client.ts';
import { INVALID_PARAMS, messageOf, ProtocolError, Refusal } from '../errors.ts';
import { type JsonObject, own } from '../json.ts';
import { log } from '../log.ts';
import { type CallContext, failure, type ToolResult } from '../mcp/messages.ts';
import { Presenter } from '../results/presenter.ts';
import { conformArguments } from '../schema/conform.ts';
import { redact } from '../secrets.ts';
import type { Settings } from '../settings.ts';
import type { Access, Operation, Schema } from '../types.ts';
import type { Catalog } from './catalog.ts';
import { Discovery } from './discovery.ts';
import { CONTROLS } from './input.ts';
import { Invoker } from './invoker.ts';
import { CALL_READ, CALL_WRITE, DESCRIBE, discoveryTools, SEARCH } from './listing.ts';
import { runTask } from './tasks.ts';

interface Controls {
  _fields?: string[];
  _pages?: number;
  _continue?: string;
}

interface DiscoveryArguments {
  query: string;
  limit?: number;
  operation: string;
  expand?: string;
  arguments?: JsonObject;
}

function splitControls({
  _fields,
  _pages,
  _continue,
  ...args
}: JsonObject): [Controls, JsonObject] {
  const schema: Schema = { type: 'object', properties: CONTROLS };
  return [conformArguments({ _fields, _pages, _continue }, schema, {}), args];
}

/** Runs a tool by its name. Whatever goes wrong becomes a result that the model can read. */
export class Caller {
  readonly #catalog: Catalog;
  readonly #settings: Settings;
  readonly #discovery: Discovery;
  readonly #invoker: Invoker;
  readonly #presenter: Presenter;

  constructor(catalog: Catalog, settings: Settings) {
    this.#catalog = catalog;
    this.#settings = settings;
    this.#discovery = new Discovery(catalog, settings.readOnly);
    this.#invoker = new Invoker(catalog, settings, new ApiClient(catalog.api, settings));
    this.#presenter = new Presenter(settings.maxResultChars);
  }

  async call(tool: string, args: JsonObject, context: CallContext): Promise<ToolResult> {
    const started = performance.now();
    const result = await this.#route(tool, args, context).catch((error: unknown) => {
      if (error instanceof ProtocolError) throw error;
      if (!(error instanceof Refusal) && !context.signal.aborted) {
        log('error', 'failed', { tool, message: error instanceof Error ? error.stack : error });
      }
      return failure(redact(messageOf(error)));
    });
    const operation = tool === CALL_READ || tool === CALL_WRITE ? args.operation : undefined;
    const ms = Math.round(performance.now() - started);
    log('info', 'call', { tool, operation, ok: !result.isError, ms });
    return result;
  }

  async #route(tool: string, args: JsonObject, context: CallContext): Promise<ToolResult> {
    const { api } = this.#catalog;
    const generic = api.tools === 'search' && discoveryTools(api).find(({ name }) => name === tool);
    if (generic) {
      const schema = { ...generic.inputSchema, additionalProperties: false } as Schema;
      const checked = conformArguments(args, schema, {}) as unknown as DiscoveryArguments;
      return this.#discover(tool, checked, context);
    }
    const task = api.tasks.find(({ id }) => id === tool);
    if (task) {
      this.#checkAccess(task.id, task.access);
      const [{ _fields, _continue }, given] = splitControls(args);
      const rest = _continue && this.#presenter.take(task.id, _continue);
      const outcome = rest || (await runTask(task, given, this.#catalog, this.#invoker, context));
      return this.#presenter.show(task, outcome, _fields);
    }
    const isListed = api.tools === 'all' || own(api.pinned, tool) !== undefined;
    const operation = isListed ? (await this.#catalog.find(tool))?.operation : undefined;
    if (operation && !operation.hidden) return this.#run(operation, args, context);
    throw new ProtocolError(INVALID_PARAMS, `Unknown tool: ${tool}`);
  }

  async #discover(
    tool: string,
    args: DiscoveryArguments,
    context: CallContext,
  ): Promise<ToolResult> {
    if (tool === SEARCH) return this.#discovery.search(args.query, args.limit);
    if (tool === DESCRIBE) return this.#discovery.describe(args.operation, args.expand);
    const operation = await this.#discovery.operation(args.operation);
    if (tool === CALL_READ && operation.access !== 'read') {
      throw new Refusal(
        `${operation.id} changes data, so ${CALL_READ} refuses it. Use ${CALL_WRITE}.`,
      );
    }
    return this.#run(operation, args.arguments ?? {}, context);
  }

  #checkAccess(id: string, access: Access): void {
    if (this.#settings.readOnly && access !== 'read') {
      throw new Refusal(`${id} changes data, and this server is read-only (API_READ_ONLY).`);
    }
  }

  async #run(operation: Operation, given: JsonObject, context: CallContext): Promise<ToolResult> {
    this.#checkAccess(operation.id, operation.access);
    const [{ _fields: fields, _pages: pages, _continue }, args] = splitControls(given);
    const kept = _continue ? this.#presenter.take(operation.id, _continue) : undefined;
    if (kept?.value !== undefined) return this.#presenter.show(operation, kept, fields);
    const page = kept?.next ?? { args };
    const outcome = await this.#invoker.invoke(operation, page, { fields, pages }, context);
    return this.#presenter.show(operation, outcome, fields);
  }
}
