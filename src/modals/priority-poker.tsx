import { Coffee } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { FOCUS_RING, Heading, OVERLAID, TextBox } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { useKeys } from './kit/keys.ts';
import { useField, useReview } from './kit/review.tsx';
import { cx, filled, Literal } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

const CARDS = [
  { estimate: 1, meaning: 'Minutes' },
  { estimate: 2, meaning: 'An hour' },
  { estimate: 3, meaning: 'Hours' },
  { estimate: 5, meaning: 'A day' },
  { estimate: 8, meaning: 'Days' },
  { estimate: 13, meaning: 'A week' },
  { estimate: 21, meaning: 'Weeks' },
  { estimate: 'unknown', meaning: 'No idea' },
  { estimate: 'break', meaning: 'Not now' },
] as const;
type Estimate = (typeof CARDS)[number]['estimate'];

function faceOf(estimate: Estimate): ReactNode {
  if (estimate === 'break') return <Coffee className="my-1 size-5" />;
  return estimate === 'unknown' ? '?' : estimate;
}

export default function PriorityPoker(): ReactNode {
  const { estimationQuestion = '' } = useReview().context;
  const [estimate, setEstimate] = useField<Estimate | null>('estimate', null);
  const [why, setWhy] = useField('context', '');
  const considered = useRef(new Set<number>());
  const consider = (value: Estimate): unknown =>
    typeof value === 'number' && considered.current.add(value);
  const play = (value: Estimate): void => (consider(value), setEstimate(value));
  const at = CARDS.findIndex((card) => card.estimate === estimate);
  const step = (by: number) => () =>
    play(CARDS.at((Math.max(at, by > 0 ? -1 : 0) + by) % CARDS.length)?.estimate ?? 1);
  useKeys({
    ...Object.fromEntries(([1, 2, 3, 5, 8] as const).map((value) => [value, () => play(value)])),
    '?': () => play('unknown'),
    arrowright: step(1),
    arrowleft: step(-1),
  });
  const feedback = (value: Estimate) => () => ({
    estimation: { estimate: value, context: filled(why), hoveredValues: [...considered.current] },
  });
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={estimate ? feedback(estimate) : undefined}
          hasGrounds={Boolean(estimate && filled(why))}
        />
      }
    >
      <Heading>
        <Literal text={estimationQuestion} />
      </Heading>
      <div
        role="radiogroup"
        aria-label="Estimate"
        className="flex flex-wrap justify-center gap-x-1.5 gap-y-3 pt-2"
      >
        {CARDS.map((card) => (
          <label
            key={card.estimate}
            data-name={String(card.estimate)}
            onPointerEnter={() => consider(card.estimate)}
            className={cx(
              FOCUS_RING,
              'relative flex h-16 w-11 min-[22rem]:h-20 min-[22rem]:w-14 flex-col items-center justify-center gap-0.5 rounded-lg border border-line-strong bg-raised text-xl font-semibold shadow-card transition hover:-translate-y-0.5 has-checked:-translate-y-1.5 has-checked:border-accent has-checked:bg-accent has-checked:text-on-accent has-checked:shadow-float',
            )}
          >
            <input
              type="radio"
              name="estimate"
              checked={estimate === card.estimate}
              onChange={() => play(card.estimate)}
              className={OVERLAID}
            />
            {faceOf(card.estimate)}{' '}
            <span
              className={cx(
                'text-[10px] font-normal min-[22rem]:text-[11px]',
                estimate !== card.estimate && 'text-muted',
              )}
            >
              {card.meaning}
            </span>
          </label>
        ))}
      </div>
      {estimate && <TextBox label="What is the work?" value={why} onChange={setWhy} />}
    </Frame>
  );
}
