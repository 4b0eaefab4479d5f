import * as z from 'zod';
import { Timestamp } from './common.ts';
import { ReceiverUrl } from './delivery.ts';

export const WebhookEventType = z
  .enum([
    'pipeline.created',
    'pipeline.updated',
    'pipeline.stage_changed',
    'pipeline.completed',
    'pipeline.failed',
    'pipeline.blocked',
    'task.created',
    'task.claimed',
    'task.updated',
    'task.completed',
    'task.withdrawn',
    'task.sla_warning',
    'task.sla_breached',
    'task.escalated',
    'approval.pending',
    'approval.approved',
    'approval.rejected',
    'agent.status_changed',
    'agent.heartbeat',
    'asset.created',
    'asset.updated',
    'deploy.started',
    'deploy.succeeded',
    'deploy.failed',
    'feedback.received',
    'feedback.processed',
  ])
  .meta({ id: 'WebhookEventType' });
export type WebhookEventType = z.infer<typeof WebhookEventType>;

const Events = z.array(WebhookEventType).min(1, 'Choose at least one event').max(100);

export const Webhook = z
  .object({
    id: z.string(),
    url: z.string(),
    events: z.array(WebhookEventType),
    active: z.boolean(),
    ownerId: z.string(),
    pending: z.number().meta({ description: 'Deliveries that are still being tried.' }),
    failed: z.number().meta({ description: 'Deliveries that were given up.' }),
    createdAt: Timestamp,
  })
  .meta({ id: 'Webhook' });
export type Webhook = z.infer<typeof Webhook>;

export const CreatedWebhook = Webhook.extend({
  secret: z.string().optional().meta({ description: 'Given once, and only if it was made here.' }),
}).meta({ id: 'CreatedWebhook' });
export type CreatedWebhook = z.infer<typeof CreatedWebhook>;

export const NewWebhook = z.object({
  url: ReceiverUrl,
  events: Events,
  secret: z
    .string()
    .min(1)
    .max(500)
    .optional()
    .meta({ description: '`whsec_` and a key in base64. Any other text is itself the key.' }),
});
export type NewWebhook = z.infer<typeof NewWebhook>;

export const WebhookChange = NewWebhook.extend({ active: z.boolean() }).partial();
export type WebhookChange = z.infer<typeof WebhookChange>;
