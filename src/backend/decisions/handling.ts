// Who has an open task, and how urgent it is.
import type { Actor } from '../../contracts/identity.ts';
import { Priority } from '../../contracts/task.ts';
import type { Task } from '../../contracts/task.ts';
import { AppError, invalid } from '../base/errors.ts';
import { requireScope } from '../identity/access.ts';
import { actorOf, requireUser } from '../identity/users.ts';
import { isVisible } from '../identity/visibility.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { deadlineFor, scheduleClock } from './clock.ts';
import { changeTask, emitTaskEvent, readOpenTask } from './task-records.ts';

export async function assign(
  tx: Transaction,
  open: Task,
  assigneeId: string | null,
  reason?: string,
): Promise<Task> {
  if (assigneeId) await requireUser(tx.db, 'assigneeId', assigneeId);
  const status = open.status === 'claimed' ? 'pending' : open.status;
  const task = await changeTask(tx, open.id, {
    assigneeId,
    status,
    claimedAt: null,
    claimedBy: null,
  });
  const changes = { assigneeId: { from: open.assigneeId, to: assigneeId } };
  await emitTaskEvent(
    tx,
    'task.updated',
    task,
    { task },
    { action: 'task.reassigned', changes, metadata: { reason } },
  );
  return task;
}

/** One person's word to another, so it must be someone who can see the task and answer it. */
export async function handOver(
  tx: Transaction,
  open: Task,
  to: string,
  reason?: string,
): Promise<Task> {
  const assigneeId = to === 'me' ? tx.actor.id : to;
  await requireUser(tx.db, 'assigneeId', assigneeId);
  const assignee = await actorOf(tx.db, assigneeId);
  if (!isVisible(assignee, open.privateTo))
    throw new AppError(
      'CONFLICT',
      "This task is of a private chat, so only the chat's owner can answer it.",
    );
  if (!assignee.scopes.includes('tasks:approve'))
    throw invalid(
      'assigneeId',
      `${assignee.name} has the role ${assignee.role}, which cannot answer tasks.`,
    );
  return assign(tx, open, assigneeId, reason);
}

/** The deadline is counted anew from when it was asked, unless its pipeline set one of its own. */
export async function prioritise(
  tx: Transaction,
  open: Task,
  priority: Priority,
  reason?: string,
): Promise<Task> {
  const hasUsualDeadline = open.slaDeadline === deadlineFor(open.priority, open.createdAt);
  const slaDeadline = hasUsualDeadline ? deadlineFor(priority, open.createdAt) : open.slaDeadline;
  const hasMoreTime =
    slaDeadline !== null && slaDeadline > tx.now && slaDeadline > (open.slaDeadline ?? '');
  const task = await changeTask(tx, open.id, {
    priority,
    priorityRank: Priority.options.indexOf(priority),
    slaDeadline,
    ...(hasMoreTime && { slaWarningsSent: 0, slaBreached: 0, escalationLevel: 0 }),
  });
  const changes = { priority: { from: open.priority, to: priority } };
  await emitTaskEvent(
    tx,
    'task.updated',
    task,
    { task },
    { action: 'task.prioritised', changes, metadata: { reason } },
  );
  await scheduleClock(tx, task);
  return task;
}

export function reassignTask(
  store: Store,
  actor: Actor,
  id: string,
  wanted: { assigneeId: string; reason?: string },
): Promise<Task> {
  requireScope(actor, 'tasks:approve');
  return store.write(actor, async (tx) =>
    handOver(tx, await readOpenTask(tx.db, actor, id), wanted.assigneeId, wanted.reason),
  );
}

export function prioritiseTask(
  store: Store,
  actor: Actor,
  id: string,
  wanted: { priority: Priority; reason?: string },
): Promise<Task> {
  requireScope(actor, 'pipelines:write');
  return store.write(actor, async (tx) =>
    prioritise(tx, await readOpenTask(tx.db, actor, id), wanted.priority, wanted.reason),
  );
}
