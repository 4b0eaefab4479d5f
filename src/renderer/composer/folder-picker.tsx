import { CornerLeftUp, Folder, type LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { listFolders } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { FolderListing } from '../../contracts/settings.ts';
import { desktop } from '../api/session.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { Loading } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';
import type { Target } from './target.ts';

function readFolder(path: string): Promise<FolderListing> {
  return dataOf(listFolders({ query: { path: path.trim() || '~' } }));
}

function FolderDialog({ target, onClose }: { target: Target; onClose(): void }): ReactNode {
  const [path, setPath] = useState(target.cwd);
  const { data, error } = useSWR(['folder', useDebounced(path)], ([, at]) => readFolder(at), {
    keepPreviousData: true,
  });
  const row = (Icon: LucideIcon, name: string, to: string): ReactNode => (
    <button
      key={to}
      type="button"
      className="flex h-7.5 w-full items-center gap-2 rounded-md px-2 -outline-offset-2 hover:bg-hover"
      onClick={() => setPath(to)}
    >
      <Icon className="text-muted" />
      <span className="truncate">{name}</span>
    </button>
  );
  return (
    <FormDialog
      title="Working folder"
      description="Commands run here, and relative paths start here."
      submitLabel="Use this folder"
      onClose={onClose}
      onSubmit={async () => target.change({ cwd: (await readFolder(path)).path })}
    >
      <Field label="Path">
        {(control) => (
          <Input
            {...control}
            className="font-mono"
            value={path}
            onChange={(event) => setPath(event.target.value)}
          />
        )}
      </Field>
      <div className="h-52 overflow-y-auto rounded-lg border p-1">
        {error ? (
          <p className="p-2 wrap-anywhere text-muted">{messageOf(error)}</p>
        ) : (
          <>
            {!data && <Loading label="Reading the folder" />}
            {data?.parent && row(CornerLeftUp, 'Up one folder', data.parent)}
            {data?.folders.map((folder) => row(Folder, folder.name, folder.path))}
            {data?.folders.length === 0 && <p className="p-2 text-muted">No folders inside.</p>}
          </>
        )}
      </div>
    </FormDialog>
  );
}

/** The system's own dialog on the desktop. For a backend elsewhere it would show the wrong machine. */
export function chooseFolder(target: Target): void {
  if (!desktop || desktop.server)
    return showDialog((close) => <FolderDialog target={target} onClose={close} />);
  toastFailure(desktop.chooseFolder(target.cwd).then((cwd) => cwd && target.change({ cwd })));
}
