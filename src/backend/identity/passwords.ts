import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import type { Actor } from '../../contracts/identity.ts';
import type { Person } from '../../contracts/people.ts';
import { AppError, invalid } from '../base/errors.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { requireAdmin, requireScope, ROLE_SCOPES } from './access.ts';
import { findCredential } from './credentials.ts';
import { countAttempt, passwordLimits, refundAttempt } from './login-limits.ts';
import { readPerson, requireFreeAddress } from './people.ts';
import { endSignIns } from './sign-ins.ts';
import { actorOf, presentUsers } from './users.ts';

/** One of OWASP's equivalent settings, which takes 32 MB. */
const COST = { N: 2 ** 15, r: 8, p: 3, maxmem: 64 * 2 ** 20 };
const PREFIX = 'scrypt-15-8-3';

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return [PREFIX, salt, (await derive(password, salt)).toString('hex')].join('$');
}

/** It takes as long, and counts the same, for an address that nobody has. */
export async function userWithPassword(
  store: Store,
  login: { email: string; password: string },
  network: string,
): Promise<string | undefined> {
  const email = login.email.trim().toLowerCase();
  const limits = passwordLimits(email, network);
  await countAttempt(store, limits);
  const user = await presentUsers(store.db)
    .select(['id', 'passwordHash'])
    .where('email', '=', email)
    .executeTakeFirst();
  const [, salt = '', hash = '00'.repeat(32)] = user?.passwordHash?.split('$') ?? [];
  if (!timingSafeEqual(await derive(login.password, salt), Buffer.from(hash, 'hex')))
    return undefined;
  await refundAttempt(store, limits);
  return user?.id;
}

/** The actor's other sign-ins end, since whoever knew the old password may hold one. */
export async function storePassword(
  tx: Transaction,
  change: { passwordHash: string; email?: string; name?: string },
): Promise<void> {
  const { id, credentialId } = tx.actor;
  if (change.email) await requireFreeAddress(tx.db, change.email, id);
  await tx.db.updateTable('users').set(change).where('id', '=', id).execute();
  await tx.db
    .deleteFrom('credentials')
    .where((where) => where.and({ userId: id, kind: 'link' }))
    .execute();
  await tx.emit({ type: 'user.password_set', entityType: 'user', entityId: id });
  await endSignIns(tx, id, credentialId);
}

/** A login has all of its role's scopes, so a narrower key cannot set one. */
export async function setLogin(
  store: Store,
  actor: Actor,
  wanted: { email?: string; password: string; current_password?: string },
  network: string,
): Promise<void> {
  for (const scope of ROLE_SCOPES[actor.role]) requireScope(actor, scope);
  const { email: old, hasPassword } = await readPerson(store.db, actor.id);
  const email = wanted.email ?? old;
  if (!email) throw invalid('email', 'Give the address to sign in with.');
  // OpenID Connect finds a person by their address, so nobody may claim another's.
  if (email !== old) requireAdmin(actor, 'change an address');
  const login = { email: old ?? '', password: wanted.current_password ?? '' };
  if (hasPassword && !(await userWithPassword(store, login, network))) {
    throw invalid('current_password', 'That is not your current password.');
  }
  const passwordHash = await hashPassword(wanted.password);
  await store.write(actor, (tx) => storePassword(tx, { email, passwordHash }));
}

export async function personOfLink(db: Db, code: string): Promise<Person> {
  const link = await findCredential(db, 'link', code);
  if (link) return readPerson(db, link.userId);
  const message = 'That link has been used already, or has expired. Ask an admin for a new one.';
  throw new AppError('UNAUTHORIZED', message);
}

/** Takes up an invitation or a reset. Gives the user's id. */
export async function setPasswordByLink(
  store: Store,
  { code, password, name }: { code: string; password: string; name?: string },
): Promise<string> {
  const { id } = await personOfLink(store.db, code);
  const passwordHash = await hashPassword(password);
  await store.write(await actorOf(store.db, id), async (tx) => {
    await personOfLink(tx.db, code);
    await storePassword(tx, { passwordHash, name });
  });
  return id;
}
