import type { Page } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type {
  NewPipeline,
  Pipeline,
  PipelineDetail,
  PipelineQuery,
  PipelineStageRecord,
} from '../../../contracts/pipeline.ts';
import { STAGES } from '../../../contracts/stage.ts';
import { Priority } from '../../../contracts/task.ts';
import { toTask } from '../../decisions/task-records.ts';
import { requireScope } from '../../identity/access.ts';
import { isTrustedWithServer } from '../../identity/confinement.ts';
import { requireUser } from '../../identity/users.ts';
import { visibleTo } from '../../identity/visibility.ts';
import { newId } from '../../store/ids.ts';
import { contains, readPage, sortedBy } from '../../store/queries.ts';
import { flag } from '../../store/schema.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { stagesOf } from '../templates.ts';
import { requireRightTo, storableConfig } from './config.ts';
import { labelOf } from './labels.ts';
import { enterStage } from './moves.ts';
import {
  emitPipelineEvent,
  findPipeline,
  readPipeline,
  readPipelineRow,
  readStages,
  toPipeline,
  toRow,
} from './records.ts';

const MAX_SLUG = 50;
const MAX_TASKS_SHOWN = 100;

async function freeSlug(db: Db, name: string): Promise<string> {
  const plain = name.normalize('NFKD').replaceAll(/\p{M}/gu, '').toLowerCase();
  const base = (plain.match(/[a-z\d]+/g)?.join('-') ?? 'server')
    .slice(0, MAX_SLUG)
    .replace(/-$/, '');
  const rows = await db
    .selectFrom('pipelines')
    .select('slug')
    .where('slug', 'like', `${base}%`)
    .execute();
  const taken = new Set(rows.map(({ slug }) => slug));
  let slug = base;
  for (let count = 2; taken.has(slug); count++) slug = `${base}-${count}`;
  return slug;
}

export function createPipeline(store: Store, actor: Actor, wanted: NewPipeline): Promise<Pipeline> {
  requireScope(actor, 'pipelines:write');
  const {
    template = 'mcp-server-standard',
    config = {},
    priority = 'medium',
    assigneeId = null,
  } = wanted;
  requireRightTo(actor, config);
  const name = labelOf('name', wanted.name);
  return store.write(actor, async (tx) => {
    if (assigneeId) await requireUser(tx.db, 'assigneeId', assigneeId);
    const id = newId();
    await tx.db
      .insertInto('pipelines')
      .values({
        id,
        name,
        slug: await freeSlug(tx.db, name),
        template,
        platform: labelOf('platform', wanted.platform),
        currentStage: 'intake',
        stageOrder: 0,
        status: 'active',
        priority,
        priorityRank: Priority.options.indexOf(priority),
        createdBy: actor.id,
        assigneeId,
        isTrusted: flag(isTrustedWithServer(actor)),
        visit: 0,
        hasWork: 0,
        startedAt: tx.now,
        createdAt: tx.now,
        updatedAt: tx.now,
        config: '{}',
        metadata: '{}',
      })
      .execute();
    await emitPipelineEvent(
      tx,
      'pipeline.created',
      id,
      {},
      { metadata: { pipelineName: name, template } },
    );
    const stored = await storableConfig(tx, id, config);
    await tx.db.updateTable('pipelines').set({ config: stored }).where('id', '=', id).execute();
    const used = stagesOf({ template, config });
    const stages = STAGES.map((stageName, stageOrder) => {
      const status = used.includes(stageName) ? ('pending' as const) : ('skipped' as const);
      return { id: newId(), pipelineId: id, stageName, stageOrder, status, createdAt: tx.now };
    });
    await tx.db.insertInto('stages').values(stages).execute();
    await enterStage(tx, id, 'intake');
    return readPipeline(tx.db, id);
  });
}

export async function listPipelines(
  { db }: Store,
  actor: Actor,
  query: PipelineQuery,
): Promise<Page<Pipeline>> {
  requireScope(actor, 'pipelines:read');
  const { status, stage: currentStage, priority, search } = query;
  const assigneeId = query.assigneeId === 'me' ? actor.id : query.assigneeId;
  let rows = db
    .selectFrom('pipelines')
    .selectAll()
    .where((where) => where.and({ status, currentStage, priority, assigneeId }));
  if (!status) rows = rows.where('status', '!=', 'archived');
  for (const word of search?.split(/\s+/).filter(Boolean) ?? []) {
    rows = rows.where(({ or }) =>
      or(['name', 'slug', 'platform'].map((column) => contains(column, word))),
    );
  }
  const columns = { priority: 'priorityRank', currentStage: 'stageOrder' };
  const { items, pagination } = await readPage(sortedBy(rows, query.sort, columns), query);
  return { items: await Promise.all(items.map((row) => toPipeline(db, toRow(row)))), pagination };
}

/** People and models know a pipeline by its slug too. */
export async function pipelineIdOf({ db }: Store, idOrSlug: string): Promise<string> {
  return (await findPipeline(db, { slug: idOrSlug }))?.id ?? idOrSlug;
}

export async function getPipeline(
  { db }: Store,
  actor: Actor,
  id: string,
): Promise<PipelineDetail> {
  requireScope(actor, 'pipelines:read');
  const row = await readPipelineRow(db, id);
  const tasks = await db
    .selectFrom('tasks')
    .selectAll()
    .where('pipelineId', '=', id)
    .orderBy('id', 'desc')
    .limit(actor.scopes.includes('tasks:read') ? MAX_TASKS_SHOWN : 0)
    .execute();
  const chats = await db
    .selectFrom('pipelineChats')
    .innerJoin('chats', 'chats.id', 'chatId')
    .select(['chats.id', 'title'])
    .where('pipelineId', '=', id)
    .where(visibleTo(actor, 'chats.ownerId'))
    .orderBy('chats.id', 'desc')
    .execute();
  return {
    ...(await toPipeline(db, row)),
    stages: await readStages(db, row),
    tasks: tasks.map(toTask),
    chats: chats.map((chat) => ({ id: chat.id, title: chat.title ?? '' })),
  };
}

export async function listStages(
  { db }: Store,
  actor: Actor,
  id: string,
): Promise<PipelineStageRecord[]> {
  requireScope(actor, 'pipelines:read');
  return readStages(db, await readPipelineRow(db, id));
}
