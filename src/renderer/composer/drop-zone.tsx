import { Paperclip } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { attachFiles } from './attach.ts';
import { draftOf } from './drafts.ts';

/** Files dropped anywhere on a chat are attached to its draft. */
export function DropZone(props: { draftKey: string; children: ReactNode }): ReactNode {
  const [isOver, setOver] = useState(false);
  return (
    <div
      className="relative flex min-h-0 flex-1 flex-col"
      onDragEnter={(event) => setOver(event.dataTransfer.types.includes('Files'))}
      onDrop={({ dataTransfer: { files } }) => {
        setOver(false);
        if (files.length > 0) void attachFiles(draftOf(props.draftKey), [...files]);
      }}
    >
      {props.children}
      {isOver && (
        <div
          className="absolute inset-2 z-20 flex items-center justify-center gap-2 rounded-xl border-2 border-dashed border-accent bg-accent-soft/90 font-medium text-accent-ink *:pointer-events-none"
          onDragLeave={() => setOver(false)}
        >
          <Paperclip />
          Drop images, PDFs or text to attach them
        </div>
      )}
    </div>
  );
}
