import type { Paths } from './config/paths.ts';
import { actorOf } from './identity/users.ts';
import type { Reaction, Transaction } from './store/transaction.ts';

async function fitToRights(tx: Transaction, paths: Paths, userId: string): Promise<void> {
  const user = await actorOf(tx.db, userId);
  await (await import('./agent/losing-rights.ts')).fitChatsToRights(tx, paths, user);
  await (await import('./decisions/handing-back.ts')).handBackTasksOf(tx, user);
}

/** A user's running work follows a change of their rights, in the same transaction. */
export function followRights(paths: Paths): Reaction {
  return (tx, { type, entityId }) =>
    type === 'user.removed' || type === 'user.rights_changed'
      ? fitToRights(tx, paths, entityId)
      : undefined;
}
