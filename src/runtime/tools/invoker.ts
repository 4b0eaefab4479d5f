import type { ApiClient } from '../client/client.ts';
import { messageOf, Refusal } from '../errors.ts';
import { type JsonObject, valueAt, withValueAt } from '../json.ts';
import type { CallContext } from '../mcp/messages.ts';
import { baseUrlOf, buildRequest } from '../request/build.ts';
import { decodeResponse, type Outcome, type Page } from '../results/decode.ts';
import { listPathOf, nextPage } from '../results/paging.ts';
import { conformArguments } from '../schema/conform.ts';
import type { Settings } from '../settings.ts';
import type { Operation } from '../types.ts';
import type { Catalog } from './catalog.ts';
import { inputOf } from './input.ts';

interface Wishes {
  fields?: string[];
  pages?: number;
}

function joinPages(operation: Operation, earlier: Outcome, later: Outcome): Outcome {
  const path = listPathOf(earlier.value, operation.paging) ?? '';
  const lists = [earlier, later].map(({ value }) => valueAt(value, path) ?? []);
  return { ...later, value: withValueAt(later.value, path, lists.flat()) };
}

/** Takes an operation from arguments to data: check, build, send, decode, and turn pages. */
export class Invoker {
  readonly #catalog: Catalog;
  readonly #settings: Settings;
  readonly #client: ApiClient;

  constructor(catalog: Catalog, settings: Settings, client: ApiClient) {
    this.#catalog = catalog;
    this.#settings = settings;
    this.#client = client;
  }

  async invoke(
    operation: Operation,
    first: Page,
    wishes: Wishes,
    context: CallContext,
  ): Promise<Outcome> {
    const { fields, pages = 1 } = wishes;
    let outcome = await this.#fetch(operation, first, fields, context);
    const canJoin = listPathOf(outcome.value, operation.paging) !== undefined;
    for (let count = 2; canJoin && outcome.next && count <= pages; count++) {
      context.progress(`Fetching page ${count}`);
      try {
        const later = await this.#fetch(operation, outcome.next, fields, context);
        outcome = joinPages(operation, outcome, later);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { ...outcome, notes: [`Page ${count} failed: ${messageOf(error)}`] };
      }
    }
    return outcome;
  }

  async #fetch(
    operation: Operation,
    page: Page,
    fields: string[] | undefined,
    context: CallContext,
  ): Promise<Outcome> {
    const { api } = this.#catalog;
    const whole = Object.entries(operation.fixed ?? {}).reduce<unknown>(
      (args, [path, value]) => withValueAt(args, path, value),
      page.args,
    );
    const definitions = await this.#catalog.definitions();
    const args = conformArguments(whole as JsonObject, inputOf(operation), definitions);
    const base = baseUrlOf(api, this.#settings, operation);
    const { fileFolders } = this.#settings;
    const request = await buildRequest(operation, args, { base, fields, fileFolders });
    if (page.url) request.url = new URL(page.url);
    const response = await this.#client.send(operation, request, context);
    const outcome = decodeResponse(operation, response);
    // Turning a page repeats the call, which only a read can bear.
    if (operation.access !== 'read') return outcome;
    return { ...outcome, ...nextPage(operation, page, request.url, response.headers, outcome) };
  }
}
