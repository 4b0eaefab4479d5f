import type { Actor } from '../contracts/identity.ts';
import type { Services } from './api/services.ts';
import { fetchForUsers } from './config/user-urls.ts';
import type { BuiltIn, BuiltInLoaders } from './extensions/builtins/built-in.ts';
import { deferred } from './extensions/builtins/deferred.ts';
import type { Listing } from './extensions/builtins/deferred.ts';
import factoryListing from './factory/mcp/listing.json' with { type: 'json' };

/**
 * The built-ins that need more of the backend than extensions may import. They act as `client`, or
 * in a chat as its person.
 */
export function outerBuiltIns(backend: () => Services, client?: Actor): BuiltInLoaders {
  const factory = async (): Promise<BuiltIn> =>
    (await import('./factory/mcp/built-in.ts')).factoryBuiltIn(backend, client);
  return {
    chatrecall: async () =>
      (await import('./agent/built-ins/chat-recall.ts')).chatRecallBuiltIn(
        () => backend().store,
        client,
      ),
    async computercontroller() {
      const { computerController } =
        await import('./extensions/builtins/computercontroller/computercontroller.ts');
      return computerController((url, init) => fetchForUsers(backend().config)(url, init));
    },
    extensionmanager: async () =>
      (await import('./agent/extension-manager.ts')).extensionManager(backend),
    factory: async () => (client ? factory() : deferred(factoryListing as Listing, factory)),
    scheduler: async () =>
      (await import('./agent/schedules/built-in.ts')).schedulerBuiltIn(backend(), client),
    summon: async () => (await import('./agent/subagents/summon.ts')).summonBuiltIn(backend()),
    todo: async () =>
      (await import('./agent/built-ins/todo.ts')).todoBuiltIn(() => backend().store),
    workbench: async () =>
      (await import('./acceptance/workbench.ts')).workbenchBuiltIn(
        () => backend().store,
        backend().config.env,
        client,
      ),
  };
}
