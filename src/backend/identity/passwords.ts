import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import type { Actor } from '../../contracts/identity.ts';
import { AppError } from '../base/errors.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { requireScope, ROLE_SCOPES } from './access.ts';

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

/** A login has all of its role's scopes, so a narrower key cannot set one. */
export async function setLogin(
  store: Store,
  actor: Actor,
  login: { email: string; password: string },
): Promise<void> {
  for (const scope of ROLE_SCOPES[actor.role]) requireScope(actor, scope);
  const email = login.email.toLowerCase();
  const salt = randomBytes(16).toString('hex');
  const passwordHash = [PREFIX, salt, (await derive(login.password, salt)).toString('hex')].join(
    '$',
  );
  await store.write(actor, async (tx) => {
    const holder = await tx.db
      .selectFrom('users')
      .select('id')
      .where('email', '=', email)
      .executeTakeFirst();
    if (holder && holder.id !== actor.id)
      throw new AppError('CONFLICT', 'Someone else has that address.');
    await tx.db
      .updateTable('users')
      .set({ email, passwordHash })
      .where('id', '=', actor.id)
      .execute();
    await tx.emit({
      type: 'user.login_set',
      entityType: 'user',
      entityId: actor.id,
      data: { email },
    });
  });
}

/** It takes as long for an address that nobody has. */
export async function userWithPassword(
  db: Db,
  email: string,
  password: string,
): Promise<string | undefined> {
  const user = await db
    .selectFrom('users')
    .select(['id', 'passwordHash'])
    .where('email', '=', email.toLowerCase())
    .executeTakeFirst();
  const [, salt = '', hash = '00'.repeat(32)] = user?.passwordHash?.split('$') ?? [];
  return timingSafeEqual(await derive(password, salt), Buffer.from(hash, 'hex'))
    ? user?.id
    : undefined;
}
