import type { TestReport, TestType } from '../../../contracts/evidence.ts';
import { OVERLAY_ASSET } from '../../../contracts/asset.ts';
import { AppError } from '../../base/errors.ts';
import { readDefaults } from '../../agent/settings.ts';
import type { Transaction } from '../../store/transaction.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import { copyOfBuild } from '../assets/folders.ts';
import { addAsset, packAsset } from '../assets/records.ts';
import { mayUseModel } from '../builders/consulting.ts';
import { keptDescription, keptOverlay } from '../generating/description.ts';
import { enterNextStage, enterStage } from '../pipelines/moves.ts';
import { block } from '../pipelines/questions.ts';
import { changePipeline, emitPipelineEvent } from '../pipelines/records.ts';
import type { PipelineRow, Rework, Tested } from '../pipelines/records.ts';
import { brokenRules } from '../pipelines/rules.ts';
import { failuresOf } from '../../base/plural.ts';
import type { Bench } from '../qa/bench.ts';
import { liveAccess } from '../servers/variables.ts';
import { isAudit } from '../templates.ts';
import type { StageRun } from './stage-run.ts';

const MAX_BUILDER_ROUNDS = 2;
const MAX_FAILURES_TOLD = 20;

export async function currentBuild({ factory, row }: StageRun): Promise<Build> {
  const build = await findBuild(factory.store.db, row.buildId);
  if (build) return build;
  throw new AppError('CONFLICT', 'It has no build, since building was skipped. Rebuild it.');
}

function benchFor(run: StageRun, type: TestType): Bench {
  const { config, children, providers } = run.factory;
  const openModel = () => {
    const { provider, model } = readDefaults(config);
    return providers.openModel({ provider: provider ?? '', model: model ?? '' });
  };
  return {
    config,
    children,
    type,
    signal: run.signal,
    log: run.log,
    openModel: mayUseModel(run) ? openModel : undefined,
  };
}

async function examine(run: StageRun, type: TestType): Promise<TestReport> {
  const { factory, row } = run;
  const { db } = factory.store;
  const { auditServer, testBuild } = await import('../qa/qa.ts');
  if (isAudit(row))
    return auditServer(benchFor(run, type), row.config, await liveAccess(factory, row));
  const build = await currentBuild(run);
  await using copy = await copyOfBuild(factory.config, db, build);
  return await testBuild(benchFor(run, type), {
    folder: copy.path,
    description: await keptDescription(db, row.id, build.facts.description),
    allowLocalRefs: row.isTrusted === 1,
    overlay: await keptOverlay(db, row.id, build.manifest[OVERLAY_ASSET]),
    listsEveryTool: row.config.tools === 'all',
    live: await liveAccess(factory, row, build),
  });
}

async function record(
  tx: Transaction,
  row: PipelineRow,
  report: TestReport,
  type: TestType,
): Promise<PipelineRow> {
  const content = packAsset(Buffer.from(JSON.stringify(report, null, 2)));
  const name = type === 'all' ? 'test-report.json' : `test-report-${type}.json`;
  const { id: reportAssetId } = await addAsset(tx, row.id, {
    name,
    type: 'test_report',
    stageName: 'testing',
    ...content,
  });
  const { failureDetails: _details, ...counts } = report.results;
  await emitPipelineEvent(tx, 'pipeline.tested', row.id, {
    testType: type,
    ...counts,
    grade: report.grade,
    reportAssetId,
  });
  // A part of the tests says nothing of the rest.
  if (type !== 'all') return row;
  const tested: Tested = { results: report.results, grade: report.grade, reportAssetId };
  return changePipeline(tx, row.id, { tested: JSON.stringify(tested) });
}

async function act(tx: Transaction, row: PipelineRow, hasBuilder: boolean): Promise<void> {
  const testResults = row.tested?.results;
  const { failed = 0, total = 0, failureDetails = [] } = testResults ?? {};
  if (failed === 0 || isAudit(row)) {
    const reasons = await brokenRules(tx.db, row, 'review');
    if (reasons.length > 0)
      return void (await block(tx, row, {
        cause: 'tests_failed',
        summary: reasons.join(' '),
        testResults,
      }));
    await changePipeline(tx, row.id, { rework: null });
    return enterNextStage(tx, row);
  }
  const summary = failuresOf({ failed, total });
  const attempts = (row.rework?.attempts ?? 0) + 1;
  if (!hasBuilder || attempts > MAX_BUILDER_ROUNDS)
    return void (await block(tx, row, { cause: 'tests_failed', summary, testResults }));
  const requestedChanges = failureDetails
    .slice(0, MAX_FAILURES_TOLD)
    .map(({ testName, error }) => `${testName}: ${error}`);
  const rework: Rework = { cause: 'tests_failed', reason: summary, requestedChanges, attempts };
  await changePipeline(tx, row.id, { rework: JSON.stringify(rework) });
  await enterStage(tx, row.id, 'building', { notes: summary });
}

export async function testing(run: StageRun): Promise<void> {
  const report = await examine(run, 'all');
  await run.write(async (tx, row) =>
    act(tx, await record(tx, row, report, 'all'), mayUseModel(run)),
  );
}

/** A review that is open is asked again with the new results, or not at all if they fail. */
export async function retesting(run: StageRun, type: TestType): Promise<void> {
  const report = await examine(run, type);
  await run.write(async (tx, before) => {
    const row = await record(tx, before, report, type);
    const isSameVerdict = JSON.stringify(before.tested?.results) === JSON.stringify(report.results);
    if (type !== 'all' || isSameVerdict || row.currentStage !== 'review' || row.status !== 'active')
      return;
    const stage = report.results.failed > 0 && !isAudit(row) ? 'testing' : 'review';
    await enterStage(tx, row.id, stage, {
      withdrawing: 'Its tests were run again, with other results.',
    });
  });
}
