import type { LanguageModelV4FunctionTool } from '@ai-sdk/provider';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Tool } from '../../../contracts/tool.ts';
import { shorten } from '../../base/text.ts';
import { estimateTokens } from '../context/tokens.ts';
import { withoutHiddenText } from '../safety/hidden-text.ts';
import { legalNames, TOOL_NAME } from './legal-names.ts';
import { legalSchema } from './legal-schema.ts';
import { FINAL_OUTPUT, finalOutputTool, READ_SAVED_TEXT, SEARCH_TOOLS } from './own-tools.ts';

const MAX_DESCRIPTION = 4000;
const MAX_NAMES_SHOWN = 12;
/** Room under the provider's limit for our own tools, and for those that a search loads. */
const OWN_TOOLS = 3;
const ROOM_FOR_LOADED = 16;

export interface CatalogEntry {
  tool: Tool;
  /** As the model sees it. */
  offered: LanguageModelV4FunctionTool;
  tokens: number;
  restore(input: JsonObject): JsonObject;
}

export interface ToolLimits {
  tokenBudget: number;
  maxTools: number;
}

function toEntry(tool: Tool, name: string): CatalogEntry {
  const { schema, restore } = legalSchema(tool.inputSchema);
  const description = shorten(withoutHiddenText(tool.description), MAX_DESCRIPTION) || undefined;
  const offered = { type: 'function', name, description, inputSchema: schema } as const;
  return { tool, offered, restore, tokens: estimateTokens(JSON.stringify(offered)) };
}

function tokensOf(entries: readonly CatalogEntry[]): number {
  return entries.reduce((sum, { tokens }) => sum + tokens, 0);
}

/** Defers whole extensions, the largest first, until the rest fit. */
function entriesToDefer(entries: CatalogEntry[], limits: ToolLimits): CatalogEntry[] {
  const extensions = Map.groupBy(entries, ({ tool }) => tool.extension).values();
  const deferred: CatalogEntry[] = [];
  for (const group of [...extensions].sort((a, b) => tokensOf(b) - tokensOf(a))) {
    const reserved = OWN_TOOLS + (deferred.length > 0 ? ROOM_FOR_LOADED : 0);
    const fitsCount = entries.length - deferred.length + reserved <= limits.maxTools;
    if (fitsCount && tokensOf(entries) - tokensOf(deferred) <= limits.tokenBudget) break;
    deferred.push(...group);
  }
  return deferred;
}

function describeDeferred(deferred: readonly CatalogEntry[]): string {
  const extensions = Map.groupBy(deferred, ({ tool }) => tool.extension);
  const lines = Array.from(extensions, ([extension, group]) => {
    const names = group.slice(0, MAX_NAMES_SHOWN).map(({ tool }) => shorten(tool.name, 40));
    const more = group.length > names.length ? ', …' : '';
    return `- ${extension} (${group.length}): ${names.join(', ')}${more}`;
  });
  return `These extensions have tools that are not loaded yet:\n${lines.join('\n')}`;
}

/** An inventory's tools under legal names, split into those offered and those behind a search. */
export class Catalog {
  readonly deferred: readonly CatalogEntry[];
  readonly #limits: ToolLimits;
  readonly #byName: Map<string, CatalogEntry>;
  readonly #deferredById: Map<string, CatalogEntry>;
  readonly #always: LanguageModelV4FunctionTool[];
  readonly #alwaysTokens: number;

  constructor(tools: readonly Tool[], limits: ToolLimits, responseSchema?: JsonObject) {
    const ids = tools.map(({ id }) => id);
    const names = legalNames(ids, TOOL_NAME, [SEARCH_TOOLS.id, READ_SAVED_TEXT.id, FINAL_OUTPUT]);
    const entries = tools.map((tool) => toEntry(tool, names.get(tool.id) ?? tool.id));
    this.#limits = limits;
    this.deferred = entriesToDefer(entries, limits);
    this.#deferredById = new Map(this.deferred.map((entry) => [entry.tool.id, entry]));

    const own = [toEntry(READ_SAVED_TEXT, READ_SAVED_TEXT.id)];
    if (responseSchema) own.push(toEntry(finalOutputTool(responseSchema), FINAL_OUTPUT));
    if (this.deferred.length > 0) {
      const description = `${SEARCH_TOOLS.description} ${describeDeferred(this.deferred)}`;
      own.push(toEntry({ ...SEARCH_TOOLS, description }, SEARCH_TOOLS.id));
    }
    const always = [...entries.filter(({ tool }) => !this.#deferredById.has(tool.id)), ...own];
    this.#always = always.map(({ offered }) => offered);
    this.#alwaysTokens = tokensOf(always);
    this.#byName = new Map([...entries, ...own].map((entry) => [entry.offered.name, entry]));
  }

  /** Also finds a deferred tool, for a model that knows its name. */
  find(name: string): CatalogEntry | undefined {
    return this.#byName.get(name);
  }

  names(): string[] {
    return [...this.#byName.keys()];
  }

  /** Names that a model may have meant by one that does not exist. */
  similarNames(name: string): string[] {
    const wanted = name.toLowerCase().split('__').at(-1) || name;
    return this.names()
      .filter((known) => known.toLowerCase().includes(wanted))
      .slice(0, 5);
  }

  /** Loaded tools come last, so that the prefix stays the same. The oldest make way when full. */
  offer(loadedIds: readonly string[]): { tools: LanguageModelV4FunctionTool[]; tokens: number } {
    const loaded = loadedIds.flatMap((id) => this.#deferredById.get(id) ?? []);
    const room = this.#limits.maxTools - this.#always.length;
    const isOverBudget = (): boolean =>
      loaded.length > 1 && tokensOf(loaded) > this.#limits.tokenBudget;
    while (loaded.length > Math.max(0, room) || isOverBudget()) loaded.shift();
    return {
      tools: [...this.#always, ...loaded.map(({ offered }) => offered)],
      tokens: this.#alwaysTokens + tokensOf(loaded),
    };
  }
}
