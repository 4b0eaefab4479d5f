import * as z from 'zod';
import { Id } from '../common.ts';
import { Actor, KeyInfo, Login, NewKey, Scope, SignIn, User } from '../identity.ts';
import { Address, Password, Person, PersonName, SignInInfo, SignInOptions } from '../people.ts';
import type { RouteTable } from './route.ts';

const Secret = z.string().min(1).max(500);

export const authRoutes = {
  getSignInOptions: {
    method: 'get',
    path: '/v1/auth/options',
    summary: 'The ways to sign in here',
    signsIn: true,
    data: SignInOptions,
  },
  logIn: {
    method: 'post',
    path: '/v1/auth/login',
    summary: 'Sign in with an address and a password, or with an API key',
    signsIn: true,
    body: Login,
    data: SignIn,
  },
  exchangeCode: {
    method: 'post',
    path: '/v1/auth/exchange',
    summary: 'Sign in with the single-use code in the fragment of `openUrl`',
    signsIn: true,
    body: z.object({ code: Secret }),
    data: SignIn,
  },
  refreshToken: {
    method: 'post',
    path: '/v1/auth/refresh',
    summary: 'Trade a refresh token for an access token and the next refresh token',
    signsIn: true,
    body: z.object({
      refresh_token: Secret.meta({ description: 'It works once. A second use ends the sign-in.' }),
      retry_key: z.string().min(16).max(200).optional().meta({
        description:
          'A secret of your own. With it, a request whose reply was lost can be repeated.',
      }),
    }),
    data: SignIn,
  },
  readPasswordLink: {
    method: 'post',
    path: '/v1/auth/link',
    summary: 'Whose invitation or password reset a link is',
    signsIn: true,
    body: z.object({ code: Secret }),
    data: Person,
  },
  acceptPasswordLink: {
    method: 'post',
    path: '/v1/auth/link/accept',
    summary: 'Choose a password with a link, and sign in',
    signsIn: true,
    body: z.object({ code: Secret, password: Password, name: PersonName.optional() }),
    data: SignIn,
  },
  beginOidc: {
    method: 'post',
    path: '/v1/auth/oidc',
    summary: 'Begin a sign-in by OpenID Connect. Keep `verifier`, and send the browser to `url`',
    signsIn: true,
    data: z.object({ url: z.string(), verifier: z.string() }),
  },
  finishOidc: {
    method: 'post',
    path: '/v1/auth/oidc/finish',
    summary: 'Sign in with the query that the browser came back with',
    signsIn: true,
    body: z.object({ query: z.string().max(10_000), verifier: Secret }),
    data: SignIn,
  },
  getMe: {
    method: 'get',
    path: '/v1/auth/me',
    needs: 'a credential',
    summary: 'Who the credential acts as',
    data: Actor,
  },
  logOut: {
    method: 'post',
    path: '/v1/auth/logout',
    needs: 'a credential',
    summary: "End the access token's sign-in, or that of the given refresh token",
    body: z.object({ refresh_token: Secret.optional() }),
  },
  setLogin: {
    method: 'put',
    path: '/v1/auth/password',
    needs: 'a credential',
    summary: 'Set your password, and end your other sign-ins. An admin may set their address too',
    body: z.object({
      email: Address.optional(),
      password: Password,
      current_password: z.string().max(1000).optional(),
    }),
  },
  getAccount: {
    method: 'get',
    path: '/v1/auth/account',
    needs: 'a credential',
    summary: 'Your address, and how you sign in',
    data: Person,
  },
  listSignIns: {
    method: 'get',
    path: '/v1/auth/sign-ins',
    needs: 'a credential',
    summary: 'Your sessions, and the MCP clients that you have let in',
    data: z.array(SignInInfo),
  },
  endSignIn: {
    method: 'delete',
    path: '/v1/auth/sign-ins/:id',
    needs: 'a credential',
    summary: 'End one of your sign-ins',
  },
  listKeys: {
    method: 'get',
    path: '/v1/auth/keys',
    needs: 'a credential',
    summary: "Your keys. An admin sees everyone's",
    data: z.array(KeyInfo),
  },
  createKey: {
    method: 'post',
    path: '/v1/auth/keys',
    needs: 'a credential',
    summary: 'Make a key that acts as you, with at most your scopes',
    body: z.object({
      name: z.string().max(200).optional(),
      scopes: z.array(Scope).max(100).optional(),
    }),
    data: NewKey,
    givesSecret: true,
    status: 201,
  },
  rotateKey: {
    method: 'post',
    path: '/v1/auth/keys/rotate',
    needs: 'a credential',
    summary: 'Replace a key, by default the one that is used. The old one ends at once',
    body: z.object({ key_id: Id.optional() }),
    data: NewKey,
    givesSecret: true,
  },
  revokeKey: {
    method: 'delete',
    path: '/v1/auth/keys/:id',
    needs: 'a credential',
    summary: 'Revoke a key',
  },
  listUsers: {
    method: 'get',
    path: '/v1/users',
    needs: 'tasks:read',
    summary: 'Those that work can be assigned to',
    data: z.array(User),
  },
} as const satisfies RouteTable;
