// Who is told of a task, and in what words. Each level of escalation tells more people.
import type { Role } from '../../../contracts/identity.ts';
import { isChatTask, rootChatOf } from '../../../contracts/task-kinds.ts';
import { isOpen } from '../../../contracts/task.ts';
import type { Task } from '../../../contracts/task.ts';
import { findChatRow } from '../../agent/chats/chat-records.ts';
import { readTask } from '../../decisions/task-records.ts';
import type { LoggedEvent } from '../../store/event-log.ts';
import type { Db } from '../../store/schema.ts';
import type { Notice } from './notices.ts';

const ADMINS: Role[] = ['owner', 'admin'];
const DECIDERS: Role[] = [...ADMINS, 'operator'];
/** Who is told beside the assignee, at each level. */
const WIDER: Role[][] = [[], [], ADMINS, DECIDERS, DECIDERS];

function about(task: Task, type: Notice['type'], lead: string, escalation = 0): Notice {
  const isPairing = task.context.kind === 'pairing';
  const assigned = task.privateTo ?? task.assigneeId;
  const wider = (assigned ? WIDER[escalation] : DECIDERS) ?? [];
  return {
    type,
    title: lead + task.title,
    body: task.context.summary,
    actionUrl: `/#/task/${task.id}`,
    taskId: task.id,
    userIds: assigned ? [assigned] : [],
    roles: task.privateTo ? [] : isPairing ? ADMINS : wider,
    escalation,
    // A pairing names someone's phone number.
    isPrivate: task.privateTo !== null || isPairing,
    // After a long sleep the clock rings every alarm at once, and only the last is news.
    isStale: !isOpen(task) || (type !== 'task_assigned' && escalation < task.escalationLevel),
  };
}

export function aboutWaitingChat(task: Task): Notice {
  const lead = isChatTask(task) ? `${task.context.chatTitle} waits: ` : '';
  return about(task, 'approval_pending', lead);
}

/** `later` is for a chat whose person is probably looking at it. */
async function aboutNewTask(db: Db, task: Task): Promise<Notice | 'later' | undefined> {
  const { kind } = task.context;
  if (task.pipelineId)
    return about(task, kind === 'gate' ? 'approval_pending' : 'task_assigned', '');
  if (kind === 'pairing' || kind === 'acceptance') return about(task, 'approval_pending', '');
  if (!isChatTask(task) || !isOpen(task)) return undefined;
  const chat = await findChatRow(db, rootChatOf(task.context));
  if (chat?.origin === 'schedule' || chat?.origin === 'factory') return aboutWaitingChat(task);
  if (chat?.origin !== 'signal') return 'later';
  const contact = db.selectFrom('signalContacts').select('id').where('chatId', '=', chat.id);
  return { ...aboutWaitingChat(task), askedBy: (await contact.executeTakeFirst())?.id };
}

export async function taskNoticeOf(
  db: Db,
  { type, action, actorType, entityId, data }: LoggedEvent,
): Promise<Notice | 'later' | undefined> {
  if (type === 'task.updated' && action !== 'task.reassigned') return undefined;
  const exists = await db.selectFrom('tasks').select('id').where('id', '=', entityId).execute();
  if (exists.length === 0) return undefined;
  const task = await readTask(db, entityId);
  const { escalationLevel: level = 0 } = data as { escalationLevel?: number };
  switch (type) {
    case 'task.created':
      return aboutNewTask(db, task);
    case 'task.updated':
      return task.assigneeId ? about(task, 'task_assigned', 'Yours now: ') : undefined;
    case 'task.sla_warning':
      return about(task, 'sla_warning', 'Due soon: ', level);
    case 'task.sla_breached':
      return about(task, 'sla_breach', 'Overdue: ', Math.max(1, level));
  }
  if (actorType === 'system') {
    // The first level comes with the breach, which has its own notice.
    const isNews = level > 1 && level === task.escalationLevel;
    return isNews ? about(task, 'sla_breach', 'Still overdue: ', level) : undefined;
  }
  const notice = about(task, 'task_assigned', 'Escalated: ', level);
  const roles = task.privateTo ? [] : level > 2 ? notice.roles : ADMINS;
  return { ...notice, roles, body: task.decisionNotes ?? notice.body };
}
