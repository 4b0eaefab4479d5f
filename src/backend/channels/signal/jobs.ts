import type { Queue } from '../../decisions/answering.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Channels } from '../channels.ts';

/** Acts on a contact's new messages. */
export const INBOUND_JOB = 'signal.inbound';
/** Follows a contact's chat until its turn ends. */
export const RELAY_JOB = 'signal.relay';
export const EXPIRY_JOB = 'signal.expiry';

export type Gateway = Channels & Queue;

function subjectOf(kind: string, contactId: string): string {
  return `${kind}:${contactId}`;
}

export function contactIdOf(subject: string): string {
  return subject.slice(subject.indexOf(':') + 1);
}

/** A contact has one job of each kind. It calls `endJob` in the commit that finds nothing left. */
export async function beginJob(
  tx: Transaction,
  kind: string,
  contactId: string,
  runAt?: string,
): Promise<void> {
  const subject = subjectOf(kind, contactId);
  if ((await tx.jobs.list(tx.db, subject)).length === 0) await tx.enqueue(kind, subject, runAt);
}

export function endJob(tx: Transaction, kind: string, contactId: string): Promise<void> {
  return tx.cancelJobs(subjectOf(kind, contactId));
}
