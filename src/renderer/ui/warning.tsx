import { ShieldAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Literal } from './literal.tsx';

export function Warning({ text }: { text: string }): ReactNode {
  return (
    <p className="flex gap-1.5 rounded-md bg-warning-soft px-2 py-1.5 text-xs wrap-anywhere text-warning">
      <ShieldAlert className="mt-0.5 size-3.5" />
      <span>
        <Literal text={text} />
      </span>
    </p>
  );
}
