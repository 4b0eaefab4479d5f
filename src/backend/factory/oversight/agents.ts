import type { AuditEntry } from '../../../contracts/audit.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Heartbeat, WorkerAgent } from '../../../contracts/worker-agent.ts';
import { invalid, notFound } from '../../base/errors.ts';
import { requireManaging, requireScope } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { changeAgent, insertAgent, recordRun, toWorkerAgent } from './agent-records.ts';
import type { AgentRow } from './agent-records.ts';
import { readAudit } from './audit.ts';

export const AGENT_SILENCE_JOB = 'agent.silence';

const OFFLINE_AFTER_MS = 2 * 60_000;
const MAX_METRICS_CHARS = 10_000;

function findAgent(db: Db, id: string): Promise<AgentRow | undefined> {
  return db.selectFrom('agents').selectAll().where('id', '=', id).executeTakeFirst();
}

function idFor(actor: Actor, agentId: string): string {
  return agentId === 'me' ? actor.id : agentId;
}

export async function listAgents({ db }: Store, actor: Actor): Promise<WorkerAgent[]> {
  requireScope(actor, 'pipelines:read');
  const rows = await db
    .selectFrom('agents')
    .selectAll()
    .orderBy('isOwn', 'desc')
    .orderBy('id')
    .execute();
  return Promise.all(rows.map((row) => toWorkerAgent(db, row)));
}

export async function getAgent({ db }: Store, actor: Actor, agentId: string): Promise<WorkerAgent> {
  requireScope(actor, 'pipelines:read');
  const row = await findAgent(db, idFor(actor, agentId));
  if (row) return toWorkerAgent(db, row);
  throw notFound('agent', agentId);
}

export async function listActivity(
  store: Store,
  actor: Actor,
  agentId: string,
  query: { since?: string; limit: number },
): Promise<AuditEntry[]> {
  const { id: actorId } = await getAgent(store, actor, agentId);
  if (actorId !== actor.id) requireScope(actor, 'audit:read');
  return (await readAudit(store.db, actor, { ...query, actorId, page: 1 })).items;
}

/** An outside agent's task counts as done when a heartbeat names another, or none. */
async function countFinishedTask(
  tx: Transaction,
  before: AgentRow,
  beat: Heartbeat,
): Promise<void> {
  if (!before.currentTaskId || before.currentTaskId === beat.currentTaskId) return;
  const milliseconds = Date.parse(tx.now) - Date.parse(before.taskSince ?? tx.now);
  await recordRun(tx, before.id, milliseconds, beat.status === 'error');
}

export function takeHeartbeat(
  store: Store,
  actor: Actor,
  agentId: string,
  beat: Heartbeat,
): Promise<void> {
  const id = idFor(actor, agentId);
  if (id === actor.id) requireScope(actor, 'pipelines:write');
  else requireManaging(actor);
  const metrics = JSON.stringify(beat.metrics ?? {});
  if (metrics.length > MAX_METRICS_CHARS)
    throw invalid('metrics', 'The metrics are larger than 10 KB.');
  return store.write(actor, async (tx) => {
    const known = await findAgent(tx.db, id);
    if (!known && id !== actor.id) throw notFound('agent', id);
    const before =
      known ?? (await insertAgent(tx, { id, name: actor.name, type: 'ai_builder', isOwn: 0 }));
    const { status, currentTaskId = before.currentTaskId } = beat;
    await countFinishedTask(tx, before, { ...beat, currentTaskId });
    const task = await tx.db
      .selectFrom('tasks')
      .select('pipelineId')
      .where('id', '=', currentTaskId ?? '')
      .executeTakeFirst();
    const row = await changeAgent(tx, before, {
      status,
      currentTaskId,
      taskSince: currentTaskId === before.currentTaskId ? before.taskSince : tx.now,
      currentPipelineId: task?.pipelineId ?? null,
      metrics,
      lastHeartbeat: tx.now,
    });
    const data = {
      agentId: id,
      agentName: row.name,
      status,
      health: (await toWorkerAgent(tx.db, row)).health,
    };
    await tx.emit({
      type: 'agent.heartbeat',
      entityType: 'agent',
      entityId: id,
      data,
      audit: false,
    });
    if (row.isOwn) return;
    await tx.cancelJobs(id);
    await tx.enqueue(AGENT_SILENCE_JOB, id, new Date(Date.now() + OFFLINE_AFTER_MS).toISOString());
  });
}

export async function noticeSilence(tx: Transaction, agentId: string): Promise<void> {
  const row = await findAgent(tx.db, agentId);
  if (!row || Date.parse(row.lastHeartbeat) + OFFLINE_AFTER_MS > Date.parse(tx.now)) return;
  await changeAgent(tx, row, { status: 'offline' });
}
