import type { providerRoutes } from '../../../../contracts/routes/providers.ts';
import type { Providers } from '../../../agent/providers/providers.ts';
import type { Handlers } from '../handlers.ts';

export function providerHandlers(providers: Providers): Handlers<typeof providerRoutes> {
  return {
    listProviders: ({ actor }) => providers.list(actor),
    detectOllama: ({ actor }) => providers.detectOllama(actor),
    saveProvider: ({ actor, params, body }) =>
      providers.save(actor, params.providerId, body.values),
    removeProvider: ({ actor, params }) => providers.remove(actor, params.providerId),
    testProvider: ({ actor, params, body }) =>
      providers.test(actor, params.providerId, body.values),
    listModels: ({ actor, params }) => providers.listModels(actor, params.providerId),
  };
}
