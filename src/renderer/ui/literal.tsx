import type { ReactNode } from 'react';

/** What draws nothing, moves other text or passes for a space; newlines and tabs are plain. */
const HIDDEN = /((?![\n\t ])[\p{Cc}\p{Cf}\p{Z}\p{Default_Ignorable_Code_Point}\u2800])/u;

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Text that a decision rests on, with each hidden character shown by its code. */
export function Literal({ text }: { text: string }): ReactNode {
  return text.split(HIDDEN).map((piece, index) =>
    index % 2 === 0 ? (
      piece
    ) : (
      <mark
        key={index}
        title="A hidden character"
        className="mx-px rounded-sm border border-warning/40 bg-warning-soft px-0.5 font-mono text-[10px] text-warning"
      >
        {codeOf(piece)}
      </mark>
    ),
  );
}
