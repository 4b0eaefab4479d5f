import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { cx } from './cx.ts';

/** An aside that is rendered only once it is opened. */
export function Disclosure(props: { label: string; children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="text-muted">
      <button
        type="button"
        aria-expanded={isOpen}
        className="flex min-h-6 items-center gap-1 rounded text-left hover:text-ink"
        onClick={() => setOpen(!isOpen)}
      >
        <ChevronRight className={cx('size-3.5', isOpen && 'rotate-90')} />
        {props.label}
      </button>
      {isOpen && <div className="mt-1 ml-1.5 border-l pl-3">{props.children}</div>}
    </div>
  );
}
