import * as z from 'zod';

export const Role = z.enum(['owner', 'admin', 'operator', 'viewer', 'agent']).meta({ id: 'Role' });
export type Role = z.infer<typeof Role>;

export const Scope = z
  .enum([
    'pipelines:read',
    'pipelines:write',
    'tasks:read',
    'tasks:approve',
    'tasks:reject',
    'deploy:staging',
    'deploy:production',
    'agents:manage',
    'assets:read',
    'assets:write',
    'audit:read',
    'feedback:read',
    'feedback:write',
    'learning:read',
    'learning:write',
  ])
  .meta({ id: 'Scope' });
export type Scope = z.infer<typeof Scope>;

/** Whoever a service acts for. */
export const Actor = z
  .object({
    id: z.string(),
    type: z.enum(['user', 'agent', 'system']),
    name: z.string(),
    role: Role,
    scopes: z.array(Scope),
  })
  .meta({ id: 'Actor' });
export type Actor = z.infer<typeof Actor>;

export const AccessToken = z
  .object({ access_token: z.string(), expires_in: z.number() })
  .meta({ id: 'AccessToken' });
export type AccessToken = z.infer<typeof AccessToken>;

export const SignIn = AccessToken.extend({ refresh_token: z.string() }).meta({ id: 'SignIn' });
export type SignIn = z.infer<typeof SignIn>;

export interface NewKey {
  api_key: string;
  key_id: string;
  scopes: Scope[];
}
