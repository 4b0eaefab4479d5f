import type { ReactNode } from 'react';
import { Segmented, TextBox, Tick, TONES } from './kit/controls.tsx';
import { Frame } from './kit/frame.tsx';
import { byDigit, useKeys } from './kit/keys.ts';
import { useField } from './kit/review.tsx';
import { cx, filled } from './kit/text.tsx';
import { VerdictBar } from './kit/verdicts.tsx';

const ZONES = [
  { zone: 'guess', label: 'A guess', from: 0, usual: 20, tone: TONES.danger },
  { zone: 'educated_guess', label: 'Likely', from: 40, usual: 55, tone: TONES.warning },
  { zone: 'confident', label: 'Confident', from: 70, usual: 80, tone: TONES.accent },
  { zone: 'certain', label: 'Certain', from: 90, usual: 95, tone: TONES.success },
] as const;
const LABELS = Object.fromEntries(ZONES.map(({ zone, label }) => [zone, label]));
const SURE_FROM = 70;
const ARC = { d: 'M 12 92 A 80 80 0 0 1 172 92', pathLength: 100 };

function Gauge({ percent }: { percent: number | undefined }): ReactNode {
  return (
    <div className="relative mx-auto w-48">
      <svg
        aria-hidden
        viewBox="0 0 184 100"
        className="fill-none stroke-[12] [stroke-linecap:round]"
      >
        <path {...ARC} className="stroke-active" />
        {percent !== undefined && (
          <path
            {...ARC}
            style={{ strokeDasharray: `${percent} 200` }}
            className="stroke-(--tone-fill) transition-all"
          />
        )}
      </svg>
      <p className="absolute inset-x-0 bottom-0 text-center text-xs text-muted">
        <span className="block text-3xl font-semibold text-ink tabular-nums">
          {percent === undefined ? '–' : `${percent}%`}
        </span>
        How sure are you?
      </p>
    </div>
  );
}

export default function ConfidenceMeter(): ReactNode {
  const [percent, setPercent] = useField<number | undefined>('confidence', undefined);
  const [wouldDelegateToAI, setDelegates] = useField('wouldDelegateToAI', false);
  const [needsExpertReview, setNeedsExpert] = useField('needsExpertReview', false);
  const [doubt, setDoubt] = useField('lowConfidenceReason', '');
  useKeys(byDigit(ZONES, ({ usual }) => setPercent(usual)));
  const found = ZONES.findLast(({ from }) => percent !== undefined && percent >= from);
  const hasDoubt = percent !== undefined && percent < SURE_FROM;
  const confidence = found && {
    confidencePercent: percent ?? 0,
    zone: found.zone,
    wouldDelegateToAI,
    needsExpertReview,
    lowConfidenceReason: hasDoubt ? filled(doubt) : undefined,
    isTrainingExample: found.zone === 'certain',
  };
  return (
    <Frame
      footer={
        <VerdictBar
          feedback={confidence && { confidence }}
          suggested={found && !hasDoubt && !needsExpertReview ? 'approved' : undefined}
          hasGrounds={Boolean(confidence?.lowConfidenceReason)}
          beforeApproval={found ? undefined : 'Say first how sure you are.'}
        />
      }
    >
      <div className={cx(found?.tone ?? TONES.neutral, 'flex flex-col gap-3')}>
        <Gauge percent={percent} />
        <input
          type="range"
          aria-label="Confidence"
          aria-valuetext={found ? `${percent}%, ${found.label}` : 'Not set'}
          value={percent ?? 0}
          onChange={(event) => setPercent(event.currentTarget.valueAsNumber)}
          className="h-6 w-full cursor-pointer touch-none accent-accent"
        />
      </div>
      <Segmented<string>
        label="How sure"
        options={LABELS}
        value={found?.zone}
        onChange={(zone) => setPercent(ZONES.find((each) => each.zone === zone)?.usual)}
      />
      {hasDoubt && <TextBox label="What makes you unsure?" value={doubt} onChange={setDoubt} />}
      <div className="flex flex-col gap-1.5">
        <Tick
          label="An expert should look at it too"
          isOn={needsExpertReview}
          onChange={setNeedsExpert}
        />
        <Tick
          label="I would trust an agent with such a call"
          isOn={wouldDelegateToAI}
          onChange={setDelegates}
        />
      </div>
    </Frame>
  );
}
