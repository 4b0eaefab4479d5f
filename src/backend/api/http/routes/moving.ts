import type { movingRoutes } from '../../../../contracts/routes/moving.ts';
import { listOffers } from '../../../agent/moving/places.ts';
import type { Services } from '../../services.ts';
import type { Handlers } from '../handlers.ts';

const sharing = () => import('../../../agent/moving/chats/sharing.ts');

export function movingHandlers(services: Services): Handlers<typeof movingRoutes> {
  return {
    listImports: ({ actor }) => listOffers(services, actor),
    runImport: async ({ actor, body }) =>
      (await import('../../../agent/moving/moving.ts')).moveIn(services, actor, body),
    shareChat: async ({ actor, params }) =>
      (await sharing()).shareChat(services, actor, params.chatId),
    previewSharedChat: async ({ actor, body }) => (await sharing()).previewSharedChat(actor, body),
    addSharedChat: async ({ actor, body }) =>
      (await sharing()).addSharedChat(services, actor, body),
  };
}
