import { type ReactNode, useState } from 'react';
import { FormDialog } from '../ui/dialog.tsx';
import { type Description, DescriptionField } from './description-field.tsx';

interface DescriptionDialogProps {
  pipelineName: string;
  onSubmit(spec: string): Promise<unknown>;
  onClose(): void;
}

export function DescriptionDialog(props: DescriptionDialogProps): ReactNode {
  const [description, setDescription] = useState<Description>({ spec: '' });
  return (
    <FormDialog
      isWide
      title={`Describe the API of ${props.pipelineName}`}
      description="A new build is made from it."
      submitLabel="Build"
      onClose={props.onClose}
      onSubmit={() => props.onSubmit(description.spec)}
    >
      <DescriptionField value={description} onChange={setDescription} />
    </FormDialog>
  );
}
