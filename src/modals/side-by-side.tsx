import { diffArrays } from 'diff';
import { type ReactNode, useMemo, useRef } from 'react';
import type { FeedbackPayload } from '../contracts/feedback.ts';
import { Button, Heading, Segmented } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { type Line, splitLines } from './kit/lines.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filled, Literal } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';
import { BOX, Row, Scroller } from './kit/viewer.tsx';

type Comparison = NonNullable<FeedbackPayload['comparison']>;
type Preference = Comparison['preferred'];
type Side = 'A' | 'B';

const PREFERENCES: Record<Preference, string> = {
  A: 'A is better',
  B: 'B is better',
  both_good: 'Both are good',
  neither: 'Neither',
};
const STRENGTHS = {
  slight: 'Slightly',
  moderate: 'Clearly',
  strong: 'Much',
  overwhelming: 'By far',
};
const WINNERS = { A: 'A', tie: 'Tie', B: 'B' };
const CONTEXT_LINES = 3;
const MAX_EDITS = 2000;

/** Each side's lines, without the long runs that they share. */
function sidesOf(before: string, after: string): Record<Side, Line[]> {
  const [a, b] = [splitLines(before), splitLines(after)];
  const parts = diffArrays(a, b, { maxEditLength: MAX_EDITS }) ?? [
    { value: a, removed: true, added: false },
    { value: b, removed: false, added: true },
  ];
  const without = (other: 'added' | 'removed', own: 'added' | 'removed'): Line[] =>
    parts.flatMap((part, at) => {
      if (part[other]) return [];
      const lines = part.value.map((text): Line => ({ kind: part[own] ? own : 'plain', text }));
      if (part[own] || lines.length <= CONTEXT_LINES * 2 + 1) return lines;
      return [
        ...(at > 0 ? lines.slice(0, CONTEXT_LINES) : []),
        { kind: 'gap', text: '' },
        ...(at < parts.length - 1 ? lines.slice(-CONTEXT_LINES) : []),
      ];
    });
  return { A: without('added', 'removed'), B: without('removed', 'added') };
}

export default function SideBySide(): ReactNode {
  const { context, fields } = useReview();
  const { contentBefore = '', contentAfter = '', dimensions = [], review } = context;
  const sides = useMemo(() => sidesOf(contentBefore, contentAfter), [contentBefore, contentAfter]);
  const [preferred, setPreferred] = useField<Preference | null>('preferred', null);
  const [strength, setStrength] = useField<keyof typeof STRENGTHS>('strength', 'moderate');
  const [winners, setWinners] = useField<Record<string, keyof typeof WINNERS>>('winners', {});
  const attention = useRef({ A: 0, B: 0, side: null as Side | null, since: 0 });
  const preferences = Object.keys(PREFERENCES) as Preference[];
  useKeys(byDigit(preferences, setPreferred));

  function lookAt(side: Side | null): void {
    const spent = attention.current;
    if (spent.side) spent[spent.side] += Math.round(performance.now() - spent.since);
    Object.assign(spent, { side, since: performance.now() });
  }

  function feedback(): FeedbackPayload | undefined {
    if (!preferred) return undefined;
    lookAt(attention.current.side);
    const judged = dimensions.flatMap(({ id, name }) =>
      winners[id] ? { id, name, winner: winners[id] } : [],
    );
    return {
      comparison: {
        preferred,
        preferenceStrength: strength,
        reason: filled(fields.reason as string | undefined),
        winningFactors: judged.filter(({ winner }) => winner === preferred).map(({ name }) => name),
        perDimension: judged.map(({ id, winner }) => ({ dimension: id, winner })),
        timeOnA_ms: attention.current.A,
        timeOnB_ms: attention.current.B,
      },
    };
  }

  const isNewOneGood = preferred === 'B' || preferred === 'both_good';
  const names = review.sides ?? ['Before', 'After'];
  return (
    <Frame
      hasOwnView
      footer={
        <VerdictBar
          feedback={preferred ? feedback : undefined}
          suggested={preferred ? (isNewOneGood ? 'approved' : 'needs_work') : undefined}
          hasGrounds={preferred === 'A'}
        />
      }
    >
      <div className="grid gap-2 wide:grid-cols-2">
        {(['A', 'B'] as const).map((side, at) => (
          <div
            key={side}
            onPointerEnter={() => lookAt(side)}
            onPointerLeave={() => lookAt(null)}
            onFocus={() => lookAt(side)}
            onBlur={() => lookAt(null)}
            className={cx(
              BOX,
              'max-h-48 transition wide:max-h-80',
              preferred === side && 'border-accent ring ring-accent',
            )}
          >
            <p className="flex h-8 shrink-0 items-center gap-2 border-b px-3 text-xs font-medium">
              <span className="grid size-4.5 shrink-0 place-items-center rounded bg-active">
                {side}
              </span>
              <span className="truncate">
                <Literal text={names[at] ?? ''} />
              </span>
            </p>
            <Scroller label={`${side}: ${names[at]}`} format="code">
              {sides[side].map((line, index) => (
                <Row key={index} line={line} isNumbered={false} />
              ))}
            </Scroller>
          </div>
        ))}
      </div>
      <div
        role="group"
        aria-label="Which is better"
        className="grid grid-cols-2 gap-1.5 wide:grid-cols-4"
      >
        {preferences.map((each, at) => (
          <Button
            key={each}
            shortcut={String(at + 1)}
            aria-pressed={preferred === each}
            className="h-8! aria-pressed:border-accent aria-pressed:bg-accent-soft! aria-pressed:text-accent-ink pointer-coarse:h-10!"
            onClick={() => setPreferred(each)}
          >
            {PREFERENCES[each]}
          </Button>
        ))}
      </div>
      {(preferred === 'A' || preferred === 'B') && (
        <Segmented
          label="How much better"
          options={STRENGTHS}
          value={strength}
          onChange={setStrength}
        />
      )}
      {preferred && dimensions.length > 0 && (
        <>
          <Heading aside="Optional">Which wins on</Heading>
          <div className="grid gap-x-8 gap-y-1 wide:grid-cols-2">
            {dimensions.map(({ id, name }) => (
              <div key={id} className="grid grid-cols-[1fr_8rem] items-center gap-2">
                {name}
                <Segmented
                  label={name}
                  options={WINNERS}
                  value={winners[id]}
                  onChange={(winner) => setWinners({ ...winners, [id]: winner })}
                />
              </div>
            ))}
          </div>
        </>
      )}
    </Frame>
  );
}
