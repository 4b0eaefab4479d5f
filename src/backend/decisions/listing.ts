import type { SelectQueryBuilder } from 'kysely';
import type { Page } from '../../contracts/common.ts';
import type { Actor } from '../../contracts/identity.ts';
import { isOpen } from '../../contracts/task.ts';
import type { Task, TaskQuery, TaskStats } from '../../contracts/task.ts';
import { requireScope } from '../identity/access.ts';
import { visibleTo } from '../identity/visibility.ts';
import { contains, readPage, sortedBy } from '../store/queries.ts';
import { flag } from '../store/schema.ts';
import type { Database } from '../store/schema.ts';
import type { Store } from '../store/store.ts';
import { chatAndSubagents, taskFor, toTask } from './task-records.ts';

type TaskSelection<Row> = SelectQueryBuilder<Database, 'tasks', Row>;

function sorted<Row>(tasks: TaskSelection<Row>, sort: string | undefined): TaskSelection<Row> {
  if (sort) return sortedBy(tasks, sort, { priority: 'priorityRank' });
  return tasks
    .orderBy('open', 'desc')
    .orderBy('deferred')
    .orderBy('slaBreached', 'desc')
    .orderBy('priorityRank')
    .orderBy('slaDeadline')
    .orderBy('id');
}

export async function listTasks(store: Store, actor: Actor, query: TaskQuery): Promise<Page<Task>> {
  requireScope(actor, 'tasks:read');
  const { status, priority, type, pipelineId, chatId, open, slaBreached, search } = query;
  const assigneeId = query.assigneeId === 'me' ? actor.id : query.assigneeId;
  let tasks = store.db
    .selectFrom('tasks')
    .selectAll()
    .where(visibleTo(actor))
    .where((where) => where.and({ status, priority, type, pipelineId, assigneeId }));
  if (chatId) tasks = tasks.where('chatId', 'in', chatAndSubagents(store.db, chatId));
  // A status implies this, and saying so lets the queue's index skip closed tasks.
  if (status) tasks = tasks.where('open', '=', flag(isOpen({ status })));
  if (open !== undefined) tasks = tasks.where('open', '=', flag(open));
  if (slaBreached !== undefined) tasks = tasks.where('slaBreached', '=', flag(slaBreached));
  for (const word of search?.split(/\s+/).filter(Boolean) ?? []) {
    tasks = tasks.where(({ or }) => or([contains('title', word), contains('searchText', word)]));
  }
  const { items, pagination } = await readPage(sorted(tasks, query.sort), query);
  return { items: items.map(toTask), pagination };
}

export async function getTask(store: Store, actor: Actor, taskId: string): Promise<Task> {
  requireScope(actor, 'tasks:read');
  return taskFor(store.db, actor, taskId);
}

/** Counts open tasks. `pending` and `inProgress` add up to all of them. */
export async function taskStats(store: Store, actor: Actor): Promise<TaskStats> {
  requireScope(actor, 'tasks:read');
  const open = await store.db
    .selectFrom('tasks')
    .select(['status', 'priority', 'type', 'slaBreached', 'blocksStageAdvance', 'createdAt'])
    .where('open', '=', 1)
    .where(visibleTo(actor))
    .execute();
  const stats: TaskStats = {
    pending: 0,
    inProgress: 0,
    blocked: 0,
    avgWaitTimeMinutes: 0,
    slaBreaches: 0,
    byPriority: { critical: 0, high: 0, medium: 0, low: 0 },
    byType: { approval: 0, review: 0, decision: 0, manual_action: 0, fix_required: 0 },
  };
  let waitedMs = 0;
  for (const task of open) {
    const isTaken = task.status === 'claimed' || task.status === 'in_progress';
    stats[isTaken ? 'inProgress' : 'pending'] += 1;
    stats.blocked += task.blocksStageAdvance;
    stats.slaBreaches += task.slaBreached;
    stats.byPriority[task.priority] += 1;
    stats.byType[task.type] += 1;
    waitedMs += Date.now() - Date.parse(task.createdAt);
  }
  return { ...stats, avgWaitTimeMinutes: Math.round(waitedMs / 60_000 / (open.length || 1)) };
}
