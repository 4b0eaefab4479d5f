import { Ban, Check, ChevronRight, CircleAlert, CircleHelp, CirclePause } from 'lucide-react';
import { CircleStop, Clock, LoaderCircle, type LucideIcon } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import type { ToolCall, ToolCallStatus } from '../../contracts/chat.ts';
import { CallApps } from '../apps/app-slots.tsx';
import { formatSpan } from '../lib/format.ts';
import { useSelected } from '../lib/store.ts';
import { CallDetails } from '../tools/call-details.tsx';
import { LiveOutput, ResultView } from '../tools/result-view.tsx';
import { Badge } from '../ui/badge.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { Warning } from '../ui/warning.tsx';
import { Attachment } from './attachment.tsx';
import { useConversation } from './conversation.ts';
import { InlineTasks } from './inline-tasks.tsx';
import { Subagent } from './subagent.tsx';

const MAX_SUMMARY_CHARS = 200;

const STATUSES: Record<ToolCallStatus, { label: string; icon: LucideIcon; tone: string }> = {
  ready: { label: 'Up next', icon: Clock, tone: 'text-muted' },
  awaiting_approval: { label: 'Waiting for you', icon: CirclePause, tone: 'text-warning' },
  running: { label: 'Running', icon: LoaderCircle, tone: 'animate-spin text-muted' },
  interrupted: { label: 'Interrupted', icon: CirclePause, tone: 'text-warning' },
  succeeded: { label: 'Done', icon: Check, tone: 'text-success' },
  failed: { label: 'Failed', icon: CircleAlert, tone: 'text-danger' },
  rejected: { label: 'Rejected', icon: Ban, tone: 'text-muted' },
  cancelled: { label: 'Stopped', icon: CircleStop, tone: 'text-muted' },
  unknown: { label: 'Outcome unknown', icon: CircleHelp, tone: 'text-warning' },
};

function summaryOf({ preview, arguments: values }: ToolCall): string {
  if (preview) return preview.type === 'command' ? preview.command : preview.path;
  return Object.values(values)
    .filter((value) => typeof value === 'string' || typeof value === 'number')
    .join(', ');
}

function Outcome({ call }: { call: ToolCall }): ReactNode {
  const { status, startedAt, finishedAt } = call;
  const isTimed = status === 'succeeded' && startedAt && finishedAt;
  return (
    <span className="shrink-0 text-xs text-muted tabular-nums">
      <span className={isTimed ? 'sr-only' : undefined}>{STATUSES[status].label} </span>
      {isTimed && formatSpan(Date.parse(finishedAt) - Date.parse(startedAt))}
    </span>
  );
}

function Progress({ callId }: { callId: string }): ReactNode {
  const progress = useSelected(useConversation().progress, (all) => all[callId]);
  return progress && <LiveOutput {...progress} />;
}

/** What a person wants to see without asking: an edit, a picture, and a call of their own. */
function opensByItself(call: ToolCall): boolean {
  if (call.origin === 'person') return true;
  if (call.status !== 'succeeded') return false;
  const hasPicture = call.result?.content.some(({ type }) => type === 'image') ?? false;
  return call.preview?.type === 'diff' || hasPicture;
}

export const ToolCard = memo(function ToolCard({ call }: { call: ToolCall }): ReactNode {
  const [choice, setChoice] = useState<boolean | null>(null);
  const isOpen = choice ?? opensByItself(call);
  const { icon: Icon, tone } = STATUSES[call.status];
  const isAsking = call.status === 'awaiting_approval' || call.status === 'interrupted';
  return (
    <div
      role="group"
      aria-label={`Call of ${call.toolId}`}
      className={cx('rounded-lg border bg-raised', isAsking && 'border-warning/40 shadow-card')}
    >
      <button
        type="button"
        aria-expanded={isAsking ? undefined : isOpen}
        disabled={isAsking}
        className="flex h-8.5 w-full items-center gap-2 rounded-lg px-3 text-left enabled:hover:bg-hover"
        onClick={() => setChoice(!isOpen)}
      >
        <Icon className={cx('size-3.5', tone)} />
        <span className="max-w-3/5 shrink-0 truncate font-mono text-xs font-medium">
          <Literal text={call.toolId} />
        </span>
        <span className="min-w-0 flex-1 truncate font-mono text-xs text-muted">
          {!isAsking && <Literal text={summaryOf(call).slice(0, MAX_SUMMARY_CHARS)} />}
        </span>
        {call.edited && <Badge>Edited</Badge>}
        <Outcome call={call} />
        {!isAsking && <ChevronRight className={cx('size-3.5 text-muted', isOpen && 'rotate-90')} />}
      </button>
      {isOpen && !isAsking && (
        <div className="flex flex-col gap-2 border-t p-3 empty:hidden">
          <CallDetails values={call.arguments} preview={call.preview} lines={16} />
          {call.result && <ResultView result={call.result} />}
          {call.resultFile && <Attachment file={call.resultFile} />}
        </div>
      )}
      {call.status === 'running' && <Progress callId={call.id} />}
      {call.concern && (
        <div className="px-3 pb-3">
          <Warning text={`Its result ${call.concern}.`} />
        </div>
      )}
      {call.extension === 'summon' && call.toolId === 'delegate' && <Subagent call={call} />}
      <InlineTasks callId={call.id} />
      <CallApps call={call} />
    </div>
  );
});
