import type { authRoutes } from '../../../../contracts/routes/auth.ts';
import type { Authenticator } from '../../../identity/authenticator.ts';
import { createOwnKey, listKeys, revokeKey, rotateKey } from '../../../identity/keys.ts';
import { setLogin } from '../../../identity/passwords.ts';
import { listUsers } from '../../../identity/users.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function authHandlers(
  store: Store,
  authenticator: Authenticator,
): Handlers<typeof authRoutes> {
  return {
    logIn: ({ body }) => authenticator.logIn(body),
    exchangeCode: ({ body }) => authenticator.exchangeCode(body.code),
    refreshToken: ({ body }) => authenticator.refresh(body.refresh_token),
    logOut: ({ actor, body }) => authenticator.logOut(actor, body.refresh_token),
    getMe: ({ actor }) => actor,
    setLogin: ({ actor, body }) => setLogin(store, actor, body),
    listKeys: ({ actor }) => listKeys(store, actor),
    createKey: ({ actor, body }) => createOwnKey(store, actor, body),
    rotateKey: ({ actor, body }) => rotateKey(store, actor, body.key_id),
    revokeKey: ({ actor, params }) => revokeKey(store, actor, params.id),
    listUsers: ({ actor }) => listUsers(store, actor),
  };
}
