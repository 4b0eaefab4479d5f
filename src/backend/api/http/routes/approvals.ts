import type { approvalRoutes } from '../../../../contracts/routes/approvals.ts';
import type { Queue } from '../../../decisions/answering.ts';
import { answerApproval, getApproval, listApprovals } from '../../../factory/gates/approvals.ts';
import type { Handlers } from '../handlers.ts';

export function approvalHandlers(queue: Queue): Handlers<typeof approvalRoutes> {
  return {
    listApprovals: ({ actor, query }) => listApprovals(queue.store, actor, query),
    getApproval: ({ actor, params }) => getApproval(queue.store, actor, params.approvalId),
    approve: ({ actor, params, body: { notes, ...decisionData } }) =>
      answerApproval(queue, actor, params.approvalId, {
        decision: 'approved',
        notes,
        decisionData,
      }),
    reject: ({ actor, params, body: { reason: notes, ...decisionData } }) =>
      answerApproval(queue, actor, params.approvalId, {
        decision: 'rejected',
        notes,
        decisionData,
      }),
    escalate: ({ actor, params, body: { reason: notes, ...decisionData } }) =>
      answerApproval(queue, actor, params.approvalId, {
        decision: 'escalated',
        notes,
        decisionData,
      }),
  };
}
