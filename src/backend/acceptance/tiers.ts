// Which kind of model suits a task. It is advice: nothing here changes the model that runs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { Risk } from '../../contracts/acceptance.ts';
import { unreadable, withoutNulls } from '../config/documents.ts';
import type { Paths } from '../config/paths.ts';
import { isYamlMap, YamlFile } from '../config/yaml-file.ts';
import { parseStrictly } from './profile.ts';
import type { Run } from './run-records.ts';

export const MAX_COMPLEXITY = 25;
const MIN_RUNS = 5;
const GOOD_RATE = 0.8;
const USUAL_COMPLEXITY: Record<Risk, number> = { low: 8, medium: 14, high: 20 };

const Tier = z.object({
  description: z.string().default(''),
  max_complexity: z.number().min(0),
  max_risk: Risk,
  provider: z.string().optional(),
  model: z.string().optional(),
});
type Tier = z.infer<typeof Tier> & { name: string };

const READY_TIERS: Record<string, object> = {
  local: { description: 'A small model on this machine', max_complexity: 4, max_risk: 'low' },
  fast: { description: 'A quick, cheap hosted model', max_complexity: 10, max_risk: 'low' },
  balanced: { description: 'A general coding model', max_complexity: 18, max_risk: 'medium' },
  frontier: { description: 'The strongest model', max_complexity: 25, max_risk: 'high' },
};

/** As `model_selection.json` holds it. */
export interface TierSelection {
  selected_tier: string;
  description: string;
  provider: string | null;
  model: string | null;
  risk: Risk;
  complexity_score: number;
  /** The file that was merged into the ready tiers. */
  registry: string | null;
  routing_feedback: RoutingAdvice & { next_tier: string | null };
}

export interface RoutingAdvice {
  advice: 'needs_more_evidence' | 'supports_tier' | 'consider_escalation';
  settled_runs: number;
  acceptance_rate: number | null;
}

/** From the weakest. A tier that the file sets to `false` is taken out. */
function readTiers(path: string): Tier[] {
  const { tiers } = parseStrictly(
    z.object({ tiers: z.record(z.string(), z.unknown()).default({}) }),
    path,
    new YamlFile(path).read(),
  );
  const all = Object.keys({ ...READY_TIERS, ...tiers }).flatMap((name) => {
    const own = tiers[name] ?? {};
    if (own === false) return [];
    if (!isYamlMap(own)) throw unreadable(path, `the tier ${name} must be a map, or false`);
    const merged = { ...READY_TIERS[name], ...withoutNulls(own) };
    return { name, ...parseStrictly(Tier, `The tier ${name} of ${path}`, merged) };
  });
  return all.sort((first, second) => first.max_complexity - second.max_complexity);
}

export function adviceFrom(runs: Pick<Run, 'status'>[]): RoutingAdvice {
  const settled = runs.filter(({ status }) => status === 'accepted' || status === 'failed').length;
  const accepted = runs.filter(({ status }) => status === 'accepted').length;
  const rate = settled > 0 ? accepted / settled : null;
  const judged = (rate ?? 0) >= GOOD_RATE ? 'supports_tier' : 'consider_escalation';
  const advice = settled < MIN_RUNS ? 'needs_more_evidence' : judged;
  return { advice, settled_runs: settled, acceptance_rate: rate };
}

/** The weakest tier that covers the run. `history` informs the advice, and never the choice. */
export function selectTier(
  paths: Paths,
  { risk, taskType }: Pick<Run, 'risk' | 'taskType'>,
  history: Run[],
  complexity: number = USUAL_COMPLEXITY[risk],
): TierSelection {
  const path = join(paths.config, 'model_registry.yaml');
  const tiers = readTiers(path);
  const covers = ({ max_complexity, max_risk }: Tier): boolean =>
    complexity <= max_complexity && Risk.options.indexOf(risk) <= Risk.options.indexOf(max_risk);
  const tier = tiers.find(covers) ?? tiers.at(-1);
  if (!tier) throw unreadable(path, 'it takes out every tier');
  const alike = history.filter(
    (run) => run.taskType === taskType && run.selection?.selected_tier === tier.name,
  );
  return {
    selected_tier: tier.name,
    description: tier.description,
    provider: tier.provider ?? null,
    model: tier.model ?? null,
    risk,
    complexity_score: complexity,
    registry: existsSync(path) ? path : null,
    routing_feedback: {
      ...adviceFrom(alike),
      next_tier: tiers[tiers.indexOf(tier) + 1]?.name ?? null,
    },
  };
}
