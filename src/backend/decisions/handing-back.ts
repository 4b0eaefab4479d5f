import type { Actor } from '../../contracts/identity.ts';
import type { Transaction } from '../store/transaction.ts';
import { withdraw } from './asking.ts';
import { assign } from './handling.ts';
import { toTask } from './task-records.ts';

/** A task must not wait on someone who can no longer answer it. */
export async function handBackTasksOf(tx: Transaction, { id, name, scopes }: Actor): Promise<void> {
  if (scopes.includes('tasks:approve')) return;
  const reason = `${name} can no longer answer tasks.`;
  const rows = await tx.db
    .selectFrom('tasks')
    .selectAll()
    .where('open', '=', 1)
    .where((where) => where.or({ assigneeId: id, claimedBy: id }))
    .execute();
  for (const task of rows.map(toTask)) {
    if (task.privateTo) await withdraw(tx, task.id, reason);
    else await assign(tx, task, task.assigneeId === id ? null : task.assigneeId, reason);
  }
  await tx.db
    .updateTable('pipelines')
    .set({ assigneeId: null })
    .where('assigneeId', '=', id)
    .execute();
}
