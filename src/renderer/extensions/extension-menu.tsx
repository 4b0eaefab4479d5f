import { Ellipsis, Link, LogOut, Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { removeExtension, signOutOfExtension } from '../../client/generated/index.ts';
import type { ExtensionDetail } from '../../contracts/extension.ts';
import { refreshSubject } from '../api/config.ts';
import { navigate } from '../app/router.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { openExtensionDialog } from './extension-dialog.tsx';
import { shareAsLink } from './share-dialog.tsx';

function confirmRemoval({ key, name }: ExtensionDetail): void {
  async function remove(): Promise<void> {
    await removeExtension({ path: { key } });
    navigate('/extensions', { replace: true });
    void refreshSubject('extensions');
  }
  showDialog((close) => (
    <FormDialog
      isDestructive
      title={`Remove ${name}?`}
      description="Its entry leaves config.yaml, and the secrets saved for it are deleted."
      submitLabel="Remove"
      onSubmit={remove}
      onClose={close}
    />
  ));
}

/** What can be done to an extension that is not built in. */
export function ExtensionMenu({ extension }: { extension: ExtensionDetail }): ReactNode {
  const path = { key: extension.key };
  return (
    <>
      {extension.type !== null && (
        <Button size="sm" icon={Pencil} onClick={() => openExtensionDialog(extension)}>
          Edit
        </Button>
      )}
      <Menu trigger={<IconButton label="More" icon={Ellipsis} />}>
        {extension.type !== null && (
          <MenuItem icon={Link} onSelect={() => toastFailure(shareAsLink(extension))}>
            Copy as a link
          </MenuItem>
        )}
        {extension.signedIn && (
          <MenuItem icon={LogOut} onSelect={() => toastFailure(signOutOfExtension({ path }))}>
            Sign out
          </MenuItem>
        )}
        <MenuItem isDestructive icon={Trash2} onSelect={() => confirmRemoval(extension)}>
          Remove
        </MenuItem>
      </Menu>
    </>
  );
}
