import type { Queue } from './decisions/answering.ts';
import type { BuiltInLoaders } from './extensions/builtins/built-in.ts';

/** The built-ins that need more of the backend than extensions may import. */
export function outerBuiltIns(queue: () => Queue): BuiltInLoaders {
  return { factory: async () => (await import('./factory/mcp/built-in.ts')).factoryBuiltIn(queue) };
}
