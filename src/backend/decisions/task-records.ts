import type { Selectable, Updateable } from 'kysely';
import type { ChatTask, DecisionData, Task, TaskContext } from '../../contracts/task.ts';
import { notFound } from '../base/errors.ts';
import type { Database, Db } from '../store/schema.ts';
import type { Transaction } from '../store/transaction.ts';

export function toTask(row: Selectable<Database['tasks']>): Task {
  const {
    kind: _kind,
    chatId: _chat,
    open: _open,
    deferred: _down,
    priorityRank: _rank,
    searchText: _text,
    ...task
  } = row;
  return {
    ...task,
    context: JSON.parse(row.context) as TaskContext,
    decisionData: JSON.parse(row.decisionData) as DecisionData,
    slaBreached: row.slaBreached === 1,
    blocksStageAdvance: row.blocksStageAdvance === 1,
  };
}

export async function readTask(db: Db, id: string): Promise<Task> {
  const row = await db.selectFrom('tasks').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw notFound('task', id);
  return toTask(row);
}

export async function openTasksOfChat(db: Db, chatId: string): Promise<ChatTask[]> {
  const rows = await db
    .selectFrom('tasks')
    .selectAll()
    .where('chatId', '=', chatId)
    .where('open', '=', 1)
    .execute();
  return rows.map(toTask) as ChatTask[];
}

export async function changeTask(
  tx: Transaction,
  id: string,
  change: Updateable<Database['tasks']>,
): Promise<Task> {
  const row = await tx.db
    .updateTable('tasks')
    .set({ ...change, updatedAt: tx.now })
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
  return toTask(row);
}

export function emitTaskEvent(
  tx: Transaction,
  type: string,
  task: Task,
  data: object = { task },
): Promise<void> {
  return tx.emit({ type, entityType: 'task', entityId: task.id, data });
}
