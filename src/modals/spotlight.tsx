import {
  CircleHelp,
  Lightbulb,
  type LucideIcon,
  OctagonAlert,
  Plus,
  ThumbsUp,
  X,
} from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useState } from 'react';
import type { FeedbackPayload } from '../contracts/feedback.ts';
import type { ReviewDocument } from '../contracts/modal.ts';
import { Button, focusSoon, IconButton, Segmented, TextBox, TONES } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { useKeys } from './kit/keys.ts';
import { type Line, linesOf } from './kit/lines.ts';
import { useField } from './kit/review.tsx';
import { cx, Literal } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';
import { DocumentBox, Row, Scroller } from './kit/viewer.tsx';

type Annotation = NonNullable<FeedbackPayload['annotations']>[number];

const TYPES = { criticism: 'Problem', suggestion: 'Idea', question: 'Question', praise: 'Praise' };
const SEVERITIES = { nit: 'Nit', minor: 'Minor', major: 'Major', critical: 'Critical' };
const LOOKS: Record<Annotation['type'], { icon: LucideIcon; tone: string }> = {
  criticism: { icon: OctagonAlert, tone: TONES.danger },
  suggestion: { icon: Lightbulb, tone: TONES.warning },
  question: { icon: CircleHelp, tone: TONES.accent },
  praise: { icon: ThumbsUp, tone: TONES.success },
};
const STEPS: Record<string, number> = { ArrowDown: 1, j: 1, J: 1, ArrowUp: -1, k: -1, K: -1 };
const REMOVED = 'removed lines';

/** A removed line is numbered in the old file, so a range with any other line counts only those. */
function targetOf({ name, path }: ReviewDocument, lines: Line[]): Annotation['target'] {
  const kept = lines.filter(({ kind }) => kind !== 'removed' && kind !== 'gap');
  const numbers = (kept.length > 0 ? kept : lines).flatMap(({ number }) => number ?? []);
  const region = kept.length > 0 ? undefined : REMOVED;
  return {
    file: (path ?? name).slice(-500),
    lineStart: numbers[0],
    lineEnd: numbers.at(-1),
    region,
  };
}

function placeOf({ file, lineStart, lineEnd }: Annotation['target']): string {
  return `${file}:${lineStart}${lineEnd === lineStart ? '' : `–${lineEnd}`}`;
}

interface LinesProps {
  shown: ReviewDocument;
  annotations: Annotation[];
  isComposing: boolean;
  onSelect(target: Annotation['target']): void;
}

function Lines({ shown, annotations, isComposing, onSelect }: LinesProps): ReactNode {
  const lines = useMemo(() => linesOf(shown), [shown]);
  const [{ anchor, cursor }, setRange] = useState({ anchor: -1, cursor: -1 });
  const [first, last] = [Math.min(anchor, cursor), Math.max(anchor, cursor)];
  useEffect(() => {
    document.getElementById(`line-${cursor}`)?.scrollIntoView({ block: 'nearest' });
  }, [cursor]);

  function move(to: number, extend: boolean, annotate: boolean): void {
    if (!lines[to]) return;
    const from = extend && anchor >= 0 ? anchor : to;
    setRange({ anchor: from, cursor: to });
    const target = targetOf(shown, lines.slice(Math.min(from, to), Math.max(from, to) + 1));
    if (annotate && target.lineStart !== undefined) onSelect(target);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    const isEnter = event.key === 'Enter' && !event.ctrlKey && !event.metaKey;
    if (!step && !isEnter) return;
    event.preventDefault();
    if (step) return move(cursor + step, event.shiftKey, isComposing);
    move(Math.max(cursor, 0), true, true);
    focusSoon('note');
  }

  const enter = (): void => (focusSoon('lines'), move(Math.max(cursor, 0), false, false));
  useKeys({ j: enter, arrowdown: enter });
  const file = targetOf(shown, []).file;
  const noteOn = ({ kind, number = -1 }: Line): Annotation | undefined =>
    annotations.find(({ target: { lineStart = 0, lineEnd = 0, ...place } }) => {
      const isSameSide = (place.region === REMOVED) === (kind === 'removed');
      return place.file === file && isSameSide && number >= lineStart && number <= lineEnd;
    });
  return (
    <Scroller
      id="lines"
      role="listbox"
      aria-multiselectable
      aria-activedescendant={cursor < 0 ? undefined : `line-${cursor}`}
      label={`Lines of ${shown.name}`}
      format={shown.format}
      onKeyDown={onKeyDown}
    >
      {lines.map((line, at) => {
        const note = noteOn(line);
        return (
          <Row
            key={at}
            id={`line-${at}`}
            role="option"
            aria-selected={at >= first && at <= last}
            line={line}
            isNumbered
            onMouseDown={(event) => event.shiftKey && event.preventDefault()}
            onClick={(event) => {
              // A finger has no Shift key, so a second tap extends the range.
              const isTap = (event.nativeEvent as PointerEvent).pointerType === 'touch';
              move(at, event.shiftKey || (isTap && isComposing), true);
              if (!isTap) focusSoon('note');
            }}
            className={cx(
              'cursor-pointer border-l-2 hover:bg-hover aria-selected:border-accent aria-selected:bg-accent-soft pointer-coarse:py-1',
              note ? `${LOOKS[note.type].tone} border-l-(--tone)` : 'border-l-transparent',
            )}
          />
        );
      })}
    </Scroller>
  );
}

