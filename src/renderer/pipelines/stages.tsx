import { Check, CircleDot, Minus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PipelineDetail, PipelineStageRecord } from '../../contracts/pipeline.ts';
import { formatSpan, sentence } from '../lib/format.ts';
import { cx } from '../ui/cx.ts';

const LOOKS = {
  pending: { bar: 'bg-active', Icon: null },
  active: { bar: 'bg-accent', Icon: CircleDot },
  completed: { bar: 'bg-success', Icon: Check },
  skipped: { bar: 'bg-hover', Icon: Minus },
  failed: { bar: 'bg-danger', Icon: X },
};

function noteOf({ status, durationSeconds, requiresApproval }: PipelineStageRecord): string {
  if (status === 'pending') return requiresApproval ? 'Gate' : '';
  if (status === 'active') return 'Now';
  const isTimed = status === 'completed' && durationSeconds !== null;
  return isTimed ? formatSpan(durationSeconds * 1000) : sentence(status);
}

export function Stages({ pipeline }: { pipeline: PipelineDetail }): ReactNode {
  return (
    <ol aria-label="Stages" className="grid grid-cols-4 gap-x-1.5 gap-y-3 @xl:grid-cols-8">
      {pipeline.stages.map((stage) => {
        const { bar, Icon } = LOOKS[stage.status];
        const isCurrent = stage.stageName === pipeline.currentStage;
        return (
          <li key={stage.id} aria-current={isCurrent ? 'step' : undefined} className="text-xs">
            <div className={cx('mb-1.5 h-1 rounded-full', bar)} />
            <p className={cx('truncate', isCurrent && 'font-semibold')}>
              {sentence(stage.stageName)}
            </p>
            <p className="flex min-h-4.5 items-center gap-1 text-muted">
              {Icon && <Icon className="size-3" />}
              {noteOf(stage)}
            </p>
          </li>
        );
      })}
    </ol>
  );
}
