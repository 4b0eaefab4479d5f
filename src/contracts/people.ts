import * as z from 'zod';
import { Timestamp } from './common.ts';
import { Role, Scope, User } from './identity.ts';

export const MIN_PASSWORD_LENGTH = 10;

export const Address = z.string().trim().toLowerCase().max(320).pipe(z.email());
export const Password = z.string().min(MIN_PASSWORD_LENGTH).max(1000);
export const PersonName = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .regex(/^[^\p{Cc}]*$/u, 'A name is one line of text');

const HasShell = z.boolean().meta({
  description: "An admin has let them run commands on the server, and use the server's files.",
});

export const Person = User.extend({
  email: z.string().nullable().meta({ description: 'Null for an actor that has only keys.' }),
  hasPassword: z.boolean(),
  usesOidc: z.boolean(),
  hasShell: HasShell,
  createdAt: Timestamp,
}).meta({ id: 'Person' });
export type Person = z.infer<typeof Person>;

export const Invitation = z.object({
  email: Address,
  name: PersonName.optional(),
  role: Role,
  hasShell: HasShell.optional(),
});
export type Invitation = z.infer<typeof Invitation>;

export const PersonChange = z
  .object({ name: PersonName, email: Address, role: Role, hasShell: HasShell })
  .partial();
export type PersonChange = z.infer<typeof PersonChange>;

export const PasswordLink = z
  .object({
    person: Person,
    url: z.string().meta({ description: 'It sets their password, once. It is not shown again.' }),
    expiresAt: Timestamp,
  })
  .meta({ id: 'PasswordLink' });
export type PasswordLink = z.infer<typeof PasswordLink>;

export const SignInInfo = z
  .object({
    id: z.string(),
    kind: z.enum(['session', 'mcp_client']),
    name: z.string().nullable().meta({ description: 'The browser, or the MCP client.' }),
    isCurrent: z.boolean(),
    createdAt: Timestamp,
  })
  .meta({ id: 'SignInInfo' });
export type SignInInfo = z.infer<typeof SignInInfo>;

export const SignInOptions = z
  .object({
    isTeam: z.boolean(),
    hasAccounts: z.boolean().meta({ description: 'Someone has an address to sign in with.' }),
    oidcName: z.string().nullable().meta({ description: 'Set when OpenID Connect is offered.' }),
  })
  .meta({ id: 'SignInOptions' });
export type SignInOptions = z.infer<typeof SignInOptions>;

export const Consent = z
  .object({
    clientName: z.string().meta({ description: 'As the client calls itself. Nobody checked it.' }),
    redirectUri: z.string(),
    resource: z.string().meta({ description: 'The one address that its tokens will work at.' }),
    scopes: z.array(Scope),
  })
  .meta({ id: 'Consent' });
export type Consent = z.infer<typeof Consent>;
