import * as z from 'zod';
import { Id } from '../common.ts';
import { AccessToken, Actor, KeyInfo, Login, NewKey, Scope, SignIn, User } from '../identity.ts';
import type { RouteTable } from './route.ts';

const Secret = z.string().min(1).max(500);

export const authRoutes = {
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
    summary: "Get an access token for a refresh token, or for the desktop's secret",
    signsIn: true,
    body: z.object({ refresh_token: Secret }),
    data: AccessToken,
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
    summary: 'Set your own address and password',
    body: z.object({ email: z.email().max(320), password: z.string().min(10).max(1000) }),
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
