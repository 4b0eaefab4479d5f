import type { ReactNode } from 'react';
import { CopyButton } from './copy-button.tsx';

export function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <div className="flex items-start gap-2 rounded-md border bg-sunken py-0.5 pr-0.5 pl-2.5">
      <code className="min-w-0 flex-1 py-[5px] font-mono text-xs wrap-anywhere whitespace-pre-wrap">
        {text}
      </code>
      <CopyButton label={label} text={text} />
    </div>
  );
}
