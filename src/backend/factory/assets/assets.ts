import { MAX_ASSET_BYTES } from '../../../contracts/asset.ts';
import type { Asset, AssetDiffQuery, AssetQuery, AssetUpload } from '../../../contracts/asset.ts';
import { JsonObject } from '../../../contracts/common.ts';
import type { Page } from '../../../contracts/common.ts';
import type { DiffSummary, TestReport } from '../../../contracts/evidence.ts';
import type { Actor } from '../../../contracts/identity.ts';
import { isGate } from '../../../contracts/stage.ts';
import { AppError, invalid, notFound } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { requireScope } from '../../identity/access.ts';
import { readPage, sortedBy } from '../../store/queries.ts';
import type { Db } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import { enterStage } from '../pipelines/moves.ts';
import { readPipelineRow, requireUnarchived } from '../pipelines/records.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import {
  addBuild,
  diffManifests,
  findBuild,
  lastAnsweredBuild,
  manifestChecksum,
} from './builds.ts';
import { diffFile, summarise } from './diff.ts';
import {
  addAsset,
  DESCRIPTION_ASSET,
  latestAsset,
  packAsset,
  readBlob,
  toAsset,
} from './records.ts';
import type { AssetRow } from './records.ts';

const MAX_NAME = 255;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+/;

async function readAsset(db: Db, actor: Actor, id: string): Promise<AssetRow> {
  requireScope(actor, 'assets:read');
  const row = await db.selectFrom('assets').selectAll().where('id', '=', id).executeTakeFirst();
  if (row) return row;
  throw notFound('asset', id);
}

export async function getAsset({ db }: Store, actor: Actor, id: string): Promise<Asset> {
  return toAsset(await readAsset(db, actor, id));
}

export async function downloadAsset(
  { db }: Store,
  actor: Actor,
  id: string,
): Promise<{ name: string; mediaType: string; content: Buffer }> {
  const { name, contentType, checksumSha256 } = await readAsset(db, actor, id);
  return {
    name: name.replace(/.*\//s, ''),
    mediaType: contentType,
    content: await readBlob(db, checksumSha256),
  };
}

export async function listAssets(
  { db }: Store,
  actor: Actor,
  pipelineId: string,
  query: AssetQuery,
): Promise<Page<Asset>> {
  requireScope(actor, 'assets:read');
  await readPipelineRow(db, pipelineId);
  const { type, stage: stageName, name } = query;
  const isLatest = query.latest ? 1 : undefined;
  const rows = db
    .selectFrom('assets')
    .selectAll()
    .where((where) => where.and({ pipelineId, type, stageName, name, isLatest }));
  const { items, pagination } = await readPage(sortedBy(rows, query.sort), query);
  return { items: items.map(toAsset), pagination };
}

export async function diffAsset(
  { db }: Store,
  actor: Actor,
  id: string,
  query: AssetDiffQuery,
): Promise<DiffSummary> {
  const { pipelineId, name } = await readAsset(db, actor, id);
  const checksumAt = async (version: number): Promise<string> => {
    const row = await db
      .selectFrom('assets')
      .select('checksumSha256')
      .where((where) => where.and({ pipelineId, name, version }))
      .executeTakeFirst();
    if (row) return row.checksumSha256;
    throw new AppError('NOT_FOUND', `${name} has no version ${version}.`);
  };
  const from = query.fromVersion === 0 ? undefined : await checksumAt(query.fromVersion);
  const to = query.toVersion
    ? await checksumAt(query.toVersion)
    : (await latestAsset(db, pipelineId, name))?.checksumSha256;
  return summarise(from === to ? [] : [await diffFile(db, name, from, to)]);
}

export async function diffBuild(
  { db }: Store,
  actor: Actor,
  pipelineId: string,
  path?: string,
): Promise<DiffSummary> {
  requireScope(actor, 'assets:read');
  const build = await findBuild(db, (await readPipelineRow(db, pipelineId)).buildId);
  if (!build) return summarise([]);
  const before =
    (await findBuild(db, build.baseBuildId))?.manifest ??
    (Object.create(null) as Record<string, string>);
  if (path === undefined) return build.diff ?? diffManifests(db, before, build.manifest);
  const [from, to] = [before[path], build.manifest[path]];
  return summarise(from === to ? [] : [await diffFile(db, path, from, to)]);
}

export async function getTestReport(
  { db }: Store,
  actor: Actor,
  pipelineId: string,
): Promise<TestReport | null> {
  requireScope(actor, 'assets:read');
  const { tested } = await readPipelineRow(db, pipelineId);
  if (!tested) return null;
  const { checksumSha256 } = await readAsset(db, actor, tested.reportAssetId);
  return JSON.parse(String(await readBlob(db, checksumSha256))) as TestReport;
}

/** In a manual pipeline, the latest upload of each `build` or `code` file makes up the build. */
async function takeAsBuild(
  tx: Transaction,
  row: PipelineRow,
  { name, checksumSha256 }: AssetRow,
): Promise<void> {
  const current = await findBuild(tx.db, row.buildId);
  if (current?.manifest[name] === checksumSha256) return;
  const manifest = { ...current?.manifest, [name]: checksumSha256 };
  const checksum = Object.keys(manifest).length === 1 ? checksumSha256 : manifestChecksum(manifest);
  const baseBuildId = (await lastAnsweredBuild(tx.db, row.id))?.id ?? null;
  await addBuild(tx, row.id, { checksum, manifest, facts: {}, diff: null, baseBuildId });
  if (!isGate(row.currentStage) || row.status === 'failed') return;
  await enterStage(tx, row.id, 'review', { withdrawing: 'A new build was uploaded.' });
}

function metadataIn(text = '{}'): JsonObject {
  const { data } = JsonObject.safeParse(parseJson('metadata', text));
  if (data) return data;
  throw invalid('metadata', 'metadata must be a JSON object.');
}

export async function uploadAsset(store: Store, actor: Actor, upload: AssetUpload): Promise<Asset> {
  requireScope(actor, 'assets:write');
  const { pipelineId, type } = upload;
  const file = upload.file as File;
  const name = file.name.replaceAll(/\p{Cc}/gu, '').trim();
  if (!name || name.length > MAX_NAME)
    throw invalid('file', `A file needs a name of at most ${MAX_NAME} characters.`);
  if (name === DESCRIPTION_ASSET)
    throw invalid('file', `The name ${name} is taken. Give a new description in the config.`);
  if (file.size > MAX_ASSET_BYTES) throw invalid('file', `${name} is larger than 64 MB.`);
  const contentType = MEDIA_TYPE.exec(file.type)?.[0] ?? 'application/octet-stream';
  const content = {
    ...packAsset(await file.bytes()),
    contentType,
    metadata: metadataIn(upload.metadata),
  };
  return store.write(actor, async (tx) => {
    const row = requireUnarchived(await readPipelineRow(tx.db, pipelineId));
    const asset = await addAsset(tx, pipelineId, {
      name,
      type,
      stageName: upload.stage ?? row.currentStage,
      ...content,
    });
    if (row.config.manual && (type === 'build' || type === 'code'))
      await takeAsBuild(tx, row, asset);
    return toAsset(asset);
  });
}
