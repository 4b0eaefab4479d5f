import type { DecidedTask } from '../decisions/answering.ts';
import type { Transaction } from '../store/transaction.ts';

export async function answerAcceptance(
  tx: Transaction,
  { context, decision }: DecidedTask<'acceptance'>,
): Promise<void> {
  const status = decision === 'approved' ? 'accepted' : 'failed';
  await tx.db.updateTable('runs').set({ status }).where('id', '=', context.runId).execute();
}
