import type { TestType } from '../../../contracts/evidence.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Pipeline } from '../../../contracts/pipeline.ts';
import { AppError } from '../../base/errors.ts';
import { requireScope } from '../../identity/access.ts';
import type { Store } from '../../store/store.ts';
import {
  emitPipelineEvent,
  readPipelineRow,
  requireUnarchived,
  toPipeline,
} from '../pipelines/records.ts';
import { isAudit } from '../templates.ts';

/** Its subject is the pipeline's id, a space, and the type of tests. */
export const RETEST_JOB = 'pipeline.retest';

export function requestTests(
  store: Store,
  actor: Actor,
  pipelineId: string,
  testType: TestType = 'all',
): Promise<Pipeline> {
  requireScope(actor, 'pipelines:write');
  return store.write(actor, async (tx) => {
    const row = requireUnarchived(await readPipelineRow(tx.db, pipelineId));
    if (row.config.manual)
      throw new AppError('CONFLICT', `${row.name} is manual, so no worker tests it.`);
    if (!row.buildId && !isAudit(row))
      throw new AppError('CONFLICT', `${row.name} has no build to test yet.`);
    const subject = `${pipelineId} ${testType}`;
    await tx.cancelJobs(subject);
    await tx.enqueue(RETEST_JOB, subject);
    await emitPipelineEvent(tx, 'pipeline.tests_requested', pipelineId, { testType });
    return toPipeline(tx.db, row);
  });
}
