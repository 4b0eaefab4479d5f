// Where a tool and its result name their apps. The window reads this too, so it needs no zod.
import type { JsonObject } from './common.ts';
import type { ContentBlock, Tool, ToolResult } from './tool.ts';

export type Resource = Extract<ContentBlock, { type: 'resource' }>['resource'];

/** What lies at that path of `_meta`, which a server may fill with anything. */
export function metaAt(meta: JsonObject | undefined, ...path: string[]): unknown {
  return path.reduce<unknown>((value, key) => (value as JsonObject | undefined)?.[key], meta);
}

export function appUriOf({ meta }: Pick<Tool, 'meta'>): string | null {
  const uri = metaAt(meta, 'ui', 'resourceUri') ?? metaAt(meta, 'ui/resourceUri');
  return typeof uri === 'string' && uri.startsWith('ui://') ? uri : null;
}

export function isEmbeddedPage(block: ContentBlock): boolean {
  return block.type === 'resource' && block.resource.uri.startsWith('ui://');
}

/** What `_meta.goose.toolUI` asks for. */
export function displayOf(result: ToolResult | null): { name?: string; inSidecar: boolean } {
  const name = metaAt(result?._meta, 'goose', 'toolUI', 'name');
  return {
    name: typeof name === 'string' && name.trim() ? name.slice(0, 200) : undefined,
    inSidecar: metaAt(result?._meta, 'goose', 'toolUI', 'displayType') === 'sidecar',
  };
}
