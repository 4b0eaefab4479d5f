import { Refusal } from '../errors.ts';
import { textContent, type ToolResult } from '../mcp/messages.ts';
import { present } from '../schema/present.ts';
import { schemaAt } from '../schema/resolve.ts';
import { shorten } from '../text.ts';
import type { Operation } from '../types.ts';
import type { Catalog } from './catalog.ts';
import { offeredInputOf } from './input.ts';
import { CALL_READ, CALL_WRITE, DESCRIBE, SEARCH, summaryOf } from './listing.ts';
import { SearchIndex } from './search.ts';

const DESCRIBED_SCHEMA_TOKENS = 2000;
const SUMMARY_LENGTH = 1200;

function routeOf({ method, path, graphql }: Operation): string {
  return graphql ? `${graphql.kind} ${graphql.field}` : `${method} ${path}`;
}

/** Finds and describes the operations of an API that is too large to list. */
export class Discovery {
  readonly #catalog: Catalog;
  readonly #readOnly: boolean;
  #index: Promise<SearchIndex> | undefined;

  constructor(catalog: Catalog, readOnly: boolean) {
    this.#catalog = catalog;
    this.#readOnly = readOnly;
  }

  async #matches(query: string): Promise<Operation[]> {
    this.#index ??= this.#catalog.visible().then((entries) => new SearchIndex(entries));
    return (await this.#index)
      .search(query)
      .map(({ operation }) => operation)
      .filter(({ access }) => !this.#readOnly || access === 'read');
  }

  async operation(id: string): Promise<Operation> {
    const operation = (await this.#catalog.find(id))?.operation;
    if (operation && !operation.hidden) return operation;
    const near = (await this.#matches(id)).slice(0, 3).map((each) => each.id);
    const hint = near.length > 0 ? `Close ones: ${near.join(', ')}.` : `Use ${SEARCH}.`;
    throw new Refusal(`There is no operation "${shorten(id, 100)}". ${hint}`);
  }

  async search(query: string, limit = 10): Promise<ToolResult> {
    const operations = (await this.#matches(query)).slice(0, limit).map((each) => ({
      operation: each.id,
      access: each.access,
      route: routeOf(each),
      summary: `${each.title}${each.deprecated ? ' (deprecated)' : ''}`,
    }));
    const lines = operations.map(
      ({ operation, access, route, summary }) => `${operation} (${access}) ${route}: ${summary}`,
    );
    const text = lines.join('\n') || "Nothing matches. Try the API's own words, or a group's name.";
    return { content: [textContent(text)], structuredContent: { operations } };
  }

  async describe(id: string, expand = ''): Promise<ToolResult> {
    const operation = await this.operation(id);
    const definitions = await this.#catalog.definitions();
    const input = offeredInputOf(operation, definitions);
    const [, path = '', from = '0'] = /^(.*?)(?:@(\d+))?$/s.exec(expand) ?? [];
    const part = schemaAt(input, path, definitions);
    if (!part) {
      const names = shorten(Object.keys(input.properties ?? {}).join(', '), 1000);
      throw new Refusal(`${id} has no argument "${path}". Its arguments are: ${names}.`);
    }
    const options = { tokens: DESCRIBED_SCHEMA_TOKENS, path, from: Number(from) };
    const { schema, isWhole } = present(part, definitions, options);
    const described = {
      operation: id,
      ...(expand
        ? { expanded: expand }
        : {
            route: routeOf(operation),
            description: shorten(summaryOf(operation), SUMMARY_LENGTH),
            callWith: operation.access === 'read' ? CALL_READ : CALL_WRITE,
            returns: operation.returns,
          }),
      inputSchema: path ? schema : { properties: {}, required: [], ...schema },
      ...(!isWhole && { note: `Shortened. Pass a part's path to ${DESCRIBE} as expand for more.` }),
    };
    return { content: [textContent(JSON.stringify(described))], structuredContent: described };
  }
}
