import type { SignInOptions } from '../../../../contracts/people.ts';
import type { authRoutes } from '../../../../contracts/routes/auth.ts';
import { createOwnKey, listKeys, revokeKey, rotateKey } from '../../../identity/keys.ts';
import { personOfLink, setLogin, setPasswordByLink } from '../../../identity/passwords.ts';
import { readPerson } from '../../../identity/people.ts';
import { endSignIn, listSignIns } from '../../../identity/sign-ins.ts';
import { listUsers, presentUsers } from '../../../identity/users.ts';
import type { Services } from '../../services.ts';
import type { Door } from '../door.ts';
import type { Handlers } from '../handlers.ts';

const oidc = () => import('../../../identity/oidc.ts');

async function signInOptions({ store, config }: Services): Promise<SignInOptions> {
  const issuer = URL.parse(config.get('GOOSEFACTORY_OIDC_ISSUER') ?? '');
  const accounts = presentUsers(store.db).select('id').where('email', 'is not', null).limit(1);
  return {
    isTeam: store.team !== undefined,
    hasAccounts: (await accounts.execute()).length > 0,
    oidcName: issuer && (config.get('GOOSEFACTORY_OIDC_NAME') ?? issuer.hostname),
  };
}

export function authHandlers(services: Services, door: Door): Handlers<typeof authRoutes> {
  const { store } = services;
  const { authenticator } = door;
  return {
    getSignInOptions: () => signInOptions(services),
    logIn: ({ body, caller }) => authenticator.logIn(body, caller()),
    exchangeCode: ({ body, caller }) => authenticator.exchangeCode(body.code, caller().device),
    refreshToken: ({ body }) => authenticator.refresh(body.refresh_token, body.retry_key),
    readPasswordLink: ({ body }) => personOfLink(store.db, body.code),
    acceptPasswordLink: async ({ body, caller }) =>
      authenticator.signInAs(await setPasswordByLink(store, body), caller().device),
    beginOidc: async ({ caller }) =>
      (await oidc()).beginOidc(services, await door.originOf(caller())),
    async finishOidc({ body, caller }) {
      const userId = await (await oidc()).finishOidc(services, await door.originOf(caller()), body);
      return authenticator.signInAs(userId, caller().device);
    },
    logOut: ({ actor, body }) => authenticator.logOut(actor, body.refresh_token),
    getMe: ({ actor }) => actor,
    getAccount: ({ actor }) => readPerson(store.db, actor.id),
    setLogin: ({ actor, body, caller }) => setLogin(store, actor, body, caller().network),
    listSignIns: ({ actor }) => listSignIns(store, actor),
    endSignIn: ({ actor, params }) => endSignIn(store, actor, params.id),
    listKeys: ({ actor }) => listKeys(store, actor),
    createKey: ({ actor, body }) => createOwnKey(store, actor, body),
    rotateKey: ({ actor, body }) => rotateKey(store, actor, body.key_id),
    revokeKey: ({ actor, params }) => revokeKey(store, actor, params.id),
    listUsers: ({ actor }) => listUsers(store, actor),
  };
}
