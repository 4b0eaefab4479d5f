// How a person wants to be reached, and the services that an admin sets up for it.
import * as z from 'zod';
import { Timestamp } from './common.ts';
import { PersonalChannel, ReceiverUrl } from './delivery.ts';
import { NotificationType } from './notification.ts';

export const PhoneNumber = z
  .string()
  .regex(/^\+[1-9]\d{6,14}$/, 'Give it with its country code and no spaces, as in +15555550123');
const Email = z.email('That is no email address').max(320);
const TimeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Give a time such as 08:30');

export const ChannelLevel = z.enum(['all', 'digest', 'overdue', 'off']).meta({
  id: 'ChannelLevel',
  description: '`digest` and `overdue` both carry an overdue or escalated task at once.',
});
export type ChannelLevel = z.infer<typeof ChannelLevel>;

export const Preferences = z.object({
  levels: z.record(PersonalChannel, ChannelLevel),
  muted: z.array(NotificationType).max(20).meta({ description: 'These stay on the dashboard.' }),
  email: Email.nullable(),
  phone: PhoneNumber.nullable(),
  timeZone: z.string().min(1).max(100),
  quietHours: z
    .object({ from: TimeOfDay, to: TimeOfDay, letsUrgentThrough: z.boolean() })
    .nullable(),
  digestAt: TimeOfDay,
  linkOrigin: ReceiverUrl.nullable().meta({
    description: 'Where links lead while the server has no public URL.',
  }),
});
export type Preferences = z.infer<typeof Preferences>;

export const PreferencesChange = Preferences.extend({
  levels: z.partialRecord(PersonalChannel, ChannelLevel),
  discordUrl: ReceiverUrl.nullable(),
}).partial();
export type PreferencesChange = z.infer<typeof PreferencesChange>;

export const PushDevice = z
  .object({
    id: z.string(),
    name: z.string(),
    endpointHash: z.string().meta({ description: 'SHA-256, by which a browser knows itself.' }),
    createdAt: Timestamp,
  })
  .meta({ id: 'PushDevice' });
export type PushDevice = z.infer<typeof PushDevice>;

export const NewPushDevice = z.object({
  name: z.string().trim().min(1).max(100).default('A browser'),
  endpoint: ReceiverUrl,
  keys: z.object({ p256dh: z.string().max(200), auth: z.string().max(100) }),
});
export type NewPushDevice = z.infer<typeof NewPushDevice>;

export const NotificationSettings = Preferences.extend({
  missing: z
    .record(PersonalChannel, z.enum(['service', 'address']).nullable())
    .meta({ description: 'What each channel lacks before it can carry anything.' }),
  devices: z.array(PushDevice),
  isSaved: z.boolean().meta({ description: 'False while these are the defaults.' }),
}).meta({ id: 'NotificationSettings' });
export type NotificationSettings = z.infer<typeof NotificationSettings>;

export const TestedChannel = z.enum([...PersonalChannel.options, 'team_discord']);
export type TestedChannel = z.infer<typeof TestedChannel>;

const Secret = z.string().min(1).max(1000);

export const Smtp = z.object({
  host: z.string().regex(/^[\w.:-]{1,253}$/, 'Give a host name, such as smtp.example.com'),
  port: z.number().int().min(1).max(65_535),
  security: z.enum(['starttls', 'tls', 'none']),
  user: z.string().min(1).max(320).nullable(),
  from: Email,
});
export type Smtp = z.infer<typeof Smtp>;

export const Twilio = z.object({
  accountSid: z.string().regex(/^AC[\da-f]{32}$/i, 'It is AC and 32 hexadecimal digits'),
  from: PhoneNumber,
});
export type Twilio = z.infer<typeof Twilio>;

export const ChannelServices = z
  .object({
    smtp: Smtp.nullable(),
    twilio: Twilio.nullable(),
    hasTeamDiscord: z.boolean(),
    problems: z.array(z.string()).meta({ description: 'Settings that cannot be read.' }),
  })
  .meta({ id: 'ChannelServices' });
export type ChannelServices = z.infer<typeof ChannelServices>;

/** Null removes a service. A secret that is left out stays, unless its host or account changes. */
export const ChannelServicesChange = z
  .object({
    smtp: Smtp.extend({ password: Secret.optional() }).nullable(),
    twilio: Twilio.extend({ authToken: Secret.optional() }).nullable(),
    teamDiscordUrl: ReceiverUrl.nullable(),
  })
  .partial();
export type ChannelServicesChange = z.infer<typeof ChannelServicesChange>;
