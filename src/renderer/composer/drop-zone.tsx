import { Paperclip } from 'lucide-react';
import type { ReactNode } from 'react';
import { FileDrop } from '../ui/file-drop.tsx';
import { attachFiles } from './attach.ts';
import { draftOf } from './drafts.ts';

/** Files dropped anywhere on a chat are attached to its draft. */
export function DropZone(props: { draftKey: string; children: ReactNode }): ReactNode {
  return (
    <FileDrop
      icon={Paperclip}
      hint="Drop images, PDFs or text to attach them"
      onDrop={(files) => void attachFiles(draftOf(props.draftKey), files)}
    >
      {props.children}
    </FileDrop>
  );
}
