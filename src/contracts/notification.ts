import * as z from 'zod';
import { JsonObject, PageQuery, sortBy, Timestamp } from './common.ts';

export const NotificationType = z.enum([
  'task_assigned',
  'approval_pending',
  'sla_warning',
  'sla_breach',
  'deploy_status',
  'pipeline_completed',
  'agent_error',
  'feedback_processed',
]);
export type NotificationType = z.infer<typeof NotificationType>;

const Channels = z.array(z.enum(['dashboard', 'discord', 'email', 'sms', 'push', 'signal']));

export const Notification = z
  .object({
    id: z.string(),
    userId: z.string(),
    type: NotificationType,
    title: z.string(),
    body: z.string().nullable(),
    data: JsonObject,
    channels: Channels,
    deliveredVia: Channels,
    read: z.boolean(),
    readAt: Timestamp.nullable(),
    dismissed: z.boolean(),
    entityType: z.string().nullable(),
    entityId: z.string().nullable(),
    actionUrl: z
      .string()
      .nullable()
      .meta({ description: 'A place in the window, such as `/#/task/ID`.' }),
    createdAt: Timestamp,
  })
  .meta({ id: 'Notification' });
export type Notification = z.infer<typeof Notification>;

export const NotificationQuery = PageQuery.extend({
  unread: z.stringbool().optional(),
  type: NotificationType.optional(),
  sort: sortBy(['created_at', 'type']),
});
export type NotificationQuery = z.infer<typeof NotificationQuery>;
