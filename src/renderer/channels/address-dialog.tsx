import type { ReactNode } from 'react';
import { useFields } from '../lib/use-fields.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { TextField } from '../ui/text-field.tsx';

interface Question {
  title: string;
  label: string;
  hint?: string;
  type?: 'email' | 'tel' | 'url';
  value?: string | null;
  save(value: string): Promise<unknown>;
}

export const DISCORD_QUESTION = {
  label: 'Webhook address',
  type: 'url',
  hint: "From the Discord channel's settings, under Integrations. It is kept as a secret.",
} as const;

function AddressDialog(props: Question & { onClose(): void }): ReactNode {
  const { title, label, hint, type, value, save, onClose } = props;
  const [{ text }, bind] = useFields({ text: value ?? '' });
  return (
    <FormDialog {...{ title, onClose }} submitLabel="Save" onSubmit={() => save(text.trim())}>
      <TextField {...{ label, hint, type }} {...bind('text')} />
    </FormDialog>
  );
}

/** Asks for one line of text. */
export function askFor(question: Question): void {
  showDialog((close) => <AddressDialog {...question} onClose={close} />);
}
