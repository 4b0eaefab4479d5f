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
    credentialId: z
      .string()
      .optional()
      .meta({ description: 'The key or the sign-in that it came with.' }),
    seesAll: z.boolean().optional().meta({
      description: "An admin of a single user's store, where every chat is the same person's.",
    }),
    hasShell: z
      .boolean()
      .optional()
      .meta({ description: "May start programs on the server, and name the server's files." }),
    isGranted: z.boolean().optional().meta({ description: 'An admin has given them the shell.' }),
  })
  .meta({ id: 'Actor' });
export type Actor = z.infer<typeof Actor>;

export const AccessToken = z
  .object({ access_token: z.string(), expires_in: z.number() })
  .meta({ id: 'AccessToken' });
export type AccessToken = z.infer<typeof AccessToken>;

export const SignIn = AccessToken.extend({ refresh_token: z.string() }).meta({ id: 'SignIn' });
export type SignIn = z.infer<typeof SignIn>;

export const NewKey = z
  .object({ api_key: z.string(), key_id: z.string(), scopes: z.array(Scope) })
  .meta({ id: 'NewKey' });
export type NewKey = z.infer<typeof NewKey>;

export const KeyInfo = NewKey.omit({ api_key: true })
  .extend({ name: z.string().nullable(), userId: z.string(), createdAt: z.string() })
  .meta({ id: 'KeyInfo' });
export type KeyInfo = z.infer<typeof KeyInfo>;

export const User = z.object({ id: z.string(), name: z.string(), role: Role }).meta({ id: 'User' });
export type User = z.infer<typeof User>;

export const Login = z
  .object({
    email: z.string().max(320),
    password: z.string().max(1000),
    api_key: z.string().max(500),
  })
  .partial()
  .refine(
    ({ email, password, api_key }) => api_key ?? (email && password),
    'Give email and password, or api_key',
  );
export type Login = z.infer<typeof Login>;
