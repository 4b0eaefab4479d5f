import * as z from 'zod';
import { Approval, ApprovalQuery } from '../approval.ts';
import { Id } from '../common.ts';
import { Notes, Points } from '../task.ts';
import type { RouteTable } from './route.ts';

const Reason = Notes.trim().min(1);

export const approvalRoutes = {
  listApprovals: {
    method: 'get',
    path: '/v1/approvals',
    needs: 'tasks:read',
    summary: 'List the approvals of gates, the latest first',
    query: ApprovalQuery,
    page: Approval,
  },
  getApproval: {
    method: 'get',
    path: '/v1/approvals/:approvalId',
    needs: 'tasks:read',
    summary: 'Read an approval',
    data: Approval,
  },
  approve: {
    method: 'post',
    path: '/v1/approvals/:approvalId/approve',
    needs: 'tasks:approve',
    summary: "Approve a gate. It is the same as approving the gate's task",
    body: z.object({ notes: Notes.optional(), conditions: Points.optional() }),
    data: Approval,
  },
  reject: {
    method: 'post',
    path: '/v1/approvals/:approvalId/reject',
    needs: 'tasks:reject',
    summary: 'Reject a gate, which returns its pipeline to building',
    body: z.object({ reason: Reason, requestedChanges: Points.optional() }),
    data: Approval,
  },
  escalate: {
    method: 'post',
    path: '/v1/approvals/:approvalId/escalate',
    needs: 'tasks:approve',
    summary: 'Escalate a gate, and perhaps hand it to someone',
    body: z.object({ reason: Reason, escalateTo: Id.optional() }),
    data: Approval,
  },
} as const satisfies RouteTable;
