import type { ReactNode } from 'react';
import { getExtensionLink } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Extension } from '../../contracts/extension.ts';
import type { SharedLink } from '../../contracts/link.ts';
import { CODE_BOX } from '../tools/call-details.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { showToast } from '../ui/toast.tsx';

export function ShareDialog(
  props: SharedLink & { title: string; description: string; onClose(): void },
): ReactNode {
  const { title, description, link, notes, onClose } = props;
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(link);
    showToast('The link is copied.');
  }
  return (
    <FormDialog
      isWide
      title={title}
      description={description}
      submitLabel="Copy"
      onSubmit={copy}
      onClose={onClose}
    >
      <p className={`${CODE_BOX} break-all select-all`}>{link}</p>
      {notes.map((note) => (
        <p
          key={note}
          className="rounded-md bg-warning-soft px-2.5 py-2 text-xs wrap-anywhere text-warning"
        >
          {note}
        </p>
      ))}
    </FormDialog>
  );
}

export async function shareAsLink({ key, name }: Extension): Promise<void> {
  const shared = await dataOf(getExtensionLink({ path: { key } }));
  showDialog((close) => (
    <ShareDialog
      {...shared}
      title={`A link that installs ${name}`}
      description="It names the variables and headers, without their values. Read it before you share it: a key in an argument is found only by its look."
      onClose={close}
    />
  ));
}
