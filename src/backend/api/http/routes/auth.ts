import type { authRoutes } from '../../../../contracts/routes/auth.ts';
import type { Authenticator } from '../../../identity/authenticator.ts';
import type { Handlers } from '../handlers.ts';

export function authHandlers(authenticator: Authenticator): Handlers<typeof authRoutes> {
  return {
    exchangeCode: ({ body }) => authenticator.exchangeCode(body.code),
    refreshToken: ({ body }) => authenticator.refresh(body.refresh_token),
    getMe: ({ actor }) => actor,
  };
}
