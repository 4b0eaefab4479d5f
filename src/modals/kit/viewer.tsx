// The text under review.
import { ChevronDown } from 'lucide-react';
import { type ComponentProps, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { ReviewDocument, TextFormat } from '../../contracts/modal.ts';
import { type Line, linesOf } from './lines.ts';
import { useReview } from './review.tsx';
import { count, cx, Literal } from './text.tsx';

const ROW_TONES = {
  plain: '',
  heading: 'font-mono font-semibold not-first:mt-1.5',
  gap: 'h-3 border-y border-dashed bg-hover',
  added: 'bg-success-soft',
  removed: 'bg-danger-soft',
};
const SIGNS = { plain: '', heading: '', gap: '', added: '+', removed: '−' };

const MAX_HANG = 8;

export const BOX = 'flex min-h-0 min-w-0 flex-col overflow-hidden rounded-lg border bg-sunken';

interface RowProps extends ComponentProps<'div'> {
  line: Line;
  isNumbered: boolean;
}

export function Row({ line, isNumbered, className, children, ...rest }: RowProps): ReactNode {
  // A wrapped line stays under its own indentation.
  const hang = Math.min(line.text.search(/[^ ]|$/), MAX_HANG);
  return (
    <div className={cx('flex pr-2.5', ROW_TONES[line.kind], className)} {...rest}>
      {isNumbered && (
        <span className="w-8 shrink-0 text-right font-mono text-[11px] text-muted select-none">
          {line.number}
        </span>
      )}
      <span
        className={cx('shrink-0 text-center text-muted select-none', isNumbered ? 'w-4' : 'w-3')}
      >
        {SIGNS[line.kind]}
      </span>
      <span
        style={{ paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` }}
        className="min-h-lh min-w-0 flex-1 wrap-anywhere whitespace-pre-wrap [tab-size:2]"
      >
        <Literal text={line.text} />
      </span>
      {children}
    </div>
  );
}

interface ScrollerProps extends ComponentProps<'div'> {
  label: string;
  format: TextFormat;
}

/** It tells the meter how far it was read. */
export function Scroller({ label, format, className, ...rest }: ScrollerProps): ReactNode {
  const { meter } = useReview();
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (element.current) meter.noteScroll(element.current);
  }, [meter]);
  return (
    <div
      ref={element}
      role="group"
      aria-label={label}
      tabIndex={0}
      data-scrolls
      onScroll={(event) => meter.noteScroll(event.currentTarget)}
      className={cx(
        'relative min-h-0 overflow-y-auto py-2 text-xs -outline-offset-2',
        format !== 'text' && format !== 'outline' && 'font-mono',
        className,
      )}
      {...rest}
    />
  );
}

export function TextView(props: { shown: ReviewDocument; className?: string }): ReactNode {
  const { name, format, text } = props.shown;
  const rows = useMemo(() => {
    const isNumbered = format === 'diff' || format === 'code';
    return linesOf({ format, text }).map((line, at) => <Row key={at} {...{ line, isNumbered }} />);
  }, [format, text]);
  return (
    <Scroller label={name} format={format} className={props.className}>
      {rows}
    </Scroller>
  );
}

interface DocumentBoxProps {
  className?: string;
  /** Draws the chosen one. */
  children?(shown: ReviewDocument): ReactNode;
}

export function DocumentBox({ className, children }: DocumentBoxProps): ReactNode {
  const { documents } = useReview().context.review;
  const [at, setAt] = useState(0);
  const shown = documents[at];
  if (!shown) return null;
  return (
    <div className={cx(BOX, className)}>
      <div className="relative flex h-8 shrink-0 items-center gap-1 border-b px-3 text-xs -outline-offset-2 outline-accent has-focus-visible:outline-2">
        <span className="truncate font-medium">
          <Literal text={shown.name} />
        </span>
        {documents.length > 1 && (
          <>
            <ChevronDown className="size-3.5 text-muted" />
            <span className="ml-auto shrink-0 pl-2 text-muted tabular-nums">
              {at + 1} of {documents.length}
            </span>
            <select
              aria-label="What to show"
              value={at}
              onChange={(event) => setAt(Number(event.currentTarget.value))}
              className="absolute inset-0 size-full cursor-pointer bg-raised opacity-0"
            >
              {documents.map(({ name }, index) => (
                <option key={index} value={index}>
                  {name}
                </option>
              ))}
            </select>
          </>
        )}
      </div>
      <div key={at} className="contents">
        {children ? children(shown) : <TextView shown={shown} />}
      </div>
      {shown.cut !== undefined && (
        <p className="border-t bg-warning-soft px-3 py-1 text-xs text-warning">
          Its last {count(shown.cut, 'character')} are not shown.
        </p>
      )}
    </div>
  );
}
