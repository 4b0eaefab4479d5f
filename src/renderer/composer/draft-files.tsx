import { FileText, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FileRef } from '../../contracts/chat.ts';
import { useImageUrl } from '../chat/attachment.tsx';
import { useSelected, useStore } from '../lib/store.ts';
import { IconButton } from '../ui/button.tsx';
import { Spinner } from '../ui/states.tsx';
import type { DraftKeeper } from './drafts.ts';
import { focusComposer } from './focus.ts';

const CHIP = 'flex h-8 max-w-56 items-center gap-1.5 rounded-md border bg-sunken pl-2 text-xs';

function FileChip({ file, onRemove }: { file: FileRef; onRemove(): void }): ReactNode {
  const url = useImageUrl(file);
  return (
    <li className={CHIP}>
      {url ? (
        <img src={url} alt="" className="-ml-1 size-6 rounded-sm object-cover" />
      ) : (
        <FileText className="text-muted" />
      )}
      <span className="truncate">{file.name}</span>
      <IconButton label={`Remove ${file.name}`} icon={X} onClick={onRemove} />
    </li>
  );
}

export function DraftFiles({ keeper }: { keeper: DraftKeeper }): ReactNode {
  const files = useSelected(keeper.draft, (draft) => draft.files);
  const uploads = useStore(keeper.uploads);
  if (files.length + uploads.length === 0) return null;
  function remove(file: FileRef): void {
    keeper.change({ files: files.filter((other) => other !== file) });
    focusComposer();
  }
  return (
    <ul
      aria-label="Attachments"
      className="flex max-h-28 flex-wrap gap-1.5 overflow-y-auto px-2 pt-2"
    >
      {files.map((file) => (
        <FileChip key={file.id} file={file} onRemove={() => remove(file)} />
      ))}
      {uploads.map((name, at) => (
        <li key={at} aria-busy className={CHIP}>
          <Spinner />
          <span className="truncate pr-2 text-muted">Attaching {name}</span>
        </li>
      ))}
    </ul>
  );
}
