// Who may listen to which channel, and which channels an event is on.
import type { LoggedPayloads } from '../../../../contracts/events.ts';
import type { Actor, Scope } from '../../../../contracts/identity.ts';
import type { AgentStatus } from '../../../../contracts/worker-agent.ts';
import { findChatRow, maySee } from '../../../agent/chats/chat-records.ts';
import { invalid } from '../../../base/errors.ts';
import { requireChatting, requireScope } from '../../../identity/access.ts';
import type { LoggedEvent } from '../../../store/event-log.ts';
import type { Db } from '../../../store/schema.ts';

export const CONFIG_CHANNEL = 'config:*';

const CHAT_PREFIX = 'chat:';
const CHANNEL_SCOPES: [RegExp, Scope][] = [
  [/^tasks:(\*|pending)$/, 'tasks:read'],
  [/^feedback:\*$/, 'feedback:read'],
  [/^(pipeline:.+|deploys:\*|agents:(\*|health))$/, 'pipelines:read'],
];
const CHAT_LIST_EVENTS = new Set(['chat.created', 'chat.updated', 'chat.deleted']);
const CHAT_EVENTS = new Set(['chat.message_added', 'chat.call_updated', 'chat.truncated']);
const PAST_PENDING = new Set(['task.claimed', 'task.completed', 'task.withdrawn']);
const UNHEALTHY = new Set<AgentStatus>(['error', 'offline']);

export function chatChannel(chatId: string): string {
  return CHAT_PREFIX + chatId;
}

export function chatIdOf(channel: string): string | undefined {
  return channel.startsWith(CHAT_PREFIX) ? channel.slice(CHAT_PREFIX.length) : undefined;
}

/** False for a chat that is not there: it may have been deleted while the client was away. */
export async function mayListen(db: Db, actor: Actor, channel: string): Promise<boolean> {
  const scope = CHANNEL_SCOPES.find(([names]) => names.test(channel))?.[1];
  if (scope) requireScope(actor, scope);
  if (scope || channel === 'notifications:me') return true;
  const chatId = chatIdOf(channel);
  if (chatId === undefined && channel !== 'chats:*' && channel !== CONFIG_CHANNEL) {
    throw invalid('channels', `There is no channel ${channel}.`);
  }
  requireChatting(actor);
  if (chatId === undefined) return true;
  const chat = await findChatRow(db, chatId);
  return chat !== undefined && maySee(actor, chat);
}

/** Going to work and resting say nothing of an agent's health. */
function isAboutHealth({ type, data }: LoggedEvent): boolean {
  if (type !== 'agent.status_changed') return true;
  const { fromStatus, toStatus } = data as LoggedPayloads['agent.status_changed'];
  return UNHEALTHY.has(fromStatus) || UNHEALTHY.has(toStatus);
}

/** The first that a client listens to is the one that it is told. None for what is only audited. */
export function channelsOf(event: LoggedEvent): string[] {
  const { type, entityType, entityId, pipelineId } = event;
  const own = pipelineId ? [`pipeline:${pipelineId}`] : [];
  switch (entityType) {
    case 'task':
      return ['tasks:*', ...(PAST_PENDING.has(type) ? [] : ['tasks:pending']), ...own];
    case 'approval':
      return [
        'tasks:*',
        ...(type === 'approval.pending' ? ['tasks:pending'] : []),
        ...own,
        'pipeline:*',
      ];
    case 'pipeline':
      return type === 'pipeline.log' ? own : [...own, 'pipeline:*'];
    case 'asset':
      return [...own, 'pipeline:*'];
    case 'deployment':
      return ['deploys:*', ...own, 'pipeline:*'];
    case 'agent':
      return isAboutHealth(event) ? ['agents:*', 'agents:health'] : ['agents:*'];
    case 'notification':
      return ['notifications:me'];
    case 'feedback':
      return ['feedback:*', ...own];
    case 'lesson':
      return ['feedback:*'];
    case 'rule':
      return type === 'rule.used' ? [] : [CONFIG_CHANNEL];
    case 'recipe':
    case 'schedule':
      return type === 'recipe.started' ? [] : [CONFIG_CHANNEL];
    case 'chat':
      if (CHAT_LIST_EVENTS.has(type)) return [chatChannel(entityId), 'chats:*'];
      return CHAT_EVENTS.has(type) ? [chatChannel(entityId)] : [];
    default:
      return [];
  }
}
