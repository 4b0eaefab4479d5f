import type { Generated } from 'kysely';
import type { Role } from '../../contracts/identity.ts';
import type { Flag, Json, Time } from './columns.ts';

interface Users {
  id: string;
  name: string;
  role: Role;
  email: string | null;
  passwordHash: string | null;
  /** The issuer and the subject that OpenID Connect knows them by. */
  oidcSubject: string | null;
  /** An admin has let them use the server's shell and files. */
  hasShell: Generated<Flag>;
  /** A removed user's row stays, since history names them. They get no task and no notice. */
  removedAt: Time | null;
  createdAt: Time;
}

interface Credentials {
  id: string;
  userId: string;
  /** A `link` sets a password, and a `grant` is what an MCP client was allowed by OAuth. */
  kind: 'key' | 'refresh' | 'code' | 'link' | 'grant';
  name: string | null;
  /** The key that a sign-in was made with, and ends with. */
  parentId: string | null;
  hash: string;
  scopes: Json;
  expiresAt: Time | null;
  createdAt: Time;
}

export interface PeopleTables {
  users: Users;
  credentials: Credentials;
  /** The refresh tokens that a sign-in has been through. */
  spentTokens: { hash: string; credentialId: string };
  loginAttempts: { key: string; count: number; endsAt: Time };
  oauthRecords: {
    model: string;
    id: string;
    grantId: string | null;
    consumedAt: Time | null;
    payload: Json;
    expiresAt: Time | null;
  };
  /** Apps and modals whose single-use address has not been asked for yet. */
  waitingPages: { hash: string; page: Json; expiresAt: Time };
}
