import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { createAsset, diffAsset } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { type Asset, AssetType, MAX_ASSET_BYTES, OVERLAY_ASSET } from '../../contracts/asset.ts';
import { formatBytes, sentence } from '../lib/format.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { Field, Select } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { showToast } from '../ui/toast.tsx';
import { Patch } from './build-diff.tsx';

export function TypeOptions(): ReactNode {
  return AssetType.options.map((type) => (
    <option key={type} value={type}>
      {sentence(type)}
    </option>
  ));
}

function VersionsDialog({ asset, onClose }: { asset: Asset; onClose(): void }): ReactNode {
  const [range, setRange] = useState({ fromVersion: asset.version - 1, toVersion: asset.version });
  const reading = useSWR(['asset-diff', asset.id, range], () =>
    dataOf(diffAsset({ path: { assetId: asset.id }, query: range })),
  );
  const versions = Array.from({ length: asset.version }, (_, at) => asset.version - at);
  const select = (label: string, end: keyof typeof range, choices: number[]): ReactNode => (
    <Field label={label}>
      {(control) => (
        <Select
          {...control}
          value={range[end]}
          onChange={(event) => setRange({ ...range, [end]: Number(event.target.value) })}
        >
          {choices.map((version) => (
            <option key={version} value={version}>
              {version === 0 ? 'Nothing' : `Version ${version}`}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
  return (
    <Dialog
      isWide
      title={asset.name}
      description={<span className="font-mono text-xs">SHA-256 {asset.checksumSha256}</span>}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-3.5">
        {select('From', 'fromVersion', [...versions, 0])}
        {select('To', 'toVersion', versions)}
      </div>
      <Loaded what="the diff" reading={reading}>
        {(diff) => <Patch diff={diff} />}
      </Loaded>
    </Dialog>
  );
}

export function openVersions(asset: Asset): void {
  showDialog((close) => <VersionsDialog asset={asset} onClose={close} />);
}

function usualType({ name, type }: File): AssetType {
  if (type.startsWith('image/')) return 'screenshot';
  return name === OVERLAY_ASSET || /\.(ya?ml|json)$/i.test(name) ? 'config' : 'docs';
}

function UploadDialog(props: { pipelineId: string; file: File; onClose(): void }): ReactNode {
  const { pipelineId, file, onClose } = props;
  const [type, setType] = useState(usualType(file));
  async function upload(): Promise<void> {
    if (file.size > MAX_ASSET_BYTES) {
      throw new Error(`${file.name} is larger than ${formatBytes(MAX_ASSET_BYTES)}.`);
    }
    const { name, version } = await dataOf(createAsset({ body: { pipelineId, type, file } }));
    showToast(`${name} is saved as version ${version}.`);
  }
  return (
    <FormDialog
      title={`Upload ${file.name}`}
      description="A name that is given again becomes that asset’s next version."
      submitLabel="Upload"
      onClose={onClose}
      onSubmit={upload}
    >
      <Field label="Type">
        {(control) => (
          <Select
            {...control}
            value={type}
            onChange={(event) => setType(event.target.value as AssetType)}
          >
            <TypeOptions />
          </Select>
        )}
      </Field>
    </FormDialog>
  );
}

export function openUpload(pipelineId: string, file: File): void {
  showDialog((close) => <UploadDialog pipelineId={pipelineId} file={file} onClose={close} />);
}
