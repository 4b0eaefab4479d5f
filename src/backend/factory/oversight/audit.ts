import type { Selectable } from 'kysely';
import type { AuditEntry, AuditQuery } from '../../../contracts/audit.ts';
import type { Page, PageQuery } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { LogLine } from '../../../contracts/pipeline.ts';
import { requireScope } from '../../identity/access.ts';
import { visibleTo } from '../../identity/visibility.ts';
import { readPage, sortedBy } from '../../store/queries.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { readPipelineRow } from '../pipelines/records.ts';

const MAX_LOG_LINES = 1000;

function toEntry(row: Selectable<Database['events']>): AuditEntry {
  const { actorType, actorId, actorName, entityType, entityId, createdAt } = row;
  const { changes = {}, metadata = {} } = JSON.parse(row.audit ?? '{}') as Partial<AuditEntry>;
  const action = row.action ?? row.type;
  return {
    id: String(row.seq),
    actorType,
    actorId,
    actorName,
    action,
    entityType,
    entityId,
    changes,
    metadata,
    createdAt,
  };
}

/** A date alone takes in its whole day, in UTC. */
function endOf(moment: string): string {
  return moment.includes('T') ? new Date(moment).toISOString() : `${moment}T23:59:59.999Z`;
}

export async function readAudit(
  db: Db,
  actor: Actor,
  query: AuditQuery,
): Promise<Page<AuditEntry>> {
  const { entityType, entityId, actorId, action, pipelineId, since, until } = query;
  let rows = db
    .selectFrom('events')
    .selectAll()
    .where('action', 'is not', null)
    .where(visibleTo(actor))
    .where((where) => where.and({ entityType, entityId, actorId, action, pipelineId }));
  if (since) rows = rows.where('createdAt', '>=', new Date(since).toISOString());
  if (until) rows = rows.where('createdAt', '<=', endOf(until));
  const { items, pagination } = await readPage(
    sortedBy(rows, query.sort, { createdAt: 'seq', id: 'seq' }),
    query,
  );
  return { items: items.map(toEntry), pagination };
}

export function listAudit(
  { db }: Store,
  actor: Actor,
  query: AuditQuery,
): Promise<Page<AuditEntry>> {
  requireScope(actor, 'audit:read');
  return readAudit(db, actor, query);
}

/** A pipeline's own history is for whoever may see the pipeline. */
export async function listTimeline(
  { db }: Store,
  actor: Actor,
  pipelineId: string,
  page: PageQuery,
): Promise<Page<AuditEntry>> {
  requireScope(actor, 'pipelines:read');
  await readPipelineRow(db, pipelineId);
  return readAudit(db, actor, { ...page, pipelineId });
}

export async function listLogLines(
  { db }: Store,
  actor: Actor,
  pipelineId: string,
): Promise<LogLine[]> {
  requireScope(actor, 'pipelines:read');
  await readPipelineRow(db, pipelineId);
  const rows = await db
    .selectFrom('events')
    .select(['seq', 'createdAt', 'data'])
    .where((where) => where.and({ pipelineId, type: 'pipeline.log' }))
    .orderBy('seq', 'desc')
    .limit(MAX_LOG_LINES)
    .execute();
  return rows.reverse().map(({ seq, createdAt: time, data }) => {
    const { stage, text } = JSON.parse(data) as LogLine;
    return { seq, time, stage, text };
  });
}
