import { Archive, ArchiveRestore, ArrowRight, Ellipsis, FileCog, FileText } from 'lucide-react';
import { Hammer, Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { advanceStage, rebuildPipeline, updatePipeline } from '../../client/generated/index.ts';
import type { Pipeline, PipelineChange } from '../../contracts/pipeline.ts';
import { Priority } from '../../contracts/task.ts';
import { PRIORITY_LABELS } from '../queue/task-labels.tsx';
import { ActionButton } from '../ui/action-button.tsx';
import { IconButton } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Menu, MenuChoices, MenuItem, MenuSeparator } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { DescriptionDialog } from './description-dialog.tsx';
import { OverlayDialog } from './overlay-dialog.tsx';

const PRIORITIES = Priority.options.map((value) => ({ value, label: PRIORITY_LABELS[value] }));

export function PipelineActions({ pipeline }: { pipeline: Pipeline }): ReactNode {
  const { id, name, status, config, priority } = pipeline;
  const path = { pipelineId: id };
  const change = (body: PipelineChange): Promise<unknown> => updatePipeline({ path, body });
  const rebuild = (): Promise<unknown> => rebuildPipeline({ path });
  const activate = (): Promise<unknown> => change({ status: 'active' });

  const editOverlay = (): void =>
    showDialog((close) => <OverlayDialog pipelineId={id} onSaved={rebuild} onClose={close} />);
  const describe = (): void =>
    showDialog((close) => (
      <DescriptionDialog
        pipelineName={name}
        onSubmit={(spec) => change({ config: { spec } })}
        onClose={close}
      />
    ));
  const archive = (): void =>
    showDialog((close) => (
      <FormDialog
        isDestructive
        title={`Archive ${name}?`}
        description="Its servers stop and its open tasks are withdrawn. You can restore it from the board."
        submitLabel="Archive"
        onSubmit={() => change({ status: 'archived' })}
        onClose={close}
      />
    ));

  if (status === 'archived') {
    return (
      <ActionButton icon={ArchiveRestore} run={activate}>
        Restore
      </ActionButton>
    );
  }
  return (
    <>
      {(status === 'paused' || status === 'failed') && (
        <ActionButton variant="primary" icon={Play} run={activate}>
          Resume
        </ActionButton>
      )}
      {config.manual ? (
        status === 'active' && (
          <ActionButton icon={ArrowRight} run={() => advanceStage({ path, body: {} })}>
            Advance
          </ActionButton>
        )
      ) : (
        <ActionButton icon={Hammer} run={rebuild}>
          {config.existing ? 'Audit again' : 'Rebuild'}
        </ActionButton>
      )}
      <Menu trigger={<IconButton label="Pipeline actions" icon={Ellipsis} />}>
        {!config.manual && !config.existing && (
          <>
            <MenuItem icon={FileCog} onSelect={editOverlay}>
              Edit the overlay
            </MenuItem>
            <MenuItem icon={FileText} onSelect={describe}>
              Replace the description
            </MenuItem>
          </>
        )}
        {status === 'active' && (
          <MenuItem icon={Pause} onSelect={() => toastFailure(change({ status: 'paused' }))}>
            Pause
          </MenuItem>
        )}
        <MenuItem icon={Archive} isDestructive onSelect={archive}>
          Archive
        </MenuItem>
        <MenuSeparator />
        <MenuChoices
          label="Priority"
          choices={PRIORITIES}
          value={priority}
          onChange={(value) => toastFailure(change({ priority: value }))}
        />
      </Menu>
    </>
  );
}
