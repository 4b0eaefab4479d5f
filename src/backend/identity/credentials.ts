import { createHash, randomBytes } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { Actor, NewKey, Role, Scope } from '../../contracts/identity.ts';
import { newId } from '../store/ids.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { requireManaging, ROLE_SCOPES } from './access.ts';
import { addUser } from './users.ts';

export type Credential = Selectable<Database['credentials']>;

const DAY_MS = 24 * 60 * 60 * 1000;

const KINDS: Record<Credential['kind'], { prefix: string; lifetimeMs: number | null }> = {
  key: { prefix: 'gfk_', lifetimeMs: null },
  refresh: { prefix: 'gfr_', lifetimeMs: 30 * DAY_MS },
  code: { prefix: 'gfc_', lifetimeMs: DAY_MS },
  link: { prefix: 'gfl_', lifetimeMs: 7 * DAY_MS },
  grant: { prefix: 'gfg_', lifetimeMs: 30 * DAY_MS },
};

export function prefixOf(kind: Credential['kind']): string {
  return KINDS[kind].prefix;
}

/** The secrets are long and random, so a fast hash is enough. */
export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export async function issueCredential(
  tx: Transaction,
  kind: Credential['kind'],
  holder: { id: string; scopes: Scope[] },
  more: Partial<Pick<Credential, 'name' | 'parentId'>> = {},
): Promise<{ id: string; secret: string; expiresAt: string | null }> {
  const { prefix, lifetimeMs } = KINDS[kind];
  const id = newId();
  const secret = prefix + randomBytes(32).toString('base64url');
  const expiresAt = lifetimeMs === null ? null : new Date(Date.now() + lifetimeMs).toISOString();
  await tx.db.deleteFrom('credentials').where('expiresAt', '<', tx.now).execute();
  await tx.db
    .insertInto('credentials')
    .values({
      id,
      userId: holder.id,
      kind,
      ...more,
      hash: hashSecret(secret),
      scopes: JSON.stringify(holder.scopes),
      expiresAt,
      createdAt: tx.now,
    })
    .execute();
  return { id, secret, expiresAt };
}

export async function findCredential(
  db: Db,
  kind: Credential['kind'],
  secret: string,
): Promise<Credential | undefined> {
  const found = await db
    .selectFrom('credentials')
    .selectAll()
    .where('hash', '=', hashSecret(secret))
    .where('kind', '=', kind)
    .executeTakeFirst();
  return found?.expiresAt && Date.parse(found.expiresAt) < Date.now() ? undefined : found;
}

/** False once the key is revoked, or the sign-in is ended. The desktop's secret has no id. */
export async function stillStands(db: Db, credentialId: string | undefined): Promise<boolean> {
  if (!credentialId) return true;
  const found = db.selectFrom('credentials').select('id').where('id', '=', credentialId);
  return (await found.executeTakeFirst()) !== undefined;
}

/** Makes a new actor with that role, and a key for it. */
export async function createActorKey(
  store: Store,
  actor: Actor,
  { role, name = `${role} key` }: { role: Role; name?: string },
): Promise<NewKey> {
  requireManaging(actor);
  const scopes = ROLE_SCOPES[role];
  return store.write(actor, async (tx) => {
    const userId = await addUser(tx, name, role);
    const { id, secret } = await issueCredential(tx, 'key', { id: userId, scopes }, { name });
    await tx.emit({ type: 'key.created', entityType: 'key', entityId: id, data: { userId } });
    return { api_key: secret, key_id: id, scopes };
  });
}
