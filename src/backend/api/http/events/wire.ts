import type { Actor } from '../../../../contracts/identity.ts';
import type { LoggedEvent } from '../../../store/event-log.ts';
import type { Db } from '../../../store/schema.ts';
import { channelsOf } from './channels.ts';
import { payloadOf } from './payloads.ts';

/** An event as a client of its widest channel gets it, for a webhook. */
export async function wireEventOf(
  db: Db,
  actor: Actor,
  event: LoggedEvent,
): Promise<object | undefined> {
  const data = await payloadOf(db, actor, event);
  const channel = channelsOf(event).find((name) => name.endsWith('*'));
  return data && { type: event.type, seq: event.seq, timestamp: event.createdAt, channel, data };
}
