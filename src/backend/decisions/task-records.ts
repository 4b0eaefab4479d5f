import type { Selectable, SelectQueryBuilder, Updateable } from 'kysely';
import type { Actor } from '../../contracts/identity.ts';
import type { ChatTask, DecisionData, Task, TaskContext } from '../../contracts/task.ts';
import { isOpen } from '../../contracts/task.ts';
import { AppError, notFound } from '../base/errors.ts';
import { isVisible } from '../identity/visibility.ts';
import type { AuditDetails } from '../store/event-log.ts';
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

/** Someone else's private task looks like one that does not exist. */
export async function taskFor(db: Db, actor: Actor, id: string): Promise<Task> {
  const task = await readTask(db, id);
  if (!isVisible(actor, task.privateTo)) throw notFound('task', id);
  return task;
}

/** A chat's tasks include those of its subagents. */
export function chatAndSubagents(
  db: Db,
  chatId: string,
): SelectQueryBuilder<Database, 'chats', { id: string }> {
  return db
    .selectFrom('chats')
    .select('id')
    .where((where) => where.or({ id: chatId, parentId: chatId }));
}

export async function openTasksOfChat(db: Db, chatId: string): Promise<ChatTask[]> {
  const rows = await db
    .selectFrom('tasks')
    .selectAll()
    .where('chatId', 'in', chatAndSubagents(db, chatId))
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

export async function readOpenTask(db: Db, actor: Actor, taskId: string): Promise<Task> {
  const task = await taskFor(db, actor, taskId);
  if (isOpen(task)) return task;
  const message = task.decision
    ? `This task was already ${task.decision}.`
    : `This task was withdrawn. ${task.decisionNotes}`;
  throw new AppError('CONFLICT', message, {
    details: { status: task.status, decision: task.decision, decidedBy: task.decidedBy },
  });
}

export async function openTasksOfPipeline(db: Db, pipelineId: string): Promise<Task[]> {
  const rows = await db
    .selectFrom('tasks')
    .selectAll()
    .where('pipelineId', '=', pipelineId)
    .where('open', '=', 1)
    .execute();
  return rows.map(toTask);
}

export function emitTaskEvent(
  tx: Transaction,
  type: string,
  task: Task,
  data: object = { task },
  details: AuditDetails = {},
): Promise<void> {
  const { id: entityId, pipelineId, privateTo, title, context, decisionNotes } = task;
  const metadata = {
    title,
    kind: context.kind,
    notes: decisionNotes ?? undefined,
    ...details.metadata,
  };
  return tx.emit({
    type,
    entityType: 'task',
    entityId,
    pipelineId,
    privateTo,
    data,
    audit: { ...details, metadata },
  });
}
