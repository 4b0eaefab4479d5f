import { FileText, Image } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { downloadFile } from '../../client/generated/index.ts';
import type { FileRef } from '../../contracts/chat.ts';
import { formatBytes } from '../lib/format.ts';
import { saveFile } from '../lib/save-file.ts';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { toastFailure } from '../ui/toast.tsx';

async function contentOf(fileId: string): Promise<Blob> {
  return (await downloadFile({ path: { fileId }, parseAs: 'blob' })).data as Blob;
}

function save(file: FileRef): void {
  toastFailure(contentOf(file.id).then((content) => saveFile(file.name, content)));
}

/** Null for a file that is no image, and until it has come. */
export function useImageUrl({ id, mediaType }: FileRef): string | null {
  const [url, setUrl] = useState<string | null>(null);
  useEffect(() => {
    if (!mediaType.startsWith('image/')) return;
    const made = contentOf(id).then((content) => URL.createObjectURL(content));
    // Without its picture, the file is still shown by name.
    made.then(setUrl, console.warn);
    return () => void made.then(URL.revokeObjectURL, console.warn);
  }, [id, mediaType]);
  return url;
}

function enlarge(file: FileRef, url: string): void {
  const footer = <Button onClick={() => save(file)}>Save</Button>;
  showDialog((close) => (
    <Dialog isWide title={file.name} footer={footer} onClose={close}>
      <img src={url} alt={file.name} className="self-center rounded-md" />
    </Dialog>
  ));
}

export function Attachment({ file }: { file: FileRef }): ReactNode {
  const url = useImageUrl(file);
  if (url) {
    return (
      <button type="button" className="w-fit rounded-lg" onClick={() => enlarge(file, url)}>
        <img
          src={url}
          alt={file.name}
          className="max-h-40 min-h-8 min-w-8 rounded-lg border object-contain"
        />
      </button>
    );
  }
  return (
    <Button
      size="sm"
      icon={file.mediaType.startsWith('image/') ? Image : FileText}
      className="w-fit max-w-full"
      onClick={() => save(file)}
    >
      <span className="truncate">{file.name}</span>
      <span className="font-normal text-muted">{formatBytes(file.size)}</span>
    </Button>
  );
}
