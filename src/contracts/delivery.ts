import * as z from 'zod';
import { PageQuery, Timestamp } from './common.ts';

/** An address that a person gives, for us to post to. */
export const ReceiverUrl = z
  .url({ protocol: /^https?$/, error: 'Give an address that starts with https:// or http://' })
  .max(2000);

/** A channel that reaches one person. */
export const PersonalChannel = z
  .enum(['push', 'email', 'sms', 'discord', 'signal'])
  .meta({ id: 'PersonalChannel' });
export type PersonalChannel = z.infer<typeof PersonalChannel>;

export const OutboundChannel = z.enum([...PersonalChannel.options, 'team_discord', 'webhook']);
export type OutboundChannel = z.infer<typeof OutboundChannel>;

export const DeliveryAttempt = z.object({
  at: Timestamp,
  durationMs: z.number(),
  error: z.string().nullable(),
});
export type DeliveryAttempt = z.infer<typeof DeliveryAttempt>;

const DeliveryStatus = z.enum(['pending', 'delivered', 'failed', 'cancelled']);

export const DeliveryRecord = z
  .object({
    id: z.string().meta({ description: "A webhook's `webhook-id`." }),
    channel: OutboundChannel,
    subject: z.string().meta({ description: "An event's type, or a notification's title." }),
    status: DeliveryStatus,
    attemptCount: z.number(),
    attempts: z.array(DeliveryAttempt).meta({ description: 'The latest ten, oldest first.' }),
    nextAttemptAt: Timestamp.nullable(),
    body: z.string().nullable().meta({ description: 'What a webhook is sent.' }),
    createdAt: Timestamp,
  })
  .meta({ id: 'DeliveryRecord' });
export type DeliveryRecord = z.infer<typeof DeliveryRecord>;

export const DeliveryQuery = PageQuery.extend({ status: DeliveryStatus.optional() });
export type DeliveryQuery = z.infer<typeof DeliveryQuery>;
