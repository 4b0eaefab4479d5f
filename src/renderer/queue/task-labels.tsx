import { AlarmClock, ChevronsUp, Clock, UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Priority, Task, TaskType } from '../../contracts/task.ts';
import { useNow } from '../lib/clock.ts';
import { formatAgo, formatSpan } from '../lib/format.ts';
import { useNames } from '../people/users.ts';
import { Badge } from '../ui/badge.tsx';
import { lookOf } from './kinds.tsx';

export const PRIORITY_LABELS: Record<Priority, string> = {
  critical: 'Critical',
  high: 'High',
  medium: 'Medium',
  low: 'Low',
};

export const TYPE_LABELS: Record<TaskType, string> = {
  approval: 'Approval',
  review: 'Review',
  decision: 'Decision',
  manual_action: 'Manual action',
  fix_required: 'Fix required',
};

export function TaskIcon({ task, className }: { task: Task; className?: string }): ReactNode {
  const { icon: Icon } = lookOf(task.context);
  return <Icon className={className} />;
}

export function TimeLeft({ task }: { task: Task }): ReactNode {
  const now = useNow();
  const left = task.slaDeadline ? Date.parse(task.slaDeadline) - now : null;
  if (task.slaBreached || (left !== null && left <= 0)) {
    return (
      <Badge tone="danger" icon={AlarmClock}>
        Overdue
      </Badge>
    );
  }
  const deferredFor = task.decisionData.until ? Date.parse(task.decisionData.until) - now : 0;
  if (deferredFor > 0) return <Badge icon={Clock}>Deferred {formatSpan(deferredFor)}</Badge>;
  const text = left === null ? formatAgo(task.createdAt, now) : `${formatSpan(left)} left`;
  if (task.slaWarningsSent > 0) return <Badge tone="warning">{text}</Badge>;
  return <span className="shrink-0 text-xs text-muted tabular-nums">{text}</span>;
}

/** Only what sets a task apart from the usual one. */
export function Urgency({ task }: { task: Task }): ReactNode {
  if (task.priority === 'critical') return <Badge tone="danger">Critical</Badge>;
  if (task.escalationLevel === 0 || task.slaBreached) return null;
  return (
    <Badge tone="warning" icon={ChevronsUp}>
      Escalated
    </Badge>
  );
}

function Name({ task }: { task: Task }): ReactNode {
  const name = useNames()(task.claimedBy ?? task.assigneeId);
  if (!name) return null;
  return (
    <p className="flex items-center gap-1.5 text-xs text-muted">
      <UserRound className="size-3.5" />
      <span className="truncate">{task.claimedBy ? `Claimed by ${name}` : `For ${name}`}</span>
    </p>
  );
}

/** Who has a task that others can see too. */
export function Holder({ task }: { task: Task }): ReactNode {
  return !task.privateTo && (task.claimedBy ?? task.assigneeId) && <Name task={task} />;
}
