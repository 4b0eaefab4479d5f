import type { Generated } from 'kysely';
import type { DeliveryRecord, OutboundChannel } from '../../contracts/delivery.ts';
import type { SignalContact } from '../../contracts/signal.ts';
import type { Flag, Json, Time } from './columns.ts';

interface Webhooks {
  id: string;
  ownerId: string;
  /** Those of the credential that made it. */
  scopes: Json;
  url: string;
  events: Json;
  active: Flag;
  /** The last event that was looked at for it. */
  throughSeq: number;
  createdAt: Time;
}

/** A channel and a target make a lane, whose deliveries go one at a time. */
interface Deliveries {
  id: string;
  channel: OutboundChannel;
  /** The id of a webhook, a user, a browser or a Signal contact. */
  target: string;
  /** Whose log it is in. */
  userId: string | null;
  /** The notification, the event's number or the agent that it comes from. */
  sourceId: string | null;
  subject: string;
  payload: Json;
  status: DeliveryRecord['status'];
  /** It waits for a digest or the end of quiet hours, and then goes with the others that did. */
  isHeld: Flag;
  /** Nothing else in its lane goes before it. */
  blocksLane: Flag;
  attemptCount: number;
  attempts: Json;
  dueAt: Time;
  givesUpAt: Time;
  createdAt: Time;
}

interface SignalContacts {
  id: string;
  uuid: string | null;
  number: string | null;
  name: string | null;
  status: SignalContact['status'];
  code: string | null;
  taskId: string | null;
  /** Whose chat it is: the linked user's, or else that of whoever paired them. */
  ownerId: string | null;
  linkedUserId: string | null;
  chatId: string | null;
  /** The last position in the chat that was looked at for a reply. */
  relayedThrough: Generated<number>;
  /** Signal's timestamp of our latest message to them. */
  lastSentAt: number | null;
  createdAt: Time;
}

interface SignalMessages {
  serial: Generated<number>;
  contactId: string;
  /** Signal's timestamp, which with the sender names a message. */
  sentAt: number;
  body: string;
  quotedAt: number | null;
  /** `spent` is a stranger's message, a command or an answer, and keeps no text. */
  state: 'new' | 'said' | 'spent';
}

export interface ChannelTables {
  webhooks: Webhooks;
  deliveries: Deliveries;
  noticePreferences: { userId: string; preferences: Json };
  pushDevices: { id: string; userId: string; name: string; endpointHash: string; createdAt: Time };
  signalContacts: SignalContacts;
  signalMessages: SignalMessages;
  /** The tasks that a linked contact was asked about. */
  signalPrompts: {
    contactId: string;
    taskId: string;
    deliveryId: string;
    code: string;
    sentAt: number | null;
    isAnswered: Flag;
  };
  signalLinks: { userId: string; hash: string; expiresAt: Time };
  signalAgents: {
    id: string;
    name: string;
    hash: string;
    createdBy: string;
    lastUsedAt: Time | null;
    createdAt: Time;
  };
}
