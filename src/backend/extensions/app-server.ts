import type { JsonObject } from '../../contracts/common.ts';
import type { ExtensionResource } from '../../contracts/extension.ts';
import type { ContentBlock, Tool, ToolResult } from '../../contracts/tool.ts';
import { AppError, messageOf } from '../base/errors.ts';
import { redact } from '../base/redaction.ts';
import type { Entry } from './config/entries.ts';
import { toolsForApps } from './inventory.ts';
import type { Lease } from './pool.ts';
import { unattended } from './session.ts';
import type { Session } from './session.ts';
import type { AppServer, CallContext, Inventory } from './toolbox.ts';

export class OwnServer implements AppServer {
  readonly #entry: Entry;
  readonly #lease: Lease;

  constructor(entry: Entry, lease: Lease) {
    this.#entry = entry;
    this.#lease = lease;
  }

  /** An app stays with the server that made it. */
  follow(): void {}

  allTools(signal: AbortSignal): Promise<readonly Tool[]> {
    return this.#ask(signal, async ({ catalog }) => catalog.tools);
  }

  inventory(signal: AbortSignal): Promise<Inventory> {
    const { key: extension, availableTools } = this.#entry;
    return this.allTools(signal).then(
      (tools) => ({ tools: toolsForApps(tools, availableTools), instructions: [], failures: [] }),
      (error: unknown) => {
        signal.throwIfAborted();
        return {
          tools: [],
          instructions: [],
          failures: [{ extension, message: messageOf(error) }],
        };
      },
    );
  }

  async briefings(): Promise<string[]> {
    return [];
  }

  call(tool: Tool, input: JsonObject, context: CallContext): Promise<ToolResult> {
    return this.#ask(context.signal, (session) =>
      session.callTool(tool.name, input, context),
    ).catch((error: unknown) => {
      context.signal.throwIfAborted();
      return { content: [{ type: 'text', text: messageOf(error) }], isError: true };
    });
  }

  /** An app's call is shown by its arguments. */
  async preview(): Promise<undefined> {}

  listResources(signal: AbortSignal): Promise<ExtensionResource[]> {
    return this.#ask(signal, (session) => session.listResources(unattended(signal)));
  }

  readResource(uri: string, signal: AbortSignal): Promise<ContentBlock[]> {
    return this.#ask(signal, (session) => session.readResource(uri, unattended(signal)));
  }

  [Symbol.dispose](): void {
    this.#lease[Symbol.dispose]();
  }

  #ask<Value>(signal: AbortSignal, work: (session: Session) => Promise<Value>): Promise<Value> {
    return this.#lease.connection.use(signal, work).catch((cause: unknown) => {
      const message = redact(`${this.#entry.name}: ${messageOf(cause)}`);
      throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
    });
  }
}
