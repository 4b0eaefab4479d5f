import { OVERLAY_ASSET } from '../../../contracts/asset.ts';
import type { AssetType } from '../../../contracts/asset.ts';
import type { PipelineStage } from '../../../contracts/stage.ts';
import {
  addBuild,
  diffManifests,
  findBuild,
  lastAnsweredBuild,
  manifestChecksum,
} from '../assets/builds.ts';
import type { BuildFacts, Manifest } from '../assets/builds.ts';
import { latestAsset, packAsset, putAsset } from '../assets/records.ts';
import { mayUseModel } from '../builders/consulting.ts';
import { improveOverlay, reworkOverlay } from '../builders/overlays.ts';
import { jobFor, keptDescription, keptOverlay } from '../generating/description.ts';
import { runGenerator } from '../generating/generate.ts';
import type { GeneratedProject } from '../generating/job.ts';
import { enterNextStage } from '../pipelines/moves.ts';
import { block } from '../pipelines/questions.ts';
import type { Rework } from '../pipelines/records.ts';
import { plural } from '../../base/plural.ts';
import { BUILDS, lessonsInForce } from '../../learning/lessons/records.ts';
import { starterQuestions } from '../publishing/starters.ts';
import type { StageRun } from './stage-run.ts';

/** What no overlay changes. */
const SCAFFOLD = /^(src\/runtime\/|tsconfig\.json$|rolldown\.config|hooks\.mjs$|\.\w+ignore$)/;
/** Small transactions let other processes write in between. */
const FILES_AT_ONCE = 25;

function typeOf(path: string): AssetType {
  if (path.startsWith('dist/')) return 'build';
  if (path.endsWith('.md')) return 'docs';
  return /^(src|test)\/|\.mjs$/.test(path) ? 'code' : 'config';
}

async function storeFiles(
  run: StageRun,
  stageName: PipelineStage,
  files: GeneratedProject['files'],
): Promise<Manifest> {
  const manifest: Manifest = {};
  for (let at = 0; at < files.length; at += FILES_AT_ONCE) {
    const assets = files.slice(at, at + FILES_AT_ONCE).map(([path, content]) => {
      return {
        name: path,
        path,
        stageName,
        type: typeOf(path),
        ...packAsset(Buffer.from(content)),
      };
    });
    await run.write(async (tx) => {
      for (const asset of assets)
        manifest[asset.path] = (await putAsset(tx, run.row.id, asset)).checksumSha256;
    });
    await new Promise(setImmediate);
  }
  return manifest;
}

export async function scaffolding(run: StageRun): Promise<void> {
  const { factory, row, signal } = run;
  const description = await keptDescription(factory.store.db, row.id);
  const { files } = await runGenerator(factory, jobFor(row, description), signal);
  const scaffold = files.filter(([path]) => SCAFFOLD.test(path));
  await storeFiles(run, 'scaffolding', scaffold);
  run.log(`Laid out the project: ${plural(scaffold.length, 'file')} of runtime and setup.`);
  const blank = packAsset(Buffer.from(new Map(files).get(OVERLAY_ASSET) ?? ''));
  await run.write(async (tx, now) => {
    const overlay = {
      name: OVERLAY_ASSET,
      path: OVERLAY_ASSET,
      type: 'config',
      stageName: 'scaffolding',
      ...blank,
    } as const;
    if (!(await latestAsset(tx.db, row.id, OVERLAY_ASSET))) await putAsset(tx, row.id, overlay);
    await enterNextStage(tx, now);
  });
}

/** Says whether the builder has made its changes. If not, a person is asked to. */
async function rework(run: StageRun, wanted: Rework): Promise<boolean> {
  const whyNot = mayUseModel(run)
    ? await reworkOverlay(run, wanted)
    : 'No model is set up to do it.';
  if (!whyNot) return true;
  const details = `${whyNot} Change the overlay or the description, and approve this to build again.`;
  const { cause, reason: summary, requestedChanges } = wanted;
  await run.write((tx, row) =>
    block(tx, row, { cause, summary, details, requestedChanges, testResults: row.tested?.results }),
  );
  return false;
}

function factsOf({ baseUrl, analysis, outline }: GeneratedProject): BuildFacts {
  const variables = [...new Set(analysis.auth.flatMap((scheme) => scheme.variables))];
  return {
    baseUrl,
    variables,
    needsCredentials: !analysis.isAuthUndeclared && variables.length > 0,
    starterQuestions: starterQuestions(outline),
  };
}

export async function building(run: StageRun): Promise<void> {
  const { factory, row, signal } = run;
  const { db } = factory.store;
  for (const { text } of await lessonsInForce(db, BUILDS)) run.log(`A lesson applies: ${text}`);
  if (row.rework && !(await rework(run, row.rework))) return;
  if (!row.buildId && mayUseModel(run)) await improveOverlay(run);

  const description = await keptDescription(db, row.id);
  const overlay = (await latestAsset(db, row.id, OVERLAY_ASSET))?.checksumSha256;
  const job = jobFor(row, description, await keptOverlay(db, row.id, overlay));
  const project = await runGenerator(factory, job, signal);
  // The overlay is the person's, who may be changing it now, so the build only refers to it.
  const files = project.files.filter(([path]) => path !== OVERLAY_ASSET);
  const manifest = {
    ...(await storeFiles(run, 'building', files)),
    ...(overlay && { [OVERLAY_ASSET]: overlay }),
  };
  const how =
    project.tools === 'all' ? 'one tool per operation' : 'behind search, describe and call';
  run.log(
    `Built ${plural(project.outline.length, 'operation')}, ${how}, in about ${project.tokens} tokens.`,
  );

  const base = await lastAnsweredBuild(db, row.id);
  const diff = await diffManifests(db, base?.manifest ?? {}, manifest);
  const outline = packAsset(Buffer.from(JSON.stringify(project.outline, null, 1)));
  const facts = {
    ...factsOf(project),
    description: description.checksum,
    outline: outline.checksum,
  };
  const checksum = manifestChecksum(manifest);
  const isUnchanged = (await findBuild(db, row.buildId))?.checksum === checksum;
  run.log(
    isUnchanged
      ? 'It is the same as the last build.'
      : `${plural(diff.filesChanged, 'file')} changed.`,
  );
  await run.write(async (tx, now) => {
    await putAsset(tx, row.id, {
      name: 'outline.json',
      type: 'config',
      stageName: 'building',
      ...outline,
    });
    await addBuild(tx, row.id, { checksum, manifest, facts, diff, baseBuildId: base?.id ?? null });
    await enterNextStage(tx, now);
  });
}
