// What an admin does with users.
import type { Selectable } from 'kysely';
import type { Actor, Role } from '../../contracts/identity.ts';
import type { Invitation, PasswordLink, Person, PersonChange } from '../../contracts/people.ts';
import { AppError, notFound } from '../base/errors.ts';
import { publicUrlOf, readMeta, writeMeta } from '../store/meta.ts';
import { flag } from '../store/schema.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { requireAdmin } from './access.ts';
import { issueCredential } from './credentials.ts';
import { endSignIns } from './sign-ins.ts';
import { addUser, LOCAL_OWNER, presentUsers } from './users.ts';

function toPerson(row: Selectable<Database['users']>): Person {
  const { id, name, role, email, createdAt } = row;
  return {
    id,
    name,
    role,
    email,
    hasPassword: row.passwordHash !== null,
    usesOidc: row.oidcSubject !== null,
    hasShell: row.hasShell === 1,
    createdAt,
  };
}

export async function readPerson(db: Db, id: string): Promise<Person> {
  const row = await presentUsers(db).selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw notFound('user', id);
  return toPerson(row);
}

export async function personWithAddress(db: Db, email: string): Promise<Person | undefined> {
  const row = await presentUsers(db).selectAll().where('email', '=', email).executeTakeFirst();
  return row && toPerson(row);
}

export async function requireFreeAddress(db: Db, email: string, ownId?: string): Promise<void> {
  const holder = await personWithAddress(db, email);
  if (!holder || holder.id === ownId) return;
  throw new AppError('CONFLICT', `${holder.name} has the address ${email} already.`, {
    field: 'email',
  });
}

/** An admin could otherwise become an owner, or shut one out. */
export function requireRankOver(actor: Actor, role: Role): void {
  requireAdmin(actor, 'manage people');
  if (role !== 'owner' || actor.role === 'owner') return;
  throw new AppError('FORBIDDEN', 'Only an owner may make or change an owner.');
}

async function personInReach({ db, actor }: Transaction, id: string): Promise<Person> {
  requireAdmin(actor, 'manage people');
  const person = await readPerson(db, id);
  requireRankOver(actor, person.role);
  return person;
}

/** Commands act as an owner, so there always is one. */
async function leaveOwners(tx: Transaction, { id, name }: Person): Promise<void> {
  const heir = await presentUsers(tx.db)
    .select('id')
    .where('role', '=', 'owner')
    .where('id', '!=', id)
    .orderBy('id')
    .executeTakeFirst();
  if (!heir) throw new AppError('CONFLICT', `${name} is the only owner. Make another first.`);
  if ((await readMeta(tx.db, LOCAL_OWNER)) === id) await writeMeta(tx, LOCAL_OWNER, heir.id);
}

/** `origin` is used where no public address is set. */
export async function issueLink(
  tx: Transaction,
  id: string,
  origin: string,
): Promise<PasswordLink> {
  await tx.db
    .deleteFrom('credentials')
    .where((where) => where.and({ userId: id, kind: 'link' }))
    .execute();
  const { secret, expiresAt } = await issueCredential(tx, 'link', { id, scopes: [] });
  return {
    person: await readPerson(tx.db, id),
    url: `${(await publicUrlOf(tx.db)) ?? origin}/#link=${secret}`,
    expiresAt: expiresAt as string,
  };
}

export async function addPerson(
  tx: Transaction,
  { email, name = email.replace(/@.*/, ''), role, hasShell = false }: Invitation,
): Promise<string> {
  await requireFreeAddress(tx.db, email);
  const id = await addUser(tx, name, role, { email, hasShell: flag(hasShell) });
  const data = { name, email, role, hasShell };
  await tx.emit({ type: 'user.added', entityType: 'user', entityId: id, data });
  return id;
}

export async function listPeople({ db }: Store, actor: Actor): Promise<Person[]> {
  requireAdmin(actor, 'manage people');
  return (await presentUsers(db).selectAll().orderBy('id').execute()).map(toPerson);
}

export function invitePerson(
  store: Store,
  actor: Actor,
  invitation: Invitation,
  origin: string,
): Promise<PasswordLink> {
  requireRankOver(actor, invitation.role);
  return store.write(actor, async (tx) => issueLink(tx, await addPerson(tx, invitation), origin));
}

export function createPasswordLink(
  store: Store,
  actor: Actor,
  id: string,
  origin: string,
): Promise<PasswordLink> {
  return store.write(actor, async (tx) => {
    const { name, email } = await personInReach(tx, id);
    if (!email) throw new AppError('CONFLICT', `${name} has no address to sign in with.`);
    await tx.emit({ type: 'user.link_made', entityType: 'user', entityId: id, data: { name } });
    return issueLink(tx, id, origin);
  });
}

export function updatePerson(
  store: Store,
  actor: Actor,
  id: string,
  wanted: PersonChange,
): Promise<Person> {
  return store.write(actor, async (tx) => {
    const old = await personInReach(tx, id);
    const { name = old.name, email = old.email, role = old.role, hasShell = old.hasShell } = wanted;
    requireRankOver(actor, role);
    if (old.role === 'owner' && role !== 'owner') await leaveOwners(tx, old);
    if (email) await requireFreeAddress(tx.db, email, id);
    await tx.db
      .updateTable('users')
      .set({ name, email, role, hasShell: flag(hasShell) })
      .where('id', '=', id)
      .execute();
    const changes = Object.fromEntries(
      Object.entries({ name, email, role, hasShell })
        .map(([key, to]) => [key, { from: old[key as keyof PersonChange], to }] as const)
        .filter(([, { from, to }]) => from !== to),
    );
    const type = changes.role || changes.hasShell ? 'user.rights_changed' : 'user.updated';
    await tx.emit({ type, entityType: 'user', entityId: id, audit: { changes } });
    return readPerson(tx.db, id);
  });
}

/** The row stays, since history names them. Their address is free for a new invitation. */
export function removePerson(store: Store, actor: Actor, id: string): Promise<void> {
  return store.write(actor, async (tx) => {
    const person = await personInReach(tx, id);
    if (person.role === 'owner') await leaveOwners(tx, person);
    await tx.db
      .updateTable('users')
      .set({ removedAt: tx.now, email: null, passwordHash: null, oidcSubject: null })
      .where('id', '=', id)
      .execute();
    await tx.db.deleteFrom('credentials').where('userId', '=', id).execute();
    const data = { name: person.name, email: person.email };
    await tx.emit({ type: 'user.removed', entityType: 'user', entityId: id, data });
  });
}

export function signPersonOut(store: Store, actor: Actor, id: string): Promise<void> {
  return store.write(actor, async (tx) => endSignIns(tx, (await personInReach(tx, id)).id));
}
