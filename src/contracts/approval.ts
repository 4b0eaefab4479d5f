import * as z from 'zod';
import { Id, PageQuery, sortBy, Timestamp } from './common.ts';
import { PipelineStage } from './stage.ts';

const ApprovalStatus = z.enum(['pending', 'approved', 'rejected', 'expired']);

export const Approval = z
  .object({
    id: z.string(),
    taskId: z.string(),
    pipelineId: z.string(),
    stageName: PipelineStage,
    type: z.enum(['stage_gate', 'deploy', 'code_review', 'manual_check']),
    status: ApprovalStatus,
    approvedBy: z.string().nullable(),
    approvedAt: Timestamp.nullable(),
    rejectionReason: z.string().nullable(),
    conditions: z.array(z.string()),
    requiredApprovers: z.number(),
    currentApprovers: z.number(),
    buildChecksum: z.string().nullable(),
    createdAt: Timestamp,
  })
  .meta({ id: 'Approval' });
export type Approval = z.infer<typeof Approval>;

export const ApprovalQuery = PageQuery.extend({
  status: ApprovalStatus.optional(),
  pipelineId: Id.optional(),
  assignee: Id.optional().meta({ description: 'An id, or `me`.' }),
  sort: sortBy(['created_at', 'status', 'type', 'approved_at']),
});
export type ApprovalQuery = z.infer<typeof ApprovalQuery>;