function Note({ note, onRemove }: { note: Annotation; onRemove(): void }): ReactNode {
  const { icon: Icon, tone } = LOOKS[note.type];
  return (
    <li className={cx(tone, 'flex animate-appear items-start gap-2 py-1.5')}>
      <Icon className="mt-0.5 text-(--tone)" />
      <p className="min-w-0 flex-1 wrap-anywhere whitespace-pre-wrap">
        {note.text}
        <span className="block text-xs text-muted">
          {TYPES[note.type]} · <Literal text={placeOf(note.target)} />
        </span>
      </p>
      <IconButton
        label={`Remove the note on ${placeOf(note.target)}`}
        icon={X}
        onClick={onRemove}
      />
    </li>
  );
}

export default function Spotlight(): ReactNode {
  const [added, setAdded] = useField<Annotation[]>('annotations', []);
  const [open, setOpen] = useField<Annotation | null>('note', null);
  const change = (part: Partial<Annotation>): void =>
    setOpen({ type: 'criticism', severity: 'minor', text: '', target: {}, ...open, ...part });
  const severity = open?.type === 'criticism' ? open.severity : undefined;
  // A note that is typed but not yet added is sent too.
  const annotations = open?.text.trim()
    ? [...added, { ...open, severity, text: open.text.trim() }]
    : added;

  function close(kept: Annotation[]): void {
    setAdded(kept);
    setOpen(null);
    focusSoon('lines');
  }

  const hasGrounds = annotations.some(({ type }) => type !== 'praise');
  const isSerious = annotations.some(
    (note) => note.type === 'criticism' && note.severity !== 'nit',
  );
  return (
    <Frame
      hasOwnView
      footer={
        <VerdictBar
          feedback={annotations.length > 0 ? { annotations } : undefined}
          suggested={isSerious ? 'needs_work' : 'approved'}
          hasGrounds={hasGrounds}
        />
      }
    >
      <div className="grid items-start gap-3 wide:grid-cols-[3fr_2fr]">
        <DocumentBox className="max-h-[max(18rem,42dvh)] wide:max-h-110">
          {(shown) => (
            <Lines
              {...{ shown, annotations }}
              isComposing={open !== null}
              onSelect={(target) => change({ target })}
            />
          )}
        </DocumentBox>
        <div className="flex min-w-0 flex-col gap-2">
          {open ? (
            <div className="flex animate-appear flex-col gap-2 rounded-lg border border-line-strong bg-raised p-2.5 shadow-card">
              <p className="text-xs font-medium wrap-anywhere">
                <Literal text={placeOf(open.target)} />
              </p>
              <TextBox
                id="note"
                label="Note"
                placeholder="What about it?"
                value={open.text}
                onChange={(text) => change({ text })}
                onEnter={() => close(annotations)}
              />
              <Segmented
                label="Kind of note"
                options={TYPES}
                value={open.type}
                onChange={(type) => change({ type })}
              />
              {open.type === 'criticism' && (
                <Segmented
                  label="Severity"
                  options={SEVERITIES}
                  value={open.severity}
                  onChange={(next) => change({ severity: next })}
                />
              )}
              <div className="flex justify-end gap-1.5">
                <Button variant="ghost" onClick={() => close(added)}>
                  Cancel
                </Button>
                <Button icon={Plus} disabled={!open.text.trim()} onClick={() => close(annotations)}>
                  Add note
                </Button>
              </div>
            </div>
          ) : (
            <p className="text-xs text-muted">
              Pick a line to leave a note.
              <span className="pointer-coarse:hidden">
                {' '}
                J and K move, Shift takes several, and Enter writes.
              </span>
            </p>
          )}
          <ul aria-label="Notes" className="divide-y">
            {added.map((note, at) => (
              <Note key={at} note={note} onRemove={() => setAdded(added.toSpliced(at, 1))} />
            ))}
          </ul>
        </div>
      </div>
    </Frame>
  );
}
