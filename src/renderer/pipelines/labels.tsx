import { AlarmClock, Archive, Check, CircleAlert, CircleX, Hand, Pause, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Grade, TestResults } from '../../contracts/evidence.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { Badge } from '../ui/badge.tsx';
import { Spinner } from '../ui/states.tsx';

/** What it is doing, or what holds it up. */
export function PipelineState({
  pipeline: { status, progress },
}: {
  pipeline: Pipeline;
}): ReactNode {
  if (status === 'archived') return <Badge icon={Archive}>Archived</Badge>;
  if (status === 'paused') return <Badge icon={Pause}>Paused</Badge>;
  if (status === 'failed')
    return (
      <Badge tone="danger" icon={CircleX}>
        Failed
      </Badge>
    );
  if (progress.hasSlaBreached)
    return (
      <Badge tone="danger" icon={AlarmClock}>
        Overdue
      </Badge>
    );
  if (progress.hasBlockers)
    return (
      <Badge tone="warning" icon={CircleAlert}>
        Blocked
      </Badge>
    );
  if (progress.hasSlaWarning)
    return (
      <Badge tone="warning" icon={AlarmClock}>
        Due soon
      </Badge>
    );
  if (progress.pendingTaskCount > 0)
    return (
      <Badge tone="accent" icon={Hand}>
        Waiting
      </Badge>
    );
  if (status === 'completed')
    return (
      <Badge tone="success" icon={Check}>
        Done
      </Badge>
    );
  if (!progress.isWorking) return null;
  return (
    <span className="inline-flex h-5 items-center gap-1 text-xs text-muted">
      <Spinner />
      Working
    </span>
  );
}

export function TestsBadge({ results: { passed, failed } }: { results: TestResults }): ReactNode {
  return (
    <Badge tone={failed > 0 ? 'danger' : 'success'} icon={failed > 0 ? X : Check}>
      {passed}/{passed + failed} tests
    </Badge>
  );
}

const GRADE_TONES = {
  A: 'success',
  B: 'success',
  C: 'warning',
  D: 'warning',
  F: 'danger',
} as const;

export function GradeBadge({ grade }: { grade: Grade }): ReactNode {
  return <Badge tone={GRADE_TONES[grade]}>Grade {grade}</Badge>;
}

export function LineCounts(props: { insertions: number; deletions: number }): ReactNode {
  return (
    <span className="shrink-0 text-xs whitespace-nowrap tabular-nums">
      <span className="text-success">+{props.insertions.toLocaleString('en')}</span>{' '}
      <span className="text-danger">−{props.deletions.toLocaleString('en')}</span>
    </span>
  );
}
