import type { PipelineStage } from '../../../contracts/stage.ts';
import type { Db } from '../../store/schema.ts';
import { findBuild } from '../assets/builds.ts';
import { failuresOf } from '../../base/plural.ts';
import { rulesBefore } from '../templates.ts';
import type { PipelineRow } from './records.ts';

/** Why the pipeline may not enter that stage. A count of approvers is the gate's to hold. */
export async function brokenRules(
  db: Db,
  row: PipelineRow,
  stage: PipelineStage,
): Promise<string[]> {
  const results = row.tested?.results;
  const build = await findBuild(db, row.buildId);
  return rulesBefore(row, stage).flatMap(({ type, config }) => {
    if (type === 'tests_passing' && !results) return 'The build has not been tested.';
    if (type === 'tests_passing' && results?.failed) return failuresOf(results);
    if (type === 'required_asset' && !build?.manifest[config.name])
      return `The build has no ${config.name}.`;
    const coverage = results?.coveragePercent ?? 0;
    if (type === 'test_coverage' && coverage < config.minPercent) {
      return `${coverage}% of operations are exercised, and ${config.minPercent}% must be.`;
    }
    return [];
  });
}
