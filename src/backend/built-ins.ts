import { Config } from './config/config.ts';
import type { Environment } from './config/paths.ts';
import type { Queue } from './decisions/answering.ts';
import type { BuiltInLoaders } from './extensions/builtins/built-in.ts';

/** The built-ins that need more of the backend than extensions may import. */
export function outerBuiltIns(queue: () => Queue, env: Environment = process.env): BuiltInLoaders {
  return {
    scheduler: async () =>
      (await import('./agent/schedules/built-in.ts')).schedulerBuiltIn({
        store: queue().store,
        config: new Config(env),
      }),
    factory: async () => (await import('./factory/mcp/built-in.ts')).factoryBuiltIn(queue),
    workbench: async () =>
      (await import('./acceptance/workbench.ts')).workbenchBuiltIn(() => queue().store, env),
  };
}
