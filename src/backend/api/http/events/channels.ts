// Who may listen to which channel, and which channels an event is on.
import type { Actor, Scope } from '../../../../contracts/identity.ts';
import { findChatRow, maySee } from '../../../agent/chats/chat-records.ts';
import { invalid } from '../../../base/errors.ts';
import { requireChatting, requireScope } from '../../../identity/access.ts';
import type { LoggedEvent } from '../../../store/event-log.ts';
import type { Db } from '../../../store/schema.ts';

export const CONFIG_CHANNEL = 'config:*';

const CHANNEL_SCOPES = new Map<string, Scope>([
  ['tasks:*', 'tasks:read'],
  ['tasks:pending', 'tasks:read'],
  ['feedback:*', 'feedback:read'],
]);
const CHAT_PREFIX = 'chat:';
const CHAT_LIST_EVENTS = new Set(['chat.created', 'chat.updated', 'chat.deleted']);
const CHAT_EVENTS = new Set(['chat.message_added', 'chat.call_updated', 'chat.truncated']);
const TASK_CLOSINGS = new Set(['task.completed', 'task.withdrawn']);

export function chatChannel(chatId: string): string {
  return CHAT_PREFIX + chatId;
}

export function chatIdOf(channel: string): string | undefined {
  return channel.startsWith(CHAT_PREFIX) ? channel.slice(CHAT_PREFIX.length) : undefined;
}

/** False for a chat that is not there: it may have been deleted while the client was away. */
export async function mayListen(db: Db, actor: Actor, channel: string): Promise<boolean> {
  const scope = CHANNEL_SCOPES.get(channel);
  if (scope) {
    requireScope(actor, scope);
    return true;
  }
  const chatId = chatIdOf(channel);
  if (chatId === undefined && channel !== 'chats:*' && channel !== CONFIG_CHANNEL) {
    throw invalid('channels', `There is no channel ${channel}.`);
  }
  requireChatting(actor);
  if (chatId === undefined) return true;
  const chat = await findChatRow(db, chatId);
  return chat !== undefined && maySee(actor, chat);
}

/** None for an event that only the audit trail keeps. */
export function channelsOf({ type, entityType, entityId }: LoggedEvent): string[] {
  if (entityType === 'task') {
    return TASK_CLOSINGS.has(type) ? ['tasks:*'] : ['tasks:*', 'tasks:pending'];
  }
  if (entityType === 'feedback') return ['feedback:*'];
  if (CHAT_LIST_EVENTS.has(type)) return [chatChannel(entityId), 'chats:*'];
  if (CHAT_EVENTS.has(type)) return [chatChannel(entityId)];
  return type === 'rule.created' || type === 'rule.revoked' ? [CONFIG_CHANNEL] : [];
}
