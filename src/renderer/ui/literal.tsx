import type { ReactNode } from 'react';
import { splitAtHidden } from '../../contracts/hidden-characters.ts';

/** Text that a decision rests on, with each hidden character shown by its code. */
export function Literal({ text, only }: { text: string; only?: RegExp }): ReactNode {
  return splitAtHidden(text, only).map((piece, index) =>
    index % 2 === 0 ? (
      piece
    ) : (
      <mark
        key={index}
        title="A hidden character"
        className="mx-px rounded-sm border border-warning/40 bg-warning-soft px-0.5 font-mono text-[10px] text-warning"
      >
        {piece}
      </mark>
    ),
  );
}
