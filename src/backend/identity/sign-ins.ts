// A person's sessions, and the MCP clients that they have let in.
import type { Actor } from '../../contracts/identity.ts';
import type { SignInInfo } from '../../contracts/people.ts';
import { notFound } from '../base/errors.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { requireScope, ROLE_SCOPES } from './access.ts';

const KINDS = ['refresh', 'grant'] as const;

export function emitSignedOut(tx: Transaction, userId: string, reason?: string): Promise<void> {
  return tx.emit({
    type: 'user.signed_out',
    entityType: 'user',
    entityId: userId,
    data: { reason },
  });
}

export async function endSignIns(tx: Transaction, userId: string, but = ''): Promise<void> {
  const { numDeletedRows } = await tx.db
    .deleteFrom('credentials')
    .where('userId', '=', userId)
    .where('kind', 'in', [...KINDS, 'code'])
    .where('id', '!=', but)
    .executeTakeFirstOrThrow();
  if (numDeletedRows > 0) await emitSignedOut(tx, userId);
}

export async function listSignIns({ db }: Store, actor: Actor): Promise<SignInInfo[]> {
  const rows = await db
    .selectFrom('credentials')
    .select(['id', 'kind', 'name', 'createdAt'])
    .where('userId', '=', actor.id)
    .where('kind', 'in', KINDS)
    .where('expiresAt', '>', new Date().toISOString())
    .orderBy('id', 'desc')
    .execute();
  return rows.map((row) => ({
    ...row,
    kind: row.kind === 'grant' ? 'mcp_client' : 'session',
    isCurrent: row.id === actor.credentialId,
  }));
}

export function endSignIn(store: Store, actor: Actor, id: string): Promise<void> {
  // A narrow key must not sign its maker out.
  if (id !== actor.credentialId)
    for (const scope of ROLE_SCOPES[actor.role]) requireScope(actor, scope);
  return store.write(actor, async (tx) => {
    const ended = await tx.db
      .deleteFrom('credentials')
      .where((where) => where.and({ id, userId: actor.id }))
      .where('kind', 'in', KINDS)
      .returning('id')
      .executeTakeFirst();
    if (!ended) throw notFound('sign-in', id);
    await emitSignedOut(tx, actor.id);
  });
}
