import { packAsset, putAsset } from '../assets/records.ts';
import { describeFromPages, isDocumentation } from '../builders/describing.ts';
import { mayUseModel } from '../builders/consulting.ts';
import { fetchDescription, jobFor, keepDescription } from '../generating/description.ts';
import { Refused, runGenerator } from '../generating/generate.ts';
import type { Description, GeneratedProject } from '../generating/job.ts';
import { enterNextStage } from '../pipelines/moves.ts';
import { block } from '../pipelines/questions.ts';
import { plural } from '../../base/plural.ts';
import { isAudit } from '../templates.ts';
import type { StageRun } from './stage-run.ts';

const MAX_WARNINGS_LOGGED = 20;

async function read(
  run: StageRun,
): Promise<{ description: Description; project: GeneratedProject }> {
  const { factory, row, signal } = run;
  const description = await fetchDescription(factory, row);
  run.log(`Read ${description.name}, ${Math.ceil(description.text.length / 1024)} KB.`);
  try {
    return {
      description,
      project: await runGenerator(factory, jobFor(row, description), signal),
    };
  } catch (error) {
    if (!(error instanceof Refused) || !isDocumentation(error)) throw error;
    if (mayUseModel(run)) return describeFromPages(run, description);
    throw new Refused(
      `${error.message} With a model set up, one is written from documentation pages.`,
    );
  }
}

export async function intake(run: StageRun): Promise<void> {
  if (isAudit(run.row)) return run.write(enterNextStage);
  if (!run.row.config.spec) {
    const summary = 'Give its API description: a file, a URL or the text itself.';
    await run.write((tx, row) => block(tx, row, { cause: 'no_description', summary }));
    return;
  }
  const { description, project } = await read(run);
  const { title, analysis, warnings } = project;
  const { total, read: reads } = analysis.operations;
  run.log(
    `${title}: ${plural(total, 'operation')} (${reads} read-only) in ${plural(analysis.groups.length, 'group')}.`,
  );
  for (const { operation, message, skipped } of warnings.slice(0, MAX_WARNINGS_LOGGED)) {
    run.log(`${skipped ? 'Skipped' : 'Warning'}${operation ? ` ${operation}` : ''}: ${message}`);
  }
  const keep = keepDescription(run.row.id, description);
  const report = packAsset(Buffer.from(JSON.stringify({ title, ...analysis, warnings }, null, 2)));
  await run.write(async (tx, row) => {
    await keep(tx);
    await putAsset(tx, row.id, {
      name: 'analysis.json',
      type: 'config',
      stageName: 'intake',
      ...report,
    });
    await enterNextStage(tx, row);
  });
}
