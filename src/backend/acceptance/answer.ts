// The person's answer settles a run. It is loaded with every backend, so it imports little.
import { appendNotice } from '../agent/chats/journal.ts';
import type { DecidedTask } from '../decisions/answering.ts';
import type { Transaction } from '../store/transaction.ts';
import { decided, readRun, saveRun } from './run-records.ts';

/** Copies a run from the store to its evidence folder. */
export const EVIDENCE_JOB = 'run.evidence';

export async function answerAcceptance(
  tx: Transaction,
  { context, decision, decisionNotes, decisionData }: DecidedTask<'acceptance'>,
): Promise<void> {
  const isAccepted = decision === 'approved';
  const reasons = [decisionNotes ?? [], decisionData.requestedChanges ?? []].flat();
  const run = decided(await readRun(tx.db, context.runId), {
    outcome: isAccepted ? 'accepted' : 'failed',
    causes: isAccepted ? [] : ['rejected'],
    reasons,
    by: 'person',
  });
  await saveRun(tx, run);
  await tx.enqueue(EVIDENCE_JOB, run.id);
  if (!run.chatId) return;
  const text = [`${isAccepted ? 'Accepted' : 'Rejected'} in review.`, ...reasons].join('\n');
  await appendNotice(tx, run.chatId, isAccepted ? 'check_passed' : 'check_failed', text);
}
