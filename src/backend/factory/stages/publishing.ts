import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Publication } from '../../../contracts/server.ts';
import { copyOfBuild } from '../assets/folders.ts';
import { latestAsset, packAsset, putAsset } from '../assets/records.ts';
import { runConfigured } from '../commands.ts';
import { complete } from '../pipelines/moves.ts';
import { changePipeline, emitPipelineEvent } from '../pipelines/records.ts';
import { installLink, snippetsFor } from '../publishing/instructions.ts';
import { packTarball, tarballPath } from '../publishing/tarball.ts';
import { scheduleCheck } from '../servers/drift.ts';
import { serverUrl } from '../servers/address.ts';
import { liveDeployment } from '../servers/deployments.ts';
import { readVariables } from '../servers/variables.ts';
import type { StageRun } from './stage-run.ts';
import { currentBuild } from './testing.ts';

export async function publishing(run: StageRun): Promise<void> {
  const { factory, row } = run;
  const { store, config } = factory;
  const build = await currentBuild(run);
  const version = String(build.version);
  const tarball = await packTarball(store.db, build);
  const path = tarballPath(config, row.slug, version);
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, tarball, { flush: true });
  run.log(`Packed ${path}`);

  if (row.config.publishCommand) {
    await using copy = await copyOfBuild(config, store.db, build);
    const ours = {
      GOOSEFACTORY_SERVER: row.slug,
      GOOSEFACTORY_VERSION: version,
      GOOSEFACTORY_TARBALL: path,
    };
    const variables = { ...(await readVariables(factory, row.id)), ...ours };
    await runConfigured(factory.children, row.config.publishCommand, {
      cwd: copy.path,
      variables,
      signal: run.signal,
      log: run.log,
    });
  }

  const isDeployed = await liveDeployment(store.db, row.id, 'production');
  const url = isDeployed && (await serverUrl(store, row.slug, 'production'));
  const { variables = [], needsCredentials, starterQuestions = [] } = build.facts;
  const server = {
    name: row.slug,
    title: row.name,
    tarball: path,
    url,
    variables: needsCredentials ? variables : [],
  };
  const packed = packAsset(tarball);
  await run.write(async (tx, now) => {
    const idOf = async (name: string): Promise<string> =>
      (await latestAsset(tx.db, row.id, name))?.id ?? '';
    const asset = await putAsset(tx, row.id, {
      name: `${row.slug}.tgz`,
      type: 'build',
      stageName: 'published',
      ...packed,
    });
    const publication: Publication = {
      version,
      tarballAssetId: asset.id,
      serverJsonAssetId: await idOf('server.json'),
      dockerfileAssetId: await idOf('Dockerfile'),
      installLink: installLink(server),
      snippets: snippetsFor(server),
      starterQuestions,
      publishedAt: tx.now,
    };
    await changePipeline(tx, row.id, { publication: JSON.stringify(publication) });
    await emitPipelineEvent(tx, 'pipeline.published', row.id, {
      version,
      checksum: build.checksum,
    });
    await scheduleCheck(tx, now);
    await complete(tx, now);
  });
}
