import type { Actor } from '../../../contracts/identity.ts';
import type {
  DeploymentInfo,
  Publication,
  ServerDetail,
  ServerStatus,
  ToolMetrics,
} from '../../../contracts/server.ts';
import type { DeployTarget } from '../../../contracts/stage.ts';
import { AppError } from '../../base/errors.ts';
import { requireScope } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { findBuild } from '../assets/builds.ts';
import { findPipeline, toRow } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { serverUrl } from './address.ts';
import { liveDeployment, toDeployment } from './deployments.ts';
import { variableRows } from './variables.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
const MAX_HISTORY = 50;
/** Shares of the last day's calls that failed. A few calls say too little to go by. */
const DEGRADED_AT = 0.1;
const FAILING_AT = 0.5;
const ENOUGH_CALLS = 5;

export async function serverNamed(db: Db, name: string): Promise<PipelineRow> {
  const row = await findPipeline(db, { slug: name });
  if (row) return row;
  throw new AppError('NOT_FOUND', `There is no server named ${name}.`);
}

async function stateOf(
  db: Db,
  pipelineId: string,
  target: DeployTarget,
): Promise<{ failure: string | null; log: string }> {
  const state = await db
    .selectFrom('serverStates')
    .select(['failure', 'log'])
    .where((where) => where.and({ pipelineId, target }))
    .executeTakeFirst();
  return state ?? { failure: null, log: '' };
}

async function infoOf(
  store: Store,
  row: PipelineRow,
  target: DeployTarget,
): Promise<DeploymentInfo | null> {
  const live = await liveDeployment(store.db, row.id, target);
  if (!live) return null;
  const { failure } = await stateOf(store.db, row.id, target);
  const status = row.status === 'archived' ? 'stopped' : failure ? 'failed' : 'running';
  return {
    version: live.version,
    deployedAt: live.deployedAt ?? live.createdAt,
    url: await serverUrl(store, row.slug, target),
    status,
  };
}

async function toolMetricsOf(db: Db, pipelineId: string): Promise<ToolMetrics[]> {
  const rows = await db
    .selectFrom('toolMetrics')
    .select(({ fn }) => [
      'target',
      'tool',
      fn.sum<number>('calls').as('calls'),
      fn.sum<number>('errors').as('errors'),
      fn.sum<number>('totalMs').as('totalMs'),
      fn.max('maxMs').as('maxLatencyMs'),
      fn.max('lastCalledAt').as('lastCalledAt'),
    ])
    .where('pipelineId', '=', pipelineId)
    .where('hour', '>', new Date(Date.now() - DAY_MS).toISOString())
    .groupBy(['target', 'tool'])
    .orderBy('calls', 'desc')
    .execute();
  return rows.map(({ totalMs, ...row }) => ({
    ...row,
    avgLatencyMs: Math.round(totalMs / row.calls),
  }));
}

function totalsOf(tools: ToolMetrics[]): ServerStatus['metrics'] {
  const sum = (of: (tool: ToolMetrics) => number): number =>
    tools.reduce((total, tool) => total + of(tool), 0);
  const calls = sum((tool) => tool.calls);
  return {
    calls,
    errors: sum((tool) => tool.errors),
    avgLatencyMs: Math.round(sum((tool) => tool.avgLatencyMs * tool.calls) / (calls || 1)),
  };
}

function healthOf(
  info: DeploymentInfo | null,
  { calls, errors }: ServerStatus['metrics'],
): ServerStatus['health'] {
  if (!info || info.status === 'stopped') return 'unknown';
  const share = calls >= ENOUGH_CALLS ? errors / calls : 0;
  if (info.status === 'failed' || share >= FAILING_AT) return 'failing';
  return share >= DEGRADED_AT ? 'degraded' : 'healthy';
}

async function statusOf(
  store: Store,
  row: PipelineRow,
  tools: ToolMetrics[],
): Promise<ServerStatus> {
  const [staging, production] = [
    await infoOf(store, row, 'staging'),
    await infoOf(store, row, 'production'),
  ];
  const served = tools.filter(({ target }) => target === (production ? 'production' : 'staging'));
  return {
    name: row.slug,
    title: row.name,
    pipelineId: row.id,
    stage: row.currentStage,
    health: healthOf(production ?? staging, totalsOf(served)),
    deployments: { staging, production },
    lastTestRun: row.tested?.results ?? null,
    metrics: totalsOf(tools),
  };
}

/** The last build that served there and is older than the live one, so that rollbacks keep going back. */
export async function rollbackVersion(
  db: Db,
  pipelineId: string,
  target: DeployTarget,
): Promise<string | null> {
  const live = await liveDeployment(db, pipelineId, target);
  const earlier = await db
    .selectFrom('deployments')
    .select('version')
    .where((where) => where.and({ pipelineId, target, status: 'replaced' }))
    .orderBy('deployedAt', 'desc')
    .execute();
  return earlier.find(({ version }) => Number(version) < Number(live?.version))?.version ?? null;
}

export async function listServers(store: Store, actor: Actor): Promise<ServerStatus[]> {
  requireScope(actor, 'pipelines:read');
  const stored = await store.db
    .selectFrom('pipelines')
    .selectAll()
    .where('buildId', 'is not', null)
    .where('status', '!=', 'archived')
    .orderBy('slug')
    .execute();
  const rows = stored.map(toRow).filter(({ config }) => !config.manual);
  return Promise.all(
    rows.map(async (row) => statusOf(store, row, await toolMetricsOf(store.db, row.id))),
  );
}

export async function getServerStatus(
  store: Store,
  actor: Actor,
  name: string,
): Promise<ServerStatus> {
  requireScope(actor, 'pipelines:read');
  const row = await serverNamed(store.db, name);
  return statusOf(store, row, await toolMetricsOf(store.db, row.id));
}

export async function getServer(store: Store, actor: Actor, name: string): Promise<ServerDetail> {
  requireScope(actor, 'pipelines:read');
  const { db } = store;
  const row = await serverNamed(db, name);
  const tools = await toolMetricsOf(db, row.id);
  const history = await db
    .selectFrom('deployments')
    .selectAll()
    .where('pipelineId', '=', row.id)
    .orderBy('id', 'desc')
    .limit(MAX_HISTORY)
    .execute();
  const set = (await variableRows(db, row.id)).map((variable) => variable.name);
  const wanted = (await findBuild(db, row.buildId))?.facts.variables ?? [];
  return {
    ...(await statusOf(store, row, tools)),
    history: history.map(toDeployment),
    rollbackVersions: {
      staging: await rollbackVersion(db, row.id, 'staging'),
      production: await rollbackVersion(db, row.id, 'production'),
    },
    tools,
    variables: Array.from(new Set([...wanted, ...set]), (each) => ({
      name: each,
      isSet: set.includes(each),
    })),
    publication: JSON.parse(row.publication ?? 'null') as Publication | null,
  };
}

export async function getServerLog(
  { db }: Store,
  actor: Actor,
  name: string,
  target: DeployTarget,
): Promise<{ text: string }> {
  requireScope(actor, 'pipelines:read');
  return { text: (await stateOf(db, (await serverNamed(db, name)).id, target)).log };
}
