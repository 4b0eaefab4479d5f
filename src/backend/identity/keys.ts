// API keys that act as whoever made them.
import type { Actor, KeyInfo, NewKey, Scope } from '../../contracts/identity.ts';
import { AppError, invalid, notFound } from '../base/errors.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { isAdmin, requireScope, ROLE_SCOPES } from './access.ts';
import { issueCredential } from './credentials.ts';
import type { Credential } from './credentials.ts';
import { readPerson, requireRankOver } from './people.ts';

function scopesOf({ scopes }: Credential): Scope[] {
  return JSON.parse(scopes) as Scope[];
}

async function issueKey(
  tx: Transaction,
  userId: string,
  name: string | null,
  scopes: Scope[],
): Promise<NewKey> {
  const { id, secret } = await issueCredential(tx, 'key', { id: userId, scopes }, { name });
  await tx.emit({
    type: 'key.created',
    entityType: 'key',
    entityId: id,
    data: { userId, name, scopes },
  });
  return { api_key: secret, key_id: id, scopes };
}

/** A narrow key must not get at a wider one of the same user's. */
async function keyInReach(db: Db, actor: Actor, id: string): Promise<Credential> {
  const key = await db
    .selectFrom('credentials')
    .selectAll()
    .where('id', '=', id)
    .where('kind', '=', 'key')
    .executeTakeFirst();
  if (!key || (key.userId !== actor.id && !isAdmin(actor))) throw notFound('key', id);
  if (key.userId !== actor.id) requireRankOver(actor, (await readPerson(db, key.userId)).role);
  for (const scope of scopesOf(key).filter((each) => ROLE_SCOPES[actor.role].includes(each)))
    requireScope(actor, scope);
  return key;
}

async function dropKey(tx: Transaction, id: string, type: string): Promise<void> {
  await tx.db.deleteFrom('credentials').where('id', '=', id).execute();
  await tx.emit({ type, entityType: 'key', entityId: id });
}

export function createOwnKey(
  store: Store,
  actor: Actor,
  wanted: { name?: string; scopes?: Scope[] },
): Promise<NewKey> {
  const scopes = [...new Set(wanted.scopes ?? actor.scopes)];
  for (const scope of scopes) requireScope(actor, scope);
  return store.write(actor, (tx) => issueKey(tx, actor.id, wanted.name ?? null, scopes));
}

export async function listKeys({ db }: Store, actor: Actor): Promise<KeyInfo[]> {
  let keys = db
    .selectFrom('credentials')
    .selectAll()
    .where('kind', '=', 'key')
    .orderBy('id', 'desc');
  if (!isAdmin(actor)) keys = keys.where('userId', '=', actor.id);
  return (await keys.execute()).map((key) => {
    const { id, name, userId, createdAt } = key;
    return { key_id: id, name, userId, scopes: scopesOf(key), createdAt };
  });
}

export function revokeKey(store: Store, actor: Actor, id: string): Promise<void> {
  return store.write(actor, async (tx) =>
    dropKey(tx, (await keyInReach(tx.db, actor, id)).id, 'key.revoked'),
  );
}

/** By default, the key that the request came with. The old one stops working at once. */
export function rotateKey(store: Store, actor: Actor, id = actor.credentialId): Promise<NewKey> {
  if (!id) throw invalid('key_id', 'Name the key to rotate.');
  return store.write(actor, async (tx) => {
    const old = await keyInReach(tx.db, actor, id);
    const { name, email } = await readPerson(tx.db, old.userId);
    // The new key would let an admin act as that person, and read their chats.
    if (email && old.userId !== actor.id)
      throw new AppError('FORBIDDEN', `Only ${name} may rotate this key. You can revoke it.`);
    await dropKey(tx, old.id, 'key.rotated');
    return issueKey(tx, old.userId, old.name, scopesOf(old));
  });
}
