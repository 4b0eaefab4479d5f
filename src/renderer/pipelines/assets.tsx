import { Download, FileDiff, Files } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { listAssets } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import type { Asset, AssetType } from '../../contracts/asset.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { useLiveList } from '../api/use-live-list.ts';
import { formatBytes, sentence } from '../lib/format.ts';
import { IconButton } from '../ui/button.tsx';
import { Select } from '../ui/fields.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { Literal } from '../ui/literal.tsx';
import { Listed } from '../ui/loaded.tsx';
import { Empty } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { saveAsset } from './asset-content.ts';
import { openUpload, openVersions, TypeOptions } from './asset-dialogs.tsx';

const AssetRow = memo(function AssetRow({ asset }: { asset: Asset }): ReactNode {
  const { id, name, type, version, sizeBytes } = asset;
  return (
    <li className="flex items-center py-1.5 pr-1.5 pl-3 text-xs">
      <div className="min-w-0 flex-1">
        <p className="font-mono wrap-anywhere">
          <Literal text={name} />
        </p>
        <p className="text-muted">
          {sentence(type)} · version {version} · {formatBytes(sizeBytes)}
        </p>
      </div>
      <IconButton
        label={`Versions of ${name}`}
        icon={FileDiff}
        onClick={() => openVersions(asset)}
      />
      <IconButton
        label={`Download ${name}`}
        icon={Download}
        onClick={() => toastFailure(saveAsset(id))}
      />
    </li>
  );
});

export function Assets({
  pipeline: { id: pipelineId, status },
}: {
  pipeline: Pipeline;
}): ReactNode {
  const [type, setType] = useState<AssetType | ''>('');
  const query = { type: type || undefined, latest: 'true', sort: 'name', limit: 50 } as const;
  const list = useLiveList<Asset>(`pipeline:${pipelineId}`, query, (page) =>
    pageOf(listAssets({ path: { pipelineId }, query: { ...query, page } })),
  );
  const empty = (
    <Empty icon={Files} title={type ? 'No asset of this type' : 'No assets yet'}>
      What the stages make, and what you upload, is kept here.
    </Empty>
  );
  return (
    <div className="flex flex-col gap-2">
      <div className="flex items-center justify-between gap-2">
        <Select
          aria-label="Type of asset"
          value={type}
          onChange={(event) => setType(event.target.value as AssetType | '')}
        >
          <option value="">All types</option>
          <TypeOptions />
        </Select>
        {status !== 'archived' && (
          <FileButton label="Upload" onPick={(file) => openUpload(pipelineId, file)} />
        )}
      </div>
      <Listed what="the assets" list={list} empty={empty}>
        {(assets) => (
          <ul aria-label="Assets" className="divide-y rounded-lg border">
            {assets.map((asset) => (
              <AssetRow key={asset.id} asset={asset} />
            ))}
          </ul>
        )}
      </Listed>
    </div>
  );
}
