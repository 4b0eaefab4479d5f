import { type ReactNode, useEffect, useState } from 'react';
import { FOCUS_RING, OVERLAID, TextBox, TONES } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filled } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

const SCALE = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const GOOD_FROM = 7;

function toneOf(score: number | undefined): string {
  if (score === undefined) return TONES.neutral;
  return TONES[score >= GOOD_FROM ? 'success' : score >= 4 ? 'warning' : 'danger'];
}

function gradeOf(score: number): string {
  return ['A', 'B', 'C', 'D'][[8.5, GOOD_FROM, 5.5, 4].findIndex((least) => score >= least)] ?? 'F';
}

export default function ReportCard(): ReactNode {
  const { dimensions = [] } = useReview().context;
  const [marks, setMarks] = useField<Record<string, number>>('scores', {});
  const [comments, setComments] = useField<Record<string, string>>('comments', {});
  const [row, setRow] = useState(0);
  useEffect(() => {
    if (row > 0) document.getElementById(`row-${row}`)?.scrollIntoView({ block: 'nearest' });
  }, [row]);
  const scores = dimensions.flatMap(({ id, weight }) => {
    const score = marks[id];
    if (score === undefined) return [];
    return {
      dimension: id,
      score,
      weight,
      comment: score < GOOD_FROM ? filled(comments[id]) : undefined,
    };
  });
  const weights = scores.reduce((sum, { weight }) => sum + weight, 0);
  const overall =
    scores.reduce((sum, { score, weight }) => sum + score * weight, 0) / weights || undefined;
  const hasWeakSpot = scores.some(({ score }) => score < GOOD_FROM - 2);
  const step = (by: number): void => setRow((row + by + dimensions.length) % dimensions.length);

  function mark(at: number, score: number): void {
    setMarks({ ...marks, [dimensions[at]?.id ?? '']: score });
    setRow(Math.min(at + 1, dimensions.length - 1));
  }

  useKeys({ ...byDigit(SCALE, (score) => mark(row, score)), j: () => step(1), k: () => step(-1) });
  const isGood = overall !== undefined && overall >= GOOD_FROM && !hasWeakSpot;
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={overall ? { scores } : undefined}
          suggested={overall ? (isGood ? 'approved' : 'needs_work') : undefined}
          hasGrounds={scores.some(({ comment }) => comment)}
        />
      }
    >
      <div className={cx(toneOf(overall), 'flex items-center gap-3')}>
        <span className="grid size-10 shrink-0 place-items-center rounded-lg bg-(--tone-soft) text-xl font-semibold text-(--tone)">
          {overall ? gradeOf(overall) : '–'}
        </span>
        <p aria-live="polite" className="font-medium tabular-nums">
          {overall ? `${overall.toFixed(1)} out of 10` : 'Score each quality'}
          <span className="block text-xs font-normal text-muted">
            {scores.length} of {dimensions.length} scored
            <span className="pointer-coarse:hidden"> · keys 1 to 0</span>
          </span>
        </p>
      </div>
      {dimensions.map(({ id, name, description }, at) => {
        const score = marks[id];
        return (
          <div
            key={id}
            id={`row-${at}`}
            className={cx(toneOf(score), 'relative flex flex-col gap-1')}
          >
            {at === row && (
              <span className="absolute inset-y-0 -left-2.5 w-0.5 rounded bg-accent pointer-coarse:hidden" />
            )}
            <p className="truncate" title={description}>
              <span className="font-medium">{name}</span>{' '}
              <span className="ml-1 text-xs text-muted">{description}</span>
            </p>
            <div role="radiogroup" aria-label={name} className="grid grid-cols-10 gap-0.5">
              {SCALE.map((value) => (
                <label
                  key={value}
                  data-name={`${name} ${value}`}
                  className={cx(
                    FOCUS_RING,
                    'relative grid h-6.5 place-items-center rounded text-xs tabular-nums transition-colors hover:ring hover:ring-line-strong has-checked:bg-(--tone-fill) has-checked:font-semibold has-checked:text-(--tone-on-fill) pointer-coarse:h-9',
                    value <= (score ?? 0)
                      ? 'bg-(--tone-soft) text-(--tone)'
                      : 'bg-hover text-muted',
                  )}
                >
                  <input
                    type="radio"
                    name={id}
                    checked={score === value}
                    onChange={() => mark(at, value)}
                    className={OVERLAID}
                  />
                  {value}
                </label>
              ))}
            </div>
            {score !== undefined && score < GOOD_FROM && (
              <TextBox
                label={`Comment on ${name}`}
                placeholder="What would raise it?"
                value={comments[id] ?? ''}
                onChange={(text) => setComments({ ...comments, [id]: text })}
              />
            )}
          </div>
        );
      })}
    </Frame>
  );
}
