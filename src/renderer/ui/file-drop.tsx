import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface FileDropProps {
  icon: LucideIcon;
  /** What a drop would do. */
  hint: string;
  onDrop(files: File[]): void;
  children: ReactNode;
}

/** A screen that takes files dropped anywhere on it. */
export function FileDrop({ icon: Icon, hint, onDrop, children }: FileDropProps): ReactNode {
  const [isOver, setOver] = useState(false);
  return (
    <div
      className="relative flex min-h-0 flex-1 flex-col"
      onDragEnter={(event) => setOver(event.dataTransfer.types.includes('Files'))}
      onDrop={({ dataTransfer: { files } }) => {
        setOver(false);
        if (files.length > 0) onDrop([...files]);
      }}
    >
      {children}
      {isOver && (
        <div
          className="absolute inset-2 z-20 flex items-center justify-center gap-2 rounded-xl border-2 border-dashed border-accent bg-accent-soft/90 font-medium text-accent-ink *:pointer-events-none"
          onDragLeave={() => setOver(false)}
        >
          <Icon />
          {hint}
        </div>
      )}
    </div>
  );
}
