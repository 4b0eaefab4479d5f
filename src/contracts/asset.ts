import * as z from 'zod';
import { Id, JsonObject, PageQuery, sortBy, Timestamp } from './common.ts';
import { PipelineStage } from './stage.ts';

export const MAX_ASSET_BYTES = 64 * 1024 * 1024;
/** An upload under this name is the overlay of the pipeline's next build. */
export const OVERLAY_ASSET = 'overlay.yaml';

export const AssetType = z
  .enum(['code', 'config', 'docs', 'build', 'test_report', 'screenshot'])
  .meta({ id: 'AssetType' });
export type AssetType = z.infer<typeof AssetType>;

export const Asset = z
  .object({
    id: z.string(),
    pipelineId: z.string(),
    stageName: PipelineStage.nullable(),
    type: AssetType,
    name: z.string(),
    path: z.string().nullable().meta({ description: 'Its place in the generated project.' }),
    storageKey: z.string(),
    storageBucket: z.string().nullable(),
    sizeBytes: z.number(),
    contentType: z.string(),
    checksumSha256: z.string(),
    version: z.number(),
    previousVersionId: z.string().nullable(),
    generatedBy: z.string(),
    generatorType: z.enum(['user', 'agent', 'ci']),
    metadata: JsonObject,
    createdAt: Timestamp,
  })
  .meta({ id: 'Asset' });
export type Asset = z.infer<typeof Asset>;

export const AssetQuery = PageQuery.extend({
  type: AssetType.optional(),
  stage: PipelineStage.optional(),
  name: z.string().max(1000).optional(),
  latest: z.stringbool().optional().meta({ description: 'Only the latest version of each.' }),
  sort: sortBy(['created_at', 'name', 'type', 'version', 'size_bytes']),
});
export type AssetQuery = z.infer<typeof AssetQuery>;

export const AssetUpload = z.object({
  pipelineId: Id,
  stage: PipelineStage.optional(),
  type: AssetType,
  file: z.file(),
  metadata: z.string().max(100_000).optional().meta({ description: 'A JSON object.' }),
});
export type AssetUpload = z.infer<typeof AssetUpload>;

export const AssetDiffQuery = z.object({
  fromVersion: z.coerce.number().int().min(0).meta({ description: '0 is an empty file.' }),
  toVersion: z.coerce.number().int().min(1).optional(),
});
export type AssetDiffQuery = z.infer<typeof AssetDiffQuery>;
