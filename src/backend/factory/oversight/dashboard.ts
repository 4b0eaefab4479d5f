import type { DashboardSummary } from '../../../contracts/dashboard.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { taskStats } from '../../decisions/listing.ts';
import { requireScope } from '../../identity/access.ts';
import { visibleTo } from '../../identity/visibility.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { listAgents } from './agents.ts';
import { readAudit } from './audit.ts';

const RECENT_ENTRIES = 20;

async function countPipelines(db: Db): Promise<DashboardSummary['pipelines']> {
  const counts = { active: 0, paused: 0, completed: 0, failed: 0 };
  const groups = await db
    .selectFrom('pipelines')
    .select(({ fn }) => ['status', fn.countAll<number>().as('count')])
    .groupBy('status')
    .execute();
  for (const { status, count } of groups) if (status !== 'archived') counts[status] = count;
  return counts;
}

async function countDeadlines(db: Db, actor: Actor): Promise<DashboardSummary['slaStatus']> {
  const counts = { onTrack: 0, warning: 0, breached: 0 };
  const groups = await db
    .selectFrom('tasks')
    .select(({ fn }) => ['slaBreached', 'slaWarningsSent', fn.countAll<number>().as('count')])
    .where('open', '=', 1)
    .where(visibleTo(actor))
    .groupBy(['slaBreached', 'slaWarningsSent'])
    .execute();
  for (const { slaBreached, slaWarningsSent, count } of groups) {
    counts[slaBreached ? 'breached' : slaWarningsSent ? 'warning' : 'onTrack'] += count;
  }
  return counts;
}

export async function getDashboard(store: Store, actor: Actor): Promise<DashboardSummary> {
  requireScope(actor, 'pipelines:read');
  const agents = { total: 0, active: 0, idle: 0, error: 0, offline: 0 };
  for (const { status } of await listAgents(store, actor)) {
    agents.total += 1;
    agents[status] += 1;
  }
  const recent =
    actor.scopes.includes('audit:read') &&
    (await readAudit(store.db, actor, { page: 1, limit: RECENT_ENTRIES }));
  return {
    pipelines: await countPipelines(store.db),
    tasks: await taskStats(store, actor),
    agents,
    recentActivity: recent ? recent.items : [],
    slaStatus: await countDeadlines(store.db, actor),
  };
}
