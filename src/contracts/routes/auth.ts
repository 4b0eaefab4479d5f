import * as z from 'zod';
import { AccessToken, Actor, SignIn } from '../identity.ts';
import type { RouteTable } from './route.ts';

const Secret = z.string().min(1).max(500);

export const authRoutes = {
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
  getMe: { method: 'get', path: '/v1/auth/me', summary: 'Who the credential acts as', data: Actor },
} as const satisfies RouteTable;
