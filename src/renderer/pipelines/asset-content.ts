import { downloadAsset, getAsset } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Asset } from '../../contracts/asset.ts';
import { saveFile } from '../lib/save-file.ts';

export async function contentOf({ id: assetId }: Asset): Promise<Blob> {
  return (await downloadAsset({ path: { assetId }, parseAs: 'blob' })).data as Blob;
}

export async function saveAsset(assetId: string): Promise<void> {
  const asset = await dataOf(getAsset({ path: { assetId } }));
  saveFile(asset.name.slice(asset.name.lastIndexOf('/') + 1), await contentOf(asset));
}
