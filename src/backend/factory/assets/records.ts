import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Selectable } from 'kysely';
import type { Asset } from '../../../contracts/asset.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import { newId } from '../../store/ids.ts';
import type { Database, Db } from '../../store/schema.ts';
import type { Transaction } from '../../store/transaction.ts';
import { askBucket, syncBlobLater } from './bucket.ts';

/** The copy that builds are made of. Only intake writes it, since it says where references start. */
export const DESCRIPTION_ASSET = 'api-description';

const CONTENT_TYPES: Record<string, string> = {
  '.json': 'application/json',
  '.md': 'text/markdown',
  '.yaml': 'application/yaml',
  '.yml': 'application/yaml',
  '.mjs': 'text/javascript',
  '.png': 'image/png',
  '.tgz': 'application/gzip',
};

export type AssetRow = Selectable<Database['assets']>;

/** Content that is ready to store. Packing takes time, so it is done before the transaction. */
export interface Packed {
  checksum: string;
  sizeBytes: number;
  gzipped: Uint8Array;
}

export interface NewAsset extends Packed, Pick<Asset, 'name' | 'type' | 'stageName'> {
  path?: string;
  contentType?: string;
  metadata?: JsonObject;
}

export function checksumOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

export function packAsset(content: Uint8Array): Packed {
  return {
    checksum: checksumOf(content),
    sizeBytes: content.length,
    gzipped: gzipSync(content, { level: 3 }),
  };
}

export function toAsset({ isLatest: _latest, ...row }: AssetRow): Asset {
  const metadata = JSON.parse(row.metadata) as JsonObject;
  return { ...row, metadata, storageKey: `sha256/${row.checksumSha256}` };
}

export function latestAsset(
  db: Db,
  pipelineId: string,
  name: string,
): Promise<AssetRow | undefined> {
  return db
    .selectFrom('assets')
    .selectAll()
    .where((where) => where.and({ pipelineId, name }))
    .orderBy('version', 'desc')
    .limit(1)
    .executeTakeFirst();
}

export async function readBlob(db: Db, checksum: string): Promise<Buffer> {
  const { content, bucket } = await db
    .selectFrom('blobs')
    .select(['content', 'bucket'])
    .where('checksum', '=', checksum)
    .executeTakeFirstOrThrow();
  return gunzipSync(bucket === null ? content : await askBucket(bucket, 'GET', checksum));
}

export async function readLatest(
  db: Db,
  pipelineId: string,
  name: string,
): Promise<Buffer | undefined> {
  const asset = await latestAsset(db, pipelineId, name);
  return asset && readBlob(db, asset.checksumSha256);
}

/** Stores the next version under the asset's name. */
export async function addAsset(
  tx: Transaction,
  pipelineId: string,
  asset: NewAsset,
): Promise<AssetRow> {
  const { name, type, stageName, checksum, sizeBytes, path } = asset;
  const previous = await latestAsset(tx.db, pipelineId, name);
  if (previous)
    await tx.db.updateTable('assets').set({ isLatest: 0 }).where('id', '=', previous.id).execute();
  await tx.db
    .insertInto('blobs')
    .values({ checksum, content: asset.gzipped })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const row = await tx.db
    .insertInto('assets')
    .values({
      id: newId(),
      pipelineId,
      stageName,
      type,
      name,
      path,
      sizeBytes,
      contentType: asset.contentType ?? CONTENT_TYPES[extname(name)] ?? 'text/plain',
      checksumSha256: checksum,
      version: (previous?.version ?? 0) + 1,
      isLatest: 1,
      previousVersionId: previous?.id,
      generatedBy: tx.actor.id,
      generatorType: tx.actor.type === 'user' ? 'user' : 'agent',
      metadata: JSON.stringify(asset.metadata ?? {}),
      createdAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  await tx.emit({
    type: previous ? 'asset.updated' : 'asset.created',
    entityType: 'asset',
    entityId: row.id,
    pipelineId,
    data: { asset: toAsset(row) },
    // The trail has one entry for a build, and none for each of its files.
    audit: path === undefined && { metadata: { name, version: row.version, checksum } },
  });
  return row;
}

/** The same content makes no new version, so a stage that runs again adds nothing. */
export async function putAsset(
  tx: Transaction,
  pipelineId: string,
  asset: NewAsset,
): Promise<AssetRow> {
  const latest = await latestAsset(tx.db, pipelineId, asset.name);
  return latest?.checksumSha256 === asset.checksum ? latest : addAsset(tx, pipelineId, asset);
}

export async function dropUnusedBlobs(tx: Transaction): Promise<void> {
  const { db } = tx;
  const dropped = await db
    .deleteFrom('blobs')
    .where('checksum', 'not in', db.selectFrom('assets').select('checksumSha256'))
    .returning(['checksum', 'bucket'])
    .execute();
  for (const { checksum, bucket } of dropped) if (bucket) await syncBlobLater(tx, checksum);
}
