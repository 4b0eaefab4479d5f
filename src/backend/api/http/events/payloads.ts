import type { Actor } from '../../../../contracts/identity.ts';
import { findCall, toCall } from '../../../agent/chats/call-records.ts';
import { findChatRow, maySee, toChat } from '../../../agent/chats/chat-records.ts';
import { readMessages } from '../../../agent/chats/journal.ts';
import type { LoggedEvent } from '../../../store/event-log.ts';
import type { Db } from '../../../store/schema.ts';

/**
 * An event's `data` for a client. The log has only the ids of what a chat holds, so that is read
 * here. Gives nothing for what has since been deleted, or is not the actor's to see.
 */
export async function payloadOf(
  db: Db,
  actor: Actor,
  { type, entityType, entityId: chatId, data }: LoggedEvent,
): Promise<object | undefined> {
  if (entityType !== 'chat') return data;
  switch (type) {
    case 'chat.created':
    case 'chat.updated': {
      const row = await findChatRow(db, chatId);
      return row && maySee(actor, row) ? { chat: await toChat(db, row) } : undefined;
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
