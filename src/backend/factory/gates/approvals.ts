import type { Approval, ApprovalQuery } from '../../../contracts/approval.ts';
import type { Page } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Answer } from '../../../contracts/task.ts';
import { notFound } from '../../base/errors.ts';
import { answerTask } from '../../decisions/answering.ts';
import type { Queue } from '../../decisions/answering.ts';
import { requireScope } from '../../identity/access.ts';
import { readPage, sortedBy } from '../../store/queries.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { toApproval } from './opening.ts';

async function readApproval(db: Db, id: string): Promise<Approval> {
  const row = await db.selectFrom('approvals').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw notFound('approval', id);
  return toApproval(row);
}

export function getApproval({ db }: Store, actor: Actor, id: string): Promise<Approval> {
  requireScope(actor, 'tasks:read');
  return readApproval(db, id);
}

export async function listApprovals(
  { db }: Store,
  actor: Actor,
  query: ApprovalQuery,
): Promise<Page<Approval>> {
  requireScope(actor, 'tasks:read');
  const { status, pipelineId, assignee } = query;
  let rows = db
    .selectFrom('approvals')
    .selectAll()
    .where((where) => where.and({ status, pipelineId }));
  if (assignee) {
    const assigneeId = assignee === 'me' ? actor.id : assignee;
    rows = rows.where(
      'taskId',
      'in',
      db.selectFrom('tasks').select('id').where('assigneeId', '=', assigneeId),
    );
  }
  const { items, pagination } = await readPage(sortedBy(rows, query.sort), query);
  return { items: items.map(toApproval), pagination };
}

export async function answerApproval(
  queue: Queue,
  actor: Actor,
  id: string,
  answer: Answer,
): Promise<Approval> {
  const { db } = queue.store;
  await answerTask(queue, actor, (await readApproval(db, id)).taskId, answer);
  return readApproval(db, id);
}
