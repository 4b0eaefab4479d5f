import { Crosshair } from 'lucide-react';
import type { ReactNode } from 'react';
import { getCalibration } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Calibration } from '../../contracts/learning.ts';
import { useLive } from '../api/use-live.ts';
import { formatShare, plural } from '../lib/format.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Card } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';

const SIDE = 200;
const TICKS = [0, 0.5, 1];

const xOf = (share: number): number => share * SIDE;
const yOf = (share: number): number => (1 - share) * SIDE;

function describe({ predicted, observed, count }: Calibration['bins'][number]): string {
  return `Predicted ${formatShare(predicted)}, approved ${formatShare(observed)} of ${count}`;
}

function Plot({ bins, count, baseRate }: Calibration): ReactNode {
  const base = yOf(baseRate ?? 0);
  return (
    <svg
      role="img"
      aria-label={`Calibration. ${bins.map(describe).join('. ')}`}
      viewBox="-52 -14 272 256"
      className="size-auto! w-68! shrink-0 fill-muted text-[11px]"
    >
      <rect width={SIDE} height={SIDE} className="fill-none stroke-line" />
      <line y1={SIDE} x2={SIDE} className="stroke-line-strong" />
      <line x2={SIDE} y1={base} y2={base} strokeDasharray="4 3" className="stroke-muted" />
      <text x={4} y={base + (base < 20 ? 13 : -5)}>
        Base rate {formatShare(baseRate ?? 0)}
      </text>
      {TICKS.map((tick) => (
        <g key={tick}>
          <text x={xOf(tick)} y={SIDE + 20} textAnchor="middle">
            {formatShare(tick)}
          </text>
          <text x={-8} y={yOf(tick) + 4} textAnchor="end">
            {formatShare(tick)}
          </text>
        </g>
      ))}
      <text x={SIDE / 2} y={SIDE + 37} textAnchor="middle">
        Predicted chance
      </text>
      <text transform={`translate(-42 ${SIDE / 2}) rotate(-90)`} textAnchor="middle">
        Approved
      </text>
      {bins.map((bin) => (
        <circle
          key={bin.predicted}
          cx={xOf(bin.predicted)}
          cy={yOf(bin.observed)}
          r={3 + 7 * Math.sqrt(bin.count / count)}
          className="fill-accent stroke-raised"
        >
          <title>{describe(bin)}</title>
        </circle>
      ))}
    </svg>
  );
}

function Reading({ count, brier, baseRateBrier, scoreError }: Calibration): ReactNode {
  const isBetter = (brier ?? 0) < (baseRateBrier ?? 0);
  return (
    <div className="flex min-w-0 flex-1 basis-48 flex-col gap-2 text-muted">
      <p className="font-medium text-ink">
        {isBetter ? 'Better than' : 'No better than'} guessing the base rate
      </p>
      <p>
        Over {plural(count, 'decision')}, the Brier score is {brier?.toFixed(3)} against{' '}
        {baseRateBrier?.toFixed(3)}. Lower is better.
      </p>
      {scoreError !== null && (
        <p>Predicted scores are off by {scoreError.toFixed(1)} on average.</p>
      )}
      <p>A dot on the diagonal was predicted exactly. A larger one stands for more decisions.</p>
    </div>
  );
}

export function CalibrationCard(): ReactNode {
  const reading = useLive('feedback:*', ['calibration'], () => dataOf(getCalibration()));
  return (
    <Loaded what="the predictions" reading={reading}>
      {(calibration) => (
        <Card>
          {calibration.count < calibration.needed ? (
            <Empty icon={Crosshair} title="Too little data">
              A calibration needs {calibration.needed} decisions, and has {calibration.count}.
            </Empty>
          ) : (
            <div className="flex flex-wrap items-center gap-6 p-4">
              <Plot {...calibration} />
              <Reading {...calibration} />
            </div>
          )}
        </Card>
      )}
    </Loaded>
  );
}
