import type { Actor } from '../../../../contracts/identity.ts';
import { findCall, toCall } from '../../../agent/chats/call-records.ts';
import { findChatRow, toChat } from '../../../agent/chats/chat-records.ts';
import { readMessages } from '../../../agent/chats/journal.ts';
import { findPipeline, toPipeline } from '../../../factory/pipelines/records.ts';
import { maySeeEvent } from '../../../identity/visibility.ts';
import type { LoggedEvent } from '../../../store/event-log.ts';
import type { Db } from '../../../store/schema.ts';

const WITH_PIPELINE = /^pipeline\.(created|updated|completed|failed)$/;

async function chatPayload(
  db: Db,
  { type, entityId: chatId, data }: LoggedEvent,
): Promise<object | undefined> {
  switch (type) {
    case 'chat.created':
    case 'chat.updated': {
      const row = await findChatRow(db, chatId);
      return row && { chat: await toChat(db, row) };
    }
    case 'chat.message_added': {
      const { messageId } = data as { messageId: string };
      const [message] = await readMessages(db, chatId, { id: messageId });
      return message && { message };
    }
    case 'chat.call_updated': {
      const row = await findCall(db, (data as { callId: string }).callId);
      return row && { call: toCall(row) };
    }
    default:
      return { chatId, ...data };
  }
}

/**
 * An event's `data` for a client. The log has only the id of a pipeline or of what a chat holds, so
 * that is read here. Gives nothing for what has since been deleted, or is not the actor's to see.
 */
export async function payloadOf(
  db: Db,
  actor: Actor,
  event: LoggedEvent,
): Promise<object | undefined> {
  const { type, entityType, entityId, data } = event;
  if (!maySeeEvent(actor, event)) return undefined;
  if (entityType === 'chat') return chatPayload(db, event);
  if (!WITH_PIPELINE.test(type)) return data;
  const row = await findPipeline(db, { id: entityId });
  return row && { ...data, pipeline: await toPipeline(db, row) };
}
