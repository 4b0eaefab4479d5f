import type { Tool } from '../../contracts/tool.ts';
import { isYamlMap } from '../config/yaml-file.ts';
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

/** The tools that the model may see: those that the entry allows, without the app-only ones. */
export function offeredTools(catalog: Catalog, availableTools: readonly string[]): Tool[] {
  const isAllowed = ({ id, name }: Tool): boolean =>
    availableTools.length === 0 || availableTools.includes(name) || availableTools.includes(id);
  return catalog.tools.filter((tool) => isAllowed(tool) && isForModel(tool));
}

function isForModel({ meta }: Tool): boolean {
  const visibility = isYamlMap(meta?.ui) ? meta.ui.visibility : undefined;
  return !Array.isArray(visibility) || visibility.includes('model');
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
