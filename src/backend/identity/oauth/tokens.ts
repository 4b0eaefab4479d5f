import type { Actor, Scope } from '../../../contracts/identity.ts';
import { AppError } from '../../base/errors.ts';
import type { Store } from '../../store/store.ts';
import { actorOf } from '../users.ts';
import { OAuthRecords } from './records.ts';

/** The one OAuth scope. What a client may do is what the person allows it. */
export const MCP_SCOPE = 'mcp';

/** The factory's MCP server, and the deployed ones. */
export function isMcpPath(path: string): boolean {
  return /^(\/servers\/[\w-]+\/(staging|production))?\/mcp$/.test(path);
}

/** Nothing if it is no OAuth token. One works only at the address that it was issued for. */
export async function actorOfOAuthToken(
  store: Store,
  token: string,
  path: string,
): Promise<Actor | undefined> {
  const record = await new OAuthRecords(store, 'AccessToken').find(token);
  if (!record?.grantId) return undefined;
  if (URL.parse(String(record.aud))?.pathname !== path) {
    throw new AppError('UNAUTHORIZED', 'That token was issued for another server.');
  }
  const grant = await store.db
    .selectFrom('credentials')
    .select(['userId', 'scopes'])
    .where('id', '=', record.grantId)
    .where('expiresAt', '>', new Date().toISOString())
    .executeTakeFirst();
  if (!grant) throw new AppError('UNAUTHORIZED', 'That sign-in has ended.');
  const actor = await actorOf(store.db, grant.userId, JSON.parse(grant.scopes) as Scope[]);
  return { ...actor, credentialId: record.grantId };
}
