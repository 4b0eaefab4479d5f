import type { Actor, Role, Scope, User } from '../../contracts/identity.ts';
import { invalid } from '../base/errors.ts';
import { newId } from '../store/ids.ts';
import { storedOnce } from '../store/meta.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { requireScope, ROLE_SCOPES, SYSTEM } from './access.ts';

export async function addUser(tx: Transaction, name: string, role: Role): Promise<string> {
  const id = newId();
  await tx.db.insertInto('users').values({ id, name, role, createdAt: tx.now }).execute();
  await tx.emit({ type: 'user.created', entityType: 'user', entityId: id, data: { name, role } });
  return id;
}

/** A credential's scopes count only as far as the user's role still has them. */
export async function actorOf(db: Db, userId: string, granted?: Scope[]): Promise<Actor> {
  const { id, name, role } = await db
    .selectFrom('users')
    .selectAll()
    .where('id', '=', userId)
    .executeTakeFirstOrThrow();
  const scopes = ROLE_SCOPES[role].filter((scope) => granted?.includes(scope) ?? true);
  return { id, type: role === 'agent' ? 'agent' : 'user', name, role, scopes };
}

/** The person at this machine, made on first use. Commands and the desktop act as them. */
export async function localOwner(store: Store): Promise<Actor> {
  const id = await storedOnce(store, SYSTEM, 'ownerId', (tx) => addUser(tx, 'Owner', 'owner'));
  return actorOf(store.db, id);
}

export async function requireUser(db: Db, field: string, id: string): Promise<void> {
  const user = await db.selectFrom('users').select('id').where('id', '=', id).executeTakeFirst();
  if (!user) throw invalid(field, `There is no user with the id ${id}.`);
}

export function listUsers({ db }: Store, actor: Actor): Promise<User[]> {
  requireScope(actor, 'tasks:read');
  return db.selectFrom('users').select(['id', 'name', 'role']).orderBy('id').execute();
}
