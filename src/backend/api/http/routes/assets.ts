import type { assetRoutes } from '../../../../contracts/routes/assets.ts';
import {
  diffAsset,
  downloadAsset,
  getAsset,
  listAssets,
  uploadAsset,
} from '../../../factory/assets/assets.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function assetHandlers(store: Store): Handlers<typeof assetRoutes> {
  return {
    listAssets: ({ actor, params, query }) => listAssets(store, actor, params.pipelineId, query),
    createAsset: ({ actor, body }) => uploadAsset(store, actor, body),
    getAsset: ({ actor, params }) => getAsset(store, actor, params.assetId),
    downloadAsset: ({ actor, params }) => downloadAsset(store, actor, params.assetId),
    diffAsset: ({ actor, params, query }) => diffAsset(store, actor, params.assetId, query),
  };
}
