import { estimateTokens } from '../../runtime/text.ts';
import { present } from '../../runtime/schema/present.ts';
import { offeredInputOf } from '../../runtime/tools/input.ts';
import {
  discoveryTools,
  instructionsFor,
  operationTool,
  taskTool,
  TOOL_SCHEMA_TOKENS,
} from '../../runtime/tools/listing.ts';
import type { Api, Definitions, Operation, Schema } from '../../runtime/types.ts';
import { chooseApp } from '../apps/choose.ts';
import type { Description, Format, Warnings } from '../description.ts';
import { compact } from '../loose.ts';
import { applyOverlay, type Candidate } from '../overlay/apply.ts';
import type { Overlay } from '../overlay/schema.ts';
import { groupOperations, type ToolGroup } from './groups.ts';
import { asciiWords, nameOperations } from './names.ts';
import { finishOperation } from './operations.ts';
import { detectPaging } from './paging.ts';
import { undeclaredAuth } from './schemes.ts';
import type { Resolve } from './shapes.ts';

export const TOKEN_BUDGET = 5000;

export type ToolsChoice = 'auto' | 'all';

/** All that a server knows, as plain data. */
export interface Catalog extends Omit<Api, 'groups' | 'loadSchemas'> {
  format: Format;
  groups: ToolGroup[];
  schemas: Definitions;
  /** An estimate of what the listed tools and the instructions cost a chat. */
  tokens: number;
}

function resolverFor({ definition }: Description): Resolve {
  return (schema) => {
    let current = schema;
    for (let steps = 0; current.ref !== undefined; steps++) {
      const { ref, ...beside } = current;
      current = steps < 32 ? { ...definition(ref), ...beside } : beside;
    }
    return current;
  };
}

/** Adds the named schemas that an operation's arguments reach. Those of responses are not shipped. */
function gatherSchemas(
  { parameters = [], body }: Operation,
  api: Description,
  into: Map<string, Schema>,
): void {
  const pending = [...parameters, ...(body ? [body] : [])].map(({ schema }) => schema);
  for (let schema = pending.pop(); schema; schema = pending.pop()) {
    const {
      ref,
      properties = {},
      items,
      additionalProperties,
      prefixItems = [],
      anyOf = [],
      allOf = [],
    } = schema;
    if (ref !== undefined && !into.has(ref)) {
      into.set(ref, api.definition(ref));
      pending.push(api.definition(ref));
    }
    for (const inner of [
      items,
      additionalProperties,
      Object.values(properties),
      prefixItems,
      anyOf,
      allOf,
    ].flat()) {
      if (inner) pending.push(inner);
    }
  }
}

/** The runtime's view of a catalog. */
export function asApi(catalog: Catalog): Api {
  const groups = catalog.groups.map((group) => ({ ...group, load: async () => group }));
  return { ...catalog, groups, loadSchemas: async () => catalog };
}

/** Stops counting past `limit`. A schema that would have to be shortened is past any limit. */
function listingTokens(catalog: Catalog, limit = Infinity): number {
  const api = asApi(catalog);
  const fixed = [
    ...(api.tools === 'search' ? discoveryTools(api) : []),
    ...api.tasks.map(taskTool),
  ];
  let tokens = estimateTokens([instructionsFor(api), fixed]);
  for (const { name: group, operations } of catalog.groups) {
    for (const operation of operations) {
      if (operation.hidden || (api.tools === 'search' && !Object.hasOwn(api.pinned, operation.id)))
        continue;
      tokens += estimateTokens(operationTool(api, { group, operation }, catalog.schemas));
      if (limit === Infinity) continue;
      const input = offeredInputOf(operation, catalog.schemas);
      if (
        tokens > limit ||
        !present(input, catalog.schemas, { tokens: TOOL_SCHEMA_TOKENS }).isWhole
      )
        return Infinity;
    }
  }
  return tokens;
}

function serverName(title: string): string {
  const words = asciiWords(title.toLowerCase()).filter(
    (word) => !/^(api|rest|mcp|v\d+)$/.test(word),
  );
  return `${words.join('-').slice(0, 50).replace(/-$/, '') || 'api'}-mcp`;
}

export function buildCatalog(
  given: Description,
  overlay: Overlay,
  choice: ToolsChoice,
  warnings: Warnings,
): Catalog {
  const hasSchemes = Object.keys(given.schemes).length > 0;
  const api = hasSchemes ? given : { ...given, ...undeclaredAuth() };
  const resolve = resolverFor(api);
  const names = nameOperations(api.drafts);
  const reached = new Map<string, Schema>();
  const candidates = api.drafts.flatMap((draft, at) =>
    warnings.about(`${draft.method} ${draft.path}`, (): Candidate => {
      const operation = finishOperation(names[at] ?? '', draft, api, resolve, warnings);
      gatherSchemas(operation, api, reached);
      return { draft, operation };
    }),
  );
  const schemas = Object.fromEntries([...reached].sort(([a], [b]) => (a < b ? -1 : 1)));
  const { kept, pinned, tasks } = applyOverlay(candidates, overlay, schemas, warnings);
  const operations = kept.map(({ draft, operation, rule }) => {
    const paging = rule.paging ?? detectPaging(operation, draft, resolve);
    const paged = compact({ ...operation, paging: paging || undefined });
    const app =
      rule.app === false ? undefined : chooseApp(paged, draft.response, resolve, rule.app);
    return compact({ ...paged, app });
  });
  const groups = groupOperations(operations, api.tags);
  const title = overlay.title ?? api.title;
  const pins = groups.flatMap(({ name, operations: all }) =>
    all.filter(({ id }) => pinned.has(id)).map(({ id }) => [id, name]),
  );
  const catalog: Catalog = compact({
    format: api.format,
    name: overlay.name ?? serverName(title),
    title,
    version: api.version,
    description: overlay.description ?? api.description,
    baseUrl: overlay.baseUrl ?? api.baseUrl,
    tools: 'all',
    pinned: Object.fromEntries(pins),
    schemes: api.schemes,
    security: api.security,
    apps: [
      ...new Set(operations.flatMap(({ app, hidden }) => (app && !hidden ? [app.kind] : []))),
    ].sort(),
    tasks,
    groups,
    schemas,
    tokens: 0,
  });
  if (choice === 'auto' && listingTokens(catalog, TOKEN_BUDGET) > TOKEN_BUDGET)
    catalog.tools = 'search';
  catalog.tokens = listingTokens(catalog);
  if (choice === 'auto' && catalog.tokens > TOKEN_BUDGET) {
    warnings.add(
      `The pinned tools and tasks take the list to about ${catalog.tokens} tokens, past ${TOKEN_BUDGET}.`,
    );
  }
  if (!catalog.baseUrl && operations.some(({ server }) => !server)) {
    warnings.add(
      'The description gives no usable address. Set API_BASE_URL, or baseUrl in the overlay.',
    );
  }
  return catalog;
}
