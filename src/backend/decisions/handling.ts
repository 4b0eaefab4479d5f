// Who has an open task, and how urgent it is.
import type { Actor } from '../../contracts/identity.ts';
import { Priority } from '../../contracts/task.ts';
import type { Task } from '../../contracts/task.ts';
import { requireScope } from '../identity/access.ts';
import { requireUser } from '../identity/users.ts';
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
  const assigneeId = wanted.assigneeId === 'me' ? actor.id : wanted.assigneeId;
  return store.write(actor, async (tx) =>
    assign(tx, await readOpenTask(tx.db, actor, id), assigneeId, wanted.reason),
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
