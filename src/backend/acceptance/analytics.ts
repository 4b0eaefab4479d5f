// What the runs say, taken together.
import { join } from 'node:path';
import type { RunStatus } from '../../contracts/acceptance.ts';
import { dashboardOf, summaryOf } from './dashboard.ts';
import { asJson, writeRecords } from './evidence.ts';
import type { Run } from './run-records.ts';
import { makeFolder } from './runs.ts';
import { adviceFrom } from './tiers.ts';
import type { RoutingAdvice } from './tiers.ts';

export interface Tally {
  runs: number;
  accepted: number;
  failed: number;
  /** Of those accepted or failed. */
  acceptance_rate: number | null;
}

const GROUPINGS = {
  validation_profile: (run) => run.profile.name,
  model_tier: (run) => run.selection?.selected_tier,
  model: (run) => run.execution?.model,
  execution_host: (run) => run.host,
  response_source: (run) => run.execution?.source,
  recipe: (run) => run.recipe,
} satisfies Record<string, (run: Run) => string | undefined>;

/** As `run_metrics.json` holds them. */
export interface Metrics extends Tally {
  generated_at: string;
  accepted_at_first_try: number;
  /** Of the runs whose cost is known. */
  cost_usd: number | null;
  outcomes: Record<RunStatus, number>;
  /** In how many runs each came up, also where a revision put it right. */
  failure_reasons: Record<string, number>;
  by: Record<string, Record<string, Tally>>;
  routing_feedback_candidates: (RoutingAdvice & { task_type: string; tier: string })[];
}

function tallyOf(runs: Run[]): Tally {
  const { settled_runs, acceptance_rate } = adviceFrom(runs);
  const accepted = runs.filter(({ status }) => status === 'accepted').length;
  return { runs: runs.length, accepted, failed: settled_runs - accepted, acceptance_rate };
}

/** The largest group first. */
function grouped<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  return [...Map.groupBy(items, keyOf)].sort(([, one], [, other]) => other.length - one.length);
}

export function metricsOf(runs: Run[]): Metrics {
  const count = (status: RunStatus): number => runs.filter((run) => run.status === status).length;
  const causes = runs.flatMap(({ decisions }) => [
    ...new Set(decisions.flatMap((it) => it.causes)),
  ]);
  const costs = runs.flatMap(({ execution }) => execution?.costUsd ?? []);
  const by = Object.entries(GROUPINGS).map(([name, keyOf]) => {
    const groups = grouped(runs, (run) => keyOf(run) ?? 'none');
    return [name, Object.fromEntries(groups.map(([key, group]) => [key, tallyOf(group)]))];
  });
  const routed = grouped(
    runs.filter(({ selection }) => selection),
    ({ taskType, selection }) => JSON.stringify([taskType, selection?.selected_tier]),
  );
  return {
    generated_at: new Date().toISOString(),
    ...tallyOf(runs),
    accepted_at_first_try: runs.filter(
      ({ status, decisions }) =>
        status === 'accepted' && decisions.every((decision) => decision.causes.length === 0),
    ).length,
    cost_usd: costs.length > 0 ? costs.reduce((sum, cost) => sum + cost) : null,
    outcomes: {
      accepted: count('accepted'),
      review_required: count('review_required'),
      revision_required: count('revision_required'),
      failed: count('failed'),
      open: count('open'),
    },
    failure_reasons: Object.fromEntries(
      grouped(causes, String).map(([cause, group]) => [cause, group.length]),
    ),
    by: Object.fromEntries(by),
    routing_feedback_candidates: routed.map(([key, group]) => {
      const [task_type, tier] = JSON.parse(key) as [string, string];
      return { task_type, tier, ...adviceFrom(group) };
    }),
  };
}

export function writeReport(
  runs: Run[],
  outFolder: string,
): { metrics: Metrics; summary: string; dashboard: string } {
  const metrics = metricsOf(runs);
  const summary = summaryOf(metrics);
  const folder = makeFolder('out_dir', outFolder);
  writeRecords(folder, {
    'run_metrics.json': asJson(metrics),
    'run_summary.md': summary,
    'run_dashboard.html': dashboardOf(metrics, runs),
  });
  return { metrics, summary, dashboard: join(folder, 'run_dashboard.html') };
}
