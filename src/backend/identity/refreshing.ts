// Each refresh token works once. One that comes back was copied, and ends its whole sign-in.
import { createHmac, randomBytes } from 'node:crypto';
import { AppError } from '../base/errors.ts';
import type { Db } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { SYSTEM } from './access.ts';
import { findCredential, hashSecret, prefixOf } from './credentials.ts';
import type { Credential } from './credentials.ts';
import { emitSignedOut } from './sign-ins.ts';

async function signInThatSpent(db: Db, token: string): Promise<Credential | undefined> {
  return db
    .selectFrom('spentTokens')
    .innerJoin('credentials', 'credentials.id', 'spentTokens.credentialId')
    .selectAll('credentials')
    .where('spentTokens.hash', '=', hashSecret(token))
    .executeTakeFirst();
}

/**
 * The next token follows from the last and from `retryKey`. So a client whose reply was lost can ask
 * again and get the same one, while a thief of the token alone cannot.
 */
export async function rotateRefreshToken(
  store: Store,
  serverKey: Uint8Array,
  token: string,
  retryKey = randomBytes(16).toString('hex'),
): Promise<{ signIn: Credential; next: string }> {
  const ended = new AppError('UNAUTHORIZED', 'That sign-in has ended.');
  const isKnown =
    (await findCredential(store.db, 'refresh', token)) ?? (await signInThatSpent(store.db, token));
  if (!isKnown) throw ended;
  const digest = createHmac('sha256', serverKey).update(`refresh\n${token}\n${retryKey}`);
  const next = prefixOf('refresh') + digest.digest('base64url');

  const signIn = await store.write(SYSTEM, async (tx) => {
    const { db } = tx;
    const current = await findCredential(db, 'refresh', token);
    if (current) {
      const { id, hash } = current;
      await db.insertInto('spentTokens').values({ hash, credentialId: id }).execute();
      await db
        .updateTable('credentials')
        .set({ hash: hashSecret(next) })
        .where('id', '=', id)
        .execute();
      return current;
    }
    const repeated = await findCredential(db, 'refresh', next);
    const copied = !repeated && (await signInThatSpent(db, token));
    if (!copied) return repeated;
    await db.deleteFrom('credentials').where('id', '=', copied.id).execute();
    await emitSignedOut(tx, copied.userId, 'A refresh token was used twice.');
    return undefined;
  });
  if (!signIn) throw ended;
  return { signIn, next };
}
