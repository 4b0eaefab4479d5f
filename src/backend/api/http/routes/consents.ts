import type { consentRoutes } from '../../../../contracts/routes/consents.ts';
import type { ConsentRequest } from '../../../identity/oauth/consent.ts';
import type { Store } from '../../../store/store.ts';
import type { Caller } from '../door.ts';
import type { Handlers } from '../handlers.ts';
import type { OAuthEntrance } from '../oauth.ts';

const load = () => import('../../../identity/oauth/consent.ts');

export function consentHandlers(
  store: Store,
  oauth: OAuthEntrance,
): Handlers<typeof consentRoutes> {
  const requestOf = async (caller: Caller, id: string): Promise<ConsentRequest> => ({
    provider: await oauth.providerFor(caller),
    cookies: caller.cookies,
    id,
  });
  return {
    getConsent: async ({ actor, params, caller }) =>
      (await load()).readConsent(actor, await requestOf(caller(), params.consentId)),
    async answerConsent({ actor, params, body, caller }) {
      const request = await requestOf(caller(), params.consentId);
      return (await load()).answerConsent(store, actor, request, body.answer);
    },
  };
}
