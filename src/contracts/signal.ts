import * as z from 'zod';
import { PhoneNumber } from './channel.ts';
import { Timestamp } from './common.ts';
import { ReceiverUrl } from './delivery.ts';

/** Approving pairs the sender. With `decisionData.isMe` it also links them to whoever approves. */
export const PairingContext = z
  .object({
    kind: z.literal('pairing'),
    summary: z.string(),
    details: z.string().optional(),
    contactId: z.string(),
    code: z.string(),
    address: z.string(),
    senderName: z.string().nullable().meta({ description: 'The sender chose it.' }),
  })
  .meta({ id: 'PairingContext' });
export type PairingContext = z.infer<typeof PairingContext>;

export const SignalContact = z
  .object({
    id: z.string(),
    address: z.string().meta({ description: "The number, or Signal's id if that is hidden." }),
    name: z.string().nullable(),
    status: z.enum(['pending', 'paired', 'denied']),
    code: z.string().nullable(),
    taskId: z.string().nullable(),
    linkedUser: z.object({ id: z.string(), name: z.string() }).nullable(),
    chatId: z.string().nullable().meta({ description: 'Only for those who may open it.' }),
    createdAt: Timestamp,
  })
  .meta({ id: 'SignalContact' });
export type SignalContact = z.infer<typeof SignalContact>;

export const SignalSetup = z.object({
  url: ReceiverUrl.meta({ description: "signal-cli's HTTP daemon." }),
  account: PhoneNumber,
  replies: z.boolean().default(true).meta({ description: 'Whether the agent answers contacts.' }),
});
export type SignalSetup = z.infer<typeof SignalSetup>;

export const SignalStatus = z
  .object({
    account: z.string().nullable(),
    isConnected: z.boolean(),
    problem: z.string().nullable(),
    setup: SignalSetup.nullable().meta({ description: 'Only for admins.' }),
    linked: SignalContact.nullable().meta({ description: "The caller's own phone." }),
  })
  .meta({ id: 'SignalStatus' });
export type SignalStatus = z.infer<typeof SignalStatus>;

export const SignalLinkCode = z
  .object({ code: z.string(), expiresAt: Timestamp })
  .meta({ id: 'SignalLinkCode' });
export type SignalLinkCode = z.infer<typeof SignalLinkCode>;

export const SignalAgentName = z
  .string()
  .regex(/^[\w][\w .-]{0,39}$/, 'Use up to 40 letters, digits, spaces, dots and dashes');

export const SignalAgent = z
  .object({
    id: z.string(),
    name: z.string(),
    lastUsedAt: Timestamp.nullable(),
    createdAt: Timestamp,
  })
  .meta({ id: 'SignalAgent' });
export type SignalAgent = z.infer<typeof SignalAgent>;

export const NewSignalAgent = SignalAgent.extend({ key: z.string() }).meta({
  id: 'NewSignalAgent',
});
export type NewSignalAgent = z.infer<typeof NewSignalAgent>;
