import { type ReactNode, useState } from 'react';
import { plural } from '../lib/format.ts';

const CHARS_PER_LINE = 80;
/** Each click shows this many times more, so that a huge text cannot stall the window. */
const GROWTH = 100;

interface ClampProps {
  text: string;
  lines: number;
  children(shown: string): ReactNode;
}

/** Shows the start of a long text, and always says how much is left. */
export function Clamp({ text, lines, children }: ClampProps): ReactNode {
  const [limit, setLimit] = useState(lines);
  const start = text
    .slice(0, limit * CHARS_PER_LINE)
    .split('\n', limit)
    .join('\n');
  const rest = text.slice(start.length);
  const isCut = rest !== '' && rest !== '\n';
  const restLines = rest.replace(/\n$/, '').split('\n').length - 1;
  const amount =
    restLines > 0 ? plural(restLines, 'more line') : plural(rest.length, 'more character');
  return (
    <>
      {children(isCut ? start : text)}
      {(isCut || limit > lines) && (
        <button
          type="button"
          className="block font-sans text-xs leading-6 font-medium text-accent-ink hover:underline"
          onClick={() => setLimit(isCut ? limit * GROWTH : lines)}
        >
          {isCut ? `… Show ${amount}` : 'Show less'}
        </button>
      )}
    </>
  );
}
