import type { Selectable, Updateable } from 'kysely';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { AgentType, WorkerAgent } from '../../../contracts/worker-agent.ts';
import { newId } from '../../store/ids.ts';
import { flag } from '../../store/schema.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { isWorkerAlive } from '../../store/worker.ts';
import { SYSTEM } from '../../identity/access.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

const OWN_AGENTS: Record<AgentType, { name: string; capabilities: string[] }> = {
  ai_builder: { name: 'Builder', capabilities: ['intake', 'scaffolding', 'building'] },
  test_runner: { name: 'Tester', capabilities: ['testing'] },
  deployer: { name: 'Deployer', capabilities: ['staging', 'production', 'published'] },
  monitor: { name: 'Monitor', capabilities: ['health', 'descriptions'] },
};

export type AgentRow = Selectable<Database['agents']>;

export async function insertAgent(
  tx: Transaction,
  agent: Pick<AgentRow, 'id' | 'name' | 'type' | 'isOwn'>,
): Promise<AgentRow> {
  const times = {
    onlineSince: tx.now,
    lastHeartbeat: tx.now,
    createdAt: tx.now,
    updatedAt: tx.now,
  };
  return tx.db
    .insertInto('agents')
    .values({ ...agent, ...times, status: 'offline', metrics: '{}' })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function changeAgent(
  tx: Transaction,
  before: AgentRow,
  change: Updateable<Database['agents']>,
): Promise<AgentRow> {
  const onlineSince = before.status === 'offline' ? tx.now : before.onlineSince;
  const row = await tx.db
    .updateTable('agents')
    .set({ onlineSince, ...change, updatedAt: tx.now })
    .where('id', '=', before.id)
    .returningAll()
    .executeTakeFirstOrThrow();
  if (row.status === before.status) return row;
  const { id: agentId, name: agentName, currentTaskId } = row;
  const data = {
    agentId,
    agentName,
    fromStatus: before.status,
    toStatus: row.status,
    currentTaskId,
  };
  // Our own go to work and rest at every stage, which the trail has already.
  const audit = row.isOwn && row.status !== 'error' ? false : undefined;
  await tx.emit({
    type: 'agent.status_changed',
    entityType: 'agent',
    entityId: agentId,
    data,
    audit,
  });
  return row;
}

export async function ownAgent(tx: Transaction, type: AgentType): Promise<AgentRow> {
  const known = await tx.db
    .selectFrom('agents')
    .selectAll()
    .where((where) => where.and({ type, isOwn: 1 }))
    .executeTakeFirst();
  return known ?? insertAgent(tx, { id: newId(), name: OWN_AGENTS[type].name, type, isOwn: 1 });
}

/** It has no scope, so it can decide nothing. */
export async function ownActor(store: Store, type: AgentType): Promise<Actor> {
  const { id, name } = await store.write(SYSTEM, (tx) => ownAgent(tx, type));
  return { ...SYSTEM, type: 'agent', id, name };
}

/** What a dead worker left them doing is over. One that is still at work says so when it ends. */
export async function wakeOwnAgents(tx: Transaction): Promise<void> {
  for (const type of Object.keys(OWN_AGENTS) as AgentType[]) {
    const awake = {
      status: 'idle',
      currentPipelineId: null,
      onlineSince: tx.now,
      lastHeartbeat: tx.now,
    } as const;
    await changeAgent(tx, await ownAgent(tx, type), awake);
  }
}

export async function recordRun(
  tx: Transaction,
  agentId: string,
  milliseconds: number,
  failed: boolean,
): Promise<void> {
  const run = {
    agentId,
    finishedAt: tx.now,
    milliseconds: Math.round(milliseconds),
    failed: flag(failed),
  };
  await tx.db.insertInto('agentRuns').values(run).execute();
}

async function runsOf(
  db: Db,
  agentId: string,
  since: string,
): Promise<{ count: number; failed: number; averageMs: number | null }> {
  const { count, failed, averageMs } = await db
    .selectFrom('agentRuns')
    .select(({ fn }) => [
      fn.countAll<number>().as('count'),
      fn.sum<number | null>('failed').as('failed'),
      fn.avg<number | null>('milliseconds').as('averageMs'),
    ])
    .where('agentId', '=', agentId)
    .where('finishedAt', '>=', since)
    .executeTakeFirstOrThrow();
  return { count, failed: failed ?? 0, averageMs };
}

/** Our own agents are as alive as the worker that they are part of, which is looked at now. */
export async function toWorkerAgent(db: Db, row: AgentRow): Promise<WorkerAgent> {
  const { id, name, type, currentTaskId, currentPipelineId, createdAt, updatedAt } = row;
  const now = new Date();
  const isSeenNow = row.isOwn === 1 && (await isWorkerAlive(db));
  const status = row.isOwn && !isSeenNow ? 'offline' : row.status;
  const today = await runsOf(db, id, new Date(now.getTime() - DAY_MS).toISOString());
  const ever = await runsOf(db, id, '');
  return {
    id,
    name,
    type,
    status,
    currentTaskId,
    currentPipelineId,
    health: {
      uptimeSeconds:
        status === 'offline' ? 0 : Math.round((now.getTime() - Date.parse(row.onlineSince)) / 1000),
      tasksCompleted24h: today.count - today.failed,
      errorRate: today.failed / (today.count || 1),
      lastHeartbeat: isSeenNow ? now.toISOString() : row.lastHeartbeat,
    },
    capabilities: row.isOwn ? OWN_AGENTS[type].capabilities : [],
    config: { metrics: JSON.parse(row.metrics) as JsonObject },
    tasksCompletedTotal: ever.count - ever.failed,
    avgTaskDurationSeconds: ever.averageMs === null ? null : Math.round(ever.averageMs) / 1000,
    createdAt,
    updatedAt,
  };
}
