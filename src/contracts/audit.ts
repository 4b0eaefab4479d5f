import * as z from 'zod';
import { Id, JsonObject, Moment, PageQuery, sortBy, Timestamp } from './common.ts';

export const AuditEntry = z
  .object({
    id: z.string(),
    actorType: z.enum(['user', 'agent', 'system', 'webhook']),
    actorId: z.string().nullable(),
    actorName: z.string().nullable(),
    action: z.string(),
    entityType: z.string(),
    entityId: z.string(),
    changes: z.record(z.string(), z.object({ from: z.unknown(), to: z.unknown() })),
    metadata: JsonObject,
    createdAt: Timestamp,
  })
  .meta({ id: 'AuditEntry' });
export type AuditEntry = z.infer<typeof AuditEntry>;

export const AuditQuery = PageQuery.extend({
  entityType: Id.optional(),
  entityId: Id.optional(),
  actorId: Id.optional(),
  action: Id.optional(),
  pipelineId: Id.optional(),
  since: Moment.optional(),
  until: Moment.optional(),
  sort: sortBy(['created_at', 'action', 'entity_type', 'actor_name']),
});
export type AuditQuery = z.infer<typeof AuditQuery>;
