import type { movingRoutes } from '../../../../contracts/routes/moving.ts';
import { listOffers } from '../../../agent/moving/places.ts';
import type { Services } from '../../services.ts';
import type { Handlers } from '../handlers.ts';

export function movingHandlers(services: Services): Handlers<typeof movingRoutes> {
  return {
    listImports: ({ actor }) => listOffers(services, actor),
    runImport: async ({ actor, body }) =>
      (await import('../../../agent/moving/moving.ts')).moveIn(services, actor, body),
  };
}
