import { type ReactNode, useId, useState } from 'react';
import useSWR from 'swr';
import { createAsset, listAssets } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import { OVERLAY_ASSET } from '../../contracts/asset.ts';
import { decodeText } from '../../contracts/encoding.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Textarea } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { contentOf } from './asset-content.ts';

async function readOverlay(pipelineId: string): Promise<string> {
  const query = { name: OVERLAY_ASSET, latest: 'true' };
  const [asset] = (await pageOf(listAssets({ path: { pipelineId }, query }))).items;
  if (!asset) return '';
  return decodeText(new Uint8Array(await (await contentOf(asset)).arrayBuffer())) ?? '';
}

interface OverlayDialogProps {
  pipelineId: string;
  /** Starts the build, once the overlay is saved. */
  onSaved(): Promise<unknown>;
  onClose(): void;
}

export function OverlayDialog({ pipelineId, onSaved, onClose }: OverlayDialogProps): ReactNode {
  // A key of its own, so that an edit never starts from an older reading.
  const saved = useSWR(['overlay', useId()], () => readOverlay(pipelineId));
  const [edited, setEdited] = useState<string>();
  async function save(): Promise<void> {
    if (edited !== undefined && edited !== saved.data) {
      const file = new File([edited], OVERLAY_ASSET, { type: 'application/yaml' });
      await createAsset({ body: { pipelineId, type: 'config', file } });
      await saved.mutate(edited, { revalidate: false });
    }
    await onSaved();
  }
  return (
    <FormDialog
      isWide
      title="Edit the overlay"
      description="It renames, describes, hides and combines tools, and holds for every later build."
      submitLabel="Save and rebuild"
      onClose={onClose}
      onSubmit={save}
    >
      <Loaded what="the overlay" reading={saved}>
        {(text) => (
          <Field label={OVERLAY_ASSET}>
            {(control) => (
              <Textarea
                {...control}
                autoFocus
                className="max-h-[45vh]! min-h-48 font-mono text-xs"
                value={edited ?? text}
                onChange={(event) => setEdited(event.target.value)}
              />
            )}
          </Field>
        )}
      </Loaded>
    </FormDialog>
  );
}
