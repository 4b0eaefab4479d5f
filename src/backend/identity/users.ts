import type { SelectQueryBuilder } from 'kysely';
import type { Actor, Role, Scope, User } from '../../contracts/identity.ts';
import { invalid } from '../base/errors.ts';
import { newId } from '../store/ids.ts';
import type { Flag } from '../store/columns.ts';
import { storedOnce } from '../store/meta.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { KEY_PROOF } from '../store/team-key.ts';
import type { Transaction } from '../store/transaction.ts';
import { requireScope, ROLE_SCOPES, SYSTEM } from './access.ts';

/** The row of `meta` that names the owner whom commands act as. */
export const LOCAL_OWNER = 'ownerId';

export async function addUser(
  tx: Transaction,
  name: string,
  role: Role,
  more: { email?: string; hasShell?: Flag } = {},
): Promise<string> {
  const id = newId();
  await tx.db
    .insertInto('users')
    .values({ id, name, role, ...more, createdAt: tx.now })
    .execute();
  await tx.emit({ type: 'user.created', entityType: 'user', entityId: id, data: { name, role } });
  return id;
}

/** A credential's scopes count only as far as the user's role still has them. A removed user has none. */
export async function actorOf(db: Db, userId: string, granted?: Scope[]): Promise<Actor> {
  const { id, name, role, removedAt, hasShell, isTeam } = await db
    .selectFrom('users')
    .selectAll()
    .select(({ exists, selectFrom }) =>
      exists(selectFrom('meta').select('key').where('key', '=', KEY_PROOF)).as('isTeam'),
    )
    .where('id', '=', userId)
    .executeTakeFirstOrThrow();
  const held = removedAt ? [] : ROLE_SCOPES[role];
  const scopes = held.filter((scope) => granted?.includes(scope) ?? true);
  return {
    id,
    type: role === 'agent' ? 'agent' : 'user',
    name,
    role,
    scopes,
    seesAll: !isTeam && scopes.includes('agents:manage'),
    hasShell: !removedAt && (!isTeam || hasShell === 1 || role === 'owner' || role === 'admin'),
    isGranted: hasShell === 1 && scopes.includes('tasks:approve'),
  };
}

/** Those who have not been removed. Only they are given tasks and notices. */
export function presentUsers(db: Db): SelectQueryBuilder<Database, 'users', object> {
  return db.selectFrom('users').where('removedAt', 'is', null);
}

/** The person at this machine, made on first use. Commands and the desktop act as them. */
export async function localOwner(store: Store): Promise<Actor> {
  const id = await storedOnce(store, SYSTEM, LOCAL_OWNER, (tx) => addUser(tx, 'Owner', 'owner'));
  return actorOf(store.db, id);
}

export async function requireUser(db: Db, field: string, id: string): Promise<void> {
  const user = await presentUsers(db).select('id').where('id', '=', id).executeTakeFirst();
  if (!user) throw invalid(field, `There is no user with the id ${id}.`);
}

export function listUsers({ db }: Store, actor: Actor): Promise<User[]> {
  requireScope(actor, 'tasks:read');
  return presentUsers(db).select(['id', 'name', 'role']).orderBy('id').execute();
}
