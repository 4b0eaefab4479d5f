import { metaAt } from '../../contracts/app-sources.ts';
import type { Tool } from '../../contracts/tool.ts';
import type { ConnectionState } from './connection.ts';
import { RESOURCE_TOOLS } from './resource-tools.ts';
import type { Catalog } from './session.ts';
import type { Inventory } from './toolbox.ts';

export interface Offer {
  key: string;
  availableTools: readonly string[];
  state: ConnectionState;
}

const STILL_STARTING = 'It is still starting. Its tools join the chat when it is ready.';

function isListed({ id, name }: Tool, availableTools: readonly string[]): boolean {
  return (
    availableTools.length === 0 || availableTools.includes(name) || availableTools.includes(id)
  );
}

function isVisibleTo(caller: 'model' | 'app', { meta }: Tool): boolean {
  const visibility = metaAt(meta, 'ui', 'visibility');
  return !Array.isArray(visibility) || visibility.includes(caller);
}

/** The tools that the model may see: those that the entry allows, without the app-only ones. */
export function offeredTools(catalog: Catalog, availableTools: readonly string[]): Tool[] {
  return catalog.tools.filter(
    (tool) => isListed(tool, availableTools) && isVisibleTo('model', tool),
  );
}

/** Nobody sees an app-only tool to list it, so the entry's list binds only the others. */
export function toolsForApps(tools: readonly Tool[], availableTools: readonly string[]): Tool[] {
  return tools.filter(
    (tool) =>
      isVisibleTo('app', tool) && (isListed(tool, availableTools) || !isVisibleTo('model', tool)),
  );
}

export function inventoryOf(offers: readonly Offer[], problems: Inventory['failures']): Inventory {
  const tools = new Map<string, Tool>();
  const instructions: Inventory['instructions'][number][] = [];
  const failures = [...problems];
  const add = (tool: Tool): unknown => tools.has(tool.id) || tools.set(tool.id, tool);
  let hasResources = false;
  for (const { key: extension, availableTools, state } of offers) {
    const catalog = state.usable ? state.catalog : undefined;
    if (!catalog) {
      failures.push({ extension, message: state.error ?? STILL_STARTING });
      continue;
    }
    offeredTools(catalog, availableTools).forEach(add);
    if (catalog.instructions) instructions.push({ extension, text: catalog.instructions });
    hasResources ||= catalog.hasResources;
  }
  if (hasResources) RESOURCE_TOOLS.forEach(add);
  return { tools: [...tools.values()], instructions, failures };
}
