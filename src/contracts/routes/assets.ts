import { Asset, AssetDiffQuery, AssetQuery, AssetUpload } from '../asset.ts';
import { DiffSummary } from '../evidence.ts';
import type { RouteTable } from './route.ts';

export const assetRoutes = {
  listAssets: {
    method: 'get',
    path: '/v1/pipelines/:pipelineId/assets',
    needs: 'assets:read',
    summary: "List a pipeline's assets, the latest first",
    query: AssetQuery,
    page: Asset,
  },
  createAsset: {
    method: 'post',
    path: '/v1/assets',
    needs: 'assets:write',
    summary: "Upload an asset. A file name given again is that asset's next version",
    body: AssetUpload,
    isForm: true,
    isLarge: true,
    data: Asset,
    status: 201,
  },
  getAsset: {
    method: 'get',
    path: '/v1/assets/:assetId',
    needs: 'assets:read',
    summary: 'Read an asset',
    data: Asset,
  },
  downloadAsset: {
    method: 'get',
    path: '/v1/assets/:assetId/download',
    needs: 'assets:read',
    summary: 'Download an asset',
    download: true,
  },
  diffAsset: {
    method: 'get',
    path: '/v1/assets/:assetId/diff',
    needs: 'assets:read',
    summary: 'Compare two versions of an asset',
    query: AssetDiffQuery,
    data: DiffSummary,
  },
} as const satisfies RouteTable;
